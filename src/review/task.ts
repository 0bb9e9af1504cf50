import type { Config } from '../config/index.js';
import { skippedAnalysis, type Analysis } from '../engine/index.js';

export interface FetchedFile {
  id: string;
  bytes: Uint8Array;
}

/** Contents that came with the task. Whatever else the analysis asks for is reported as missed. */
export interface FetchedInput {
  kind: 'fetched';
  files: ReadonlyMap<string, FetchedFile>;
  /** Head path by base path: a renamed file is judged by the same settings on both sides. */
  renames?: ReadonlyMap<string, string>;
  /** The ids of the only rules whose findings are wanted; all by default. */
  rules?: readonly string[];
  /** When findings come with their fixes; always by default. An analysis that missed a file is usually repeated. */
  fixes?: 'unless-missed' | 'never';
}

export interface DiskInput {
  kind: 'disk';
  root: string;
  /** Named by the user, so reviewed even when generated or behind a symbolic link. */
  named: ReadonlySet<string>;
  /** Tasks of one run share what was learned from the disk. */
  runId: string;
  fixes?: 'never';
}

/** Some files to work on. Plain data, complete in itself, so that any worker can take it. */
export interface Task {
  /** `readContext` only finds out which files the analysis will need. */
  action: 'analyze' | 'readContext';
  targets: readonly string[];
  config: Config;
  /** From `packPaths`. */
  listing: string;
  input: FetchedInput | DiskInput;
  /** Listed files that cannot be had, or that must not be read again because they stopped a worker. */
  withheld: ReadonlySet<string>;
  /** Targets that are reached later than this are skipped. */
  allowedMilliseconds: number;
}

export interface FileOutcome {
  path: string;
  /** Absent after `readContext`, unless the file has to be skipped. */
  analysis?: Analysis;
  /** All that the task has missed up to here: the engine asks for a file only once, whichever targets need it. */
  missed: string[];
}

export interface TaskResult {
  outcomes: FileOutcome[];
  milliseconds: number;
}

/** One string crosses into a worker as a plain copy, where an array of thousands is cloned item by item. */
export function packPaths(paths: readonly string[]): string {
  return paths.join('\0');
}

export function unpackPaths(listing: string): string[] {
  return listing === '' ? [] : listing.split('\0');
}

export function skippedOutcome(path: string, reason: string): FileOutcome {
  return { path, analysis: skippedAnalysis(path, reason), missed: [] };
}
