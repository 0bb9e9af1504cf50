import { expect, test } from 'vitest';
import { RULES } from '../../src/engine/index.js';
import { analyze } from '../support/analyze.js';
import { examplesOf } from '../support/examples.js';
import { respell, RESPELLINGS } from '../support/respellings.js';

const EXAMPLES = RULES.flatMap((rule) => examplesOf(rule).map((example) => ({ rule, ...example })));

test.each(Object.entries(RESPELLINGS))(
  'the examples draw the same findings with %s',
  (_, editsIn) => {
    const cases = EXAMPLES.map((example) => ({ ...example, files: respell(example.files, editsIn) })).filter(
      ({ files }) => files,
    );
    expect(cases.length).toBeGreaterThan(20);
    for (const { rule, name, files, markers } of cases) {
      const analysis = analyze(files, [rule]);
      const places = (list) => list.map(({ path, line, level = rule.level }) => `${path}:${line} ${level}`).sort();
      expect.soft(places(analysis.findings), `${rule.id}: ${name}`).toEqual(places(markers));
      expect
        .soft(
          analysis.files.filter(({ unparsedLines }) => unparsedLines > 0),
          `${rule.id}: ${name}`,
        )
        .toEqual([]);
    }
  },
  60_000,
);
