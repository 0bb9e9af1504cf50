import { setImmediate } from 'node:timers/promises';
import { createPathPolicy, type PathPolicy } from '../config/index.js';
import { Analyzer, ParseCache, rulesDeciding, type AnalyzerOptions, type FileSettings } from '../engine/index.js';
import { REVIEW_LIMITS, SKIP_REASONS } from './limits.js';
import { TaskSources } from './task-sources.js';
import { skippedOutcome, unpackPaths, type FileOutcome, type Task, type TaskResult } from './task.js';

/** An analyzer over one task's files. */
class Session {
  private analyzer?: Analyzer;

  constructor(
    private readonly sources: TaskSources,
    private readonly options: AnalyzerOptions,
  ) {}

  work(action: Task['action'], path: string): FileOutcome {
    try {
      this.analyzer ??= new Analyzer(this.sources, this.options);
      const skipped = this.analyzer.canRead(path) ? undefined : this.sources.whySkipped(path);
      if (skipped) return skippedOutcome(path, skipped);
      if (action === 'analyze')
        return { path, analysis: this.analyzer.analyze(path), missed: [...this.sources.missed] };
      this.analyzer.readContext(path);
      return { path, missed: [...this.sources.missed] };
    } catch (error) {
      this.analyzer = undefined;
      return skippedOutcome(path, `analysis failed: ${error instanceof Error ? error.message : String(error)}`);
    }
  }
}

/** Carries out tasks on the current thread, and keeps what later tasks can use again. */
export class Executor {
  private readonly cache = new ParseCache();
  private listing = { packed: '', paths: unpackPaths('') };
  private diskRun?: { key: string; session: Session };

  /** `beforeFile` may throw to stop the task. */
  async run(task: Task, beforeFile: (index: number) => void): Promise<TaskResult> {
    const start = performance.now();
    const session = await this.sessionFor(task);
    const outcomes: FileOutcome[] = [];
    for (const [index, path] of task.targets.entries()) {
      beforeFile(index);
      const isLate = performance.now() - start > task.allowedMilliseconds;
      outcomes.push(isLate ? skippedOutcome(path, SKIP_REASONS.reviewTooSlow) : session.work(task.action, path));
      // The parser's native trees are freed only when the event loop turns.
      await setImmediate();
    }
    return { outcomes, milliseconds: performance.now() - start };
  }

  private async sessionFor(task: Task): Promise<Session> {
    if (task.input.kind === 'fetched') return this.createSession(task);
    const key = `${task.input.runId} ${task.withheld.size}`;
    if (this.diskRun?.key !== key) this.diskRun = { key, session: await this.createSession(task) };
    return this.diskRun.session;
  }

  private async createSession(task: Task): Promise<Session> {
    const policy = await createPathPolicy(task.config);
    // The engine indexes an array of paths once, so rounds over the same listing get the same array.
    if (this.listing.packed !== task.listing) this.listing = { packed: task.listing, paths: unpackPaths(task.listing) };
    const sources = new TaskSources(this.listing.paths, task);
    return new Session(sources, {
      settingsFor: (path) => settingsFor(path, task, policy),
      wantsFixes: () => wantsFixes(task, sources),
      cache: this.cache,
      fileSeconds: REVIEW_LIMITS.fileSeconds,
      rules: task.input.kind === 'fetched' && task.input.rules ? rulesDeciding(task.input.rules) : undefined,
    });
  }
}

function wantsFixes({ input }: Task, { missed }: TaskSources): boolean {
  if (input.fixes === undefined) return true;
  return input.fixes === 'unless-missed' && missed.size === 0;
}

function settingsFor(path: string, { input }: Task, policy: PathPolicy): FileSettings {
  if (input.kind === 'fetched') return policy.settingsFor(input.renames?.get(path) ?? path);
  const settings = policy.settingsFor(path);
  return input.named.has(path) ? { ...settings, reviewGenerated: true } : settings;
}
