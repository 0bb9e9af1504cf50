import { randomUUID } from 'node:crypto';
import { availableParallelism } from 'node:os';
import type { Config } from '../config/index.js';
import { compareText, mergeAnalyses, type Analysis } from '../engine/index.js';
import { inBatches } from './collections.js';
import { createPoolRunner } from './pool.js';
import { createInProcessRunner, Supervisor } from './runner.js';
import { packPaths, type DiskInput } from './task.js';
import { tuneV8 } from './tune-v8.js';

/** Files on the local disk, which each worker reads for itself as it needs them. */
export interface LocalProject {
  /** Absolute. */
  root: string;
  /** Every file that may serve as context (`isContextPath`), excluded ones too, relative to the root with `/`. */
  paths: readonly string[];
  /** The files to review. The caller has already left out the excluded ones (`PathPolicy.whyExcluded`). */
  targets: readonly string[];
  /** Those targets that the user named one by one: they are reviewed even when they say that they are generated. */
  named?: readonly string[];
}

export interface FilesOptions {
  config: Config;
  /** The most worker threads to use; by default one for each core, up to four. A small run uses none. */
  jobs?: number;
  /** The workers' script; by default `dist/worker.js` of this package. */
  workerFile?: string;
  /** `never` saves the time that verifying them takes. */
  fixes?: 'never';
  onProgress?: (done: number, total: number) => void;
  signal?: AbortSignal;
}

/** More would be faster still, but each has its own heap. */
const DEFAULT_JOBS = 4;
/** With fewer, starting a worker costs more than it saves. */
const FILES_PER_JOB = 150;
const FILES_PER_BATCH = 25;
/** Their review ends before the optimizing compiler has done much. */
const FEW_FILES = 4;

/** Reviews whole files. One that is a symlink, binary, too large or unreadable is reported as skipped. */
export async function reviewFiles(project: LocalProject, options: FilesOptions): Promise<Analysis> {
  const { config, workerFile, fixes, onProgress, signal } = options;
  const targets = [...new Set(project.targets)].sort();
  const listing = packPaths([...new Set([...project.paths, ...targets])].sort());
  const input: DiskInput = {
    kind: 'disk',
    root: project.root,
    named: new Set(project.named),
    runId: randomUUID(),
    fixes,
  };
  const runs = splitIntoRuns(targets, options.jobs ?? Math.min(DEFAULT_JOBS, availableParallelism()));
  const analyses: Analysis[] = [];
  if (targets.length > FEW_FILES) tuneV8('command');

  async function workThrough(run: string[][]): Promise<void> {
    const runner = runs.length > 1 ? createPoolRunner({ threads: 1, workerFile }) : createInProcessRunner();
    const supervisor = new Supervisor(runner, Infinity, signal);
    try {
      for (let batch = nextBatch(run, runs); batch; batch = nextBatch(run, runs)) {
        const outcomes = await supervisor.run({ action: 'analyze', targets: batch, config, listing, input });
        analyses.push(...outcomes.flatMap(({ analysis }) => analysis ?? []));
        onProgress?.(analyses.length, targets.length);
      }
    } finally {
      await runner.close();
    }
  }

  await Promise.all(runs.map(workThrough));
  // Workers finish in any order, and the output must not show it.
  const { findings, files, failures } = mergeAnalyses(analyses);
  return { findings, files, failures: failures.sort((a, b) => compareText(a.path, b.path)) };
}

/** Neighbours in path order share their headers, so each job gets one stretch of the list. */
function splitIntoRuns(targets: readonly string[], jobs: number): string[][][] {
  const batches = inBatches(targets, FILES_PER_BATCH);
  const count = Math.max(1, Math.min(jobs, Math.floor(targets.length / FILES_PER_JOB)));
  return inBatches(batches, Math.max(1, Math.ceil(batches.length / count)));
}

/** A job that has finished its own stretch helps with the longest other one, from its far end. */
function nextBatch(own: string[][], runs: readonly string[][][]): string[] | undefined {
  return own.shift() ?? runs.reduce((longest, run) => (run.length > longest.length ? run : longest)).pop();
}
