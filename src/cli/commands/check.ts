import type { Config } from '../../config/index.js';
import { mergeAnalyses } from '../../engine/findings.js';
import { reviewFiles, type ChangeReview } from '../../review/index.js';
import { folderOf, listProject, locate, type Project } from '../files/project.js';
import { findRoot } from '../files/root.js';
import { readTexts } from '../files/texts.js';
import { loadLocalConfig } from '../load-config.js';
import { showsFixes, wantsFixes, type FixFlags, type ReviewFlags } from '../options.js';
import { conclude } from '../output.js';
import { ProgressBar } from '../progress.js';
import { createReport } from '../report.js';

interface CheckFlags extends ReviewFlags, FixFlags {
  forceExclude?: boolean;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<void> {
  const first = locate(paths[0] ?? flags.root ?? '.');
  const root = findRoot(flags.root, folderOf(first));
  const config = await loadLocalConfig(root, flags);
  const project = await listProject(root, [first, ...paths.slice(1).map(locate)], config, flags.forceExclude);

  const review = (): Promise<ChangeReview> => reviewProject(project, config, flags);
  const result = wantsFixes(flags)
    ? await (await import('../fix.js')).fixUntilSettled(root, flags, review)
    : await review();
  await conclude(createReport(result, root), flags.format, config.failOn);
}

async function reviewProject(project: Project, config: Config, flags: CheckFlags): Promise<ChangeReview> {
  // Reading first lets the fixer notice a file that is saved while the review runs.
  const textsBefore = wantsFixes(flags) ? readTexts(project.root, project.targets) : undefined;

  const progress = new ProgressBar(process.stderr);
  const onProgress = (done: number, total: number): void => progress.update(done, total);
  const fixes = wantsFixes(flags) || showsFixes(flags.format) ? undefined : 'never';
  const analysis = await reviewFiles(project, { config, jobs: flags.jobs, fixes, onProgress }).finally(() =>
    progress.clear(),
  );

  const withFindings = new Set(analysis.findings.map((finding) => finding.path));
  return {
    ...mergeAnalyses([analysis, { findings: [], files: project.unreadable, failures: [] }]),
    existing: [],
    texts: textsBefore ?? readTexts(project.root, withFindings),
  };
}
