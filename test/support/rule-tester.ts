import { describe, expect, it } from 'vitest';
import { isSourcePath, loadArticle, type Finding, type Rule } from '../../src/engine/index.js';
import { analyze, type Files } from './analyze.js';
import { articleExample, examplesOf, type Example } from './examples.js';

const EMOJI = '/* 👩‍👩‍👧 é */ ';

function findingsOf(rule: Rule, files: Files) {
  const analysis = analyze(files, [rule]);
  expect(analysis.failures).toEqual([]);
  expect(analysis.files.filter((file) => file.unparsedLines > 0)).toEqual([]);
  return analysis.findings;
}

function rewrite(files: Files, change: (text: string) => string): Files {
  return Object.fromEntries(
    Object.entries(files).map(([path, text]) => [path, isSourcePath(path) ? change(text) : text]),
  );
}

function fixesAsDiff(files: Files, findings: Finding[]) {
  return findings
    .flatMap(({ path, fix }) => {
      if (!fix) return [];
      const removed = files[path]!.split('\n').slice(fix.startLine - 1, fix.endLine);
      const added = fix.replacement === '' ? [] : fix.replacement.split('\n');
      return [...removed.map((line) => `-${line}`), ...added.map((line) => `+${line}`)];
    })
    .join('\n');
}

function testExample(rule: Rule, { files, markers, fixes }: Example) {
  const findings = findingsOf(rule, files);
  const places = (list: Finding[]) => list.map(({ path, line, column, level }) => ({ path, line, column, level }));
  expect(places(findings)).toEqual(markers.map((marker) => ({ ...marker, level: marker.level ?? rule.level })));
  expect(fixesAsDiff(files, findings)).toBe(fixes);
  expect(
    findingsOf(
      rule,
      rewrite(files, (text) => text.replaceAll('\n', '\r\n')),
    ),
    'with CRLF',
  ).toEqual(findings);

  const afterEmoji = findingsOf(
    rule,
    rewrite(files, (text) => `${EMOJI}\n${text}`),
  );
  const expected = findings.map(({ line, column, fingerprint, fix }) => [
    line + 1,
    column,
    fingerprint,
    fix?.replacement,
  ]);
  expect(
    afterEmoji.map(({ line, column, fingerprint, fix }) => [line, column, fingerprint, fix?.replacement]),
    'after emoji',
  ).toEqual(expected);

  expect(
    findingsOf(
      rule,
      rewrite(files, (text) => `/*\n${text.replaceAll('*/', '')}*/\n`),
    ),
    'in a comment',
  ).toEqual([]);
  expect(
    findingsOf(
      rule,
      rewrite(files, (text) => `// objc-review:disable ${rule.id}\n${text}`),
    ),
    'disabled',
  ).toEqual([]);
}

function testArticle(rule: Rule) {
  const { markdown, excerpt } = loadArticle(rule);
  const words = markdown.replace(/^```[^]*?^```/gm, '').match(/\S*\w\S*/g)!.length;
  expect(words, 'words of prose').toBeGreaterThanOrEqual(150);
  expect(words, 'words of prose').toBeLessThanOrEqual(400);
  expect(excerpt.replace(/`[^`]*`/g, 'X').match(/[.?!]"?( |$)/g)?.length, 'sentences in the excerpt').toBeOneOf([2, 3]);
  expect(markdown).toContain('\n## When to ignore it\n');

  expect(findingsOf(rule, articleExample(markdown, 'Wrong')), 'the wrong example').not.toEqual([]);
  const right = articleExample(markdown, 'Right');
  expect(Object.keys(right), 'the right example').not.toEqual([]);
  expect(findingsOf(rule, right), 'the right example').toEqual([]);
}

/** Runs a rule's marked examples and its article's examples. */
export function testRule(rule: Rule) {
  describe(rule.id, () => {
    const examples = examplesOf(rule);
    for (const example of examples) it(example.name, () => testExample(rule, example));

    it('has an article whose examples hold', () => testArticle(rule));

    it('is described truly', () => {
      expect(
        examples.some(({ markers }) => markers.length > 0),
        'an example that is reported',
      ).toBe(true);
      expect(
        examples.some(({ markers }) => markers.length === 0),
        'an example that is not',
      ).toBe(true);
      expect(
        examples.some(({ fixes }) => fixes !== ''),
        'an example with a fix',
      ).toBe(rule.fixable);
      expect(rule.supersedes ?? []).not.toContain(rule.id);
    });
  });
}
