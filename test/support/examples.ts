import { readFileSync } from 'node:fs';
import type { Rule } from '../../src/engine/index.js';
import type { Files } from './analyze.js';

export interface Marker {
  path: string;
  line: number;
  column: number;
  level?: string;
}

export interface Example {
  name: string;
  files: Files;
  markers: Marker[];
  /** For each fix in the order of the findings, the old lines behind `-` and then the new ones behind `+`. */
  fixes: string;
}

const MARKER = /↓(?:<(note|warning|error)>)?/;

function takeMarkers(path: string, source: string, markers: Marker[]) {
  const lines = source.split('\n').map((marked, index) => {
    let line = marked;
    for (let match = MARKER.exec(line); match; match = MARKER.exec(line)) {
      markers.push({ path, line: index + 1, column: match.index + 1, level: match[1] });
      line = line.replace(MARKER, '');
    }
    return line;
  });
  return lines.join('\n');
}

/** Splits text at lines such as `--- Feed.h`. What comes before the first is `Example.m`. */
export function splitFiles(text: string, heading = /^--- (.+)\n/m): Files {
  const [first = '', ...rest] = text.split(heading);
  const files: Files = first.trim() ? { 'Example.m': first } : {};
  for (let index = 0; index < rest.length; index += 2) files[rest[index]!] = rest[index + 1]!;
  return files;
}

/** Reads a rule's `examples.txt`, whose format CONTRIBUTING.md describes. */
export function parseExamples(text: string): Example[] {
  return text
    .split(/^=== /m)
    .slice(1)
    .map((section) => {
      const name = section.slice(0, section.indexOf('\n'));
      const { fix = '', ...marked } = splitFiles(section.slice(name.length + 1));
      const markers: Marker[] = [];
      const files = Object.fromEntries(
        Object.keys(marked)
          .sort()
          .map((path) => [path, takeMarkers(path, `${marked[path]!.trimEnd()}\n`, markers)]),
      );
      return { name, files, markers, fixes: fix.replace(/\n+$/, '') };
    });
}

/** The code under one of an article's headings. A line such as `// Feed.h` starts a file. */
export function articleExample(markdown: string, heading: string): Files {
  const section = markdown.split(/^## /m).find((part) => part.startsWith(`${heading}\n`)) ?? '';
  const code = Array.from(section.matchAll(/^```objc\n([^]*?)^```/gm), (match) => match[1]).join('\n');
  return splitFiles(code, /^\/\/ ([\w+/]+\.(?:h|m|mm))\n/m);
}

export function examplesOf({ family, id }: Rule) {
  return parseExamples(readFileSync(`rules/${family}/${id}/examples.txt`, 'utf8'));
}
