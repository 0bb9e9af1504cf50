import type { FailLevel, Preset } from '../config/config.js';

export const FORMATS = ['text', 'json', 'sarif', 'github', 'xcode', 'rdjson', 'markdown'] as const;
export type Format = (typeof FORMATS)[number];

export function showsFixes(format: Format): boolean {
  return format !== 'xcode' && format !== 'github';
}

/** The flags of the three reviewing commands. */
export interface ReviewFlags {
  format: Format;
  preset?: Preset;
  rule?: string[];
  config?: string;
  root?: string;
  jobs?: number;
  failOn?: FailLevel;
}

export interface FixFlags {
  fix?: boolean;
  fixUnsafe?: boolean;
}

export function wantsFixes({ fix, fixUnsafe }: FixFlags): boolean {
  return fix === true || fixUnsafe === true;
}
