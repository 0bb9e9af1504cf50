import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { cloneTree, parse } from '../../src/syntax/index.js';
import { scan } from '../../src/syntax/tokens/lexer.js';
import { checkInvariants, FRAGMENTS } from '../support/syntax-invariants.js';
import { allNodes, show } from '../support/syntax.js';

const SETTINGS = { seed: 7, numRuns: 400 };
const soup = fc.array(fc.constantFrom(...FRAGMENTS), { maxLength: 40, size: 'max' }).map((pieces) => pieces.join(' '));
const code = fc.oneof(
  soup,
  soup.map((body) => `@implementation A\n- (void)run {\n${body}\n}\n@end`),
  fc.string({ unit: 'binary' }),
);

describe('for any text', () => {
  it('tokens keep their offsets', () => {
    const property = fc.property(code, (text) => {
      for (const { kind, text: spelling, start, end } of scan(text).tokens) {
        const written = text.slice(start, end);
        expect(spelling).toBe(kind === 'keyword' ? written.replace(/\s+/, '') : written);
      }
    });
    fc.assert(property, SETTINGS);
  });

  it('parsing gives a tree whose spans nest', () => {
    fc.assert(
      fc.property(code, fc.boolean(), (text, isCpp) => checkInvariants(text, { isCpp })),
      SETTINGS,
    );
  });

  it('spans nest when an unclosed #if follows one that cuts through a method', () => {
    const text = '#if A\n- (void)run {\n#elif B\nstop\n#endif\n#if C\n@interface';
    expect(() => checkInvariants(text, {})).not.toThrow();
  });

  it('spans nest when an unclosed #if in a body holds one that cuts through it', () => {
    const text = '- (void)run {\n#if A\n@implementation B\n#ifdef C\n}\n}\n#else\n}\n#endif\n@end';
    expect(() => checkInvariants(text, {})).not.toThrow();
  });

  it('spans nest when a C++ loop declares its condition', () => {
    const text = 'void drain() { while (Job *job = next()) run(job); }';
    expect(() => checkInvariants(text, { isCpp: true })).not.toThrow();
  });

  it('every kind of line end parses alike', () => {
    const property = fc.property(soup, fc.constantFrom('\r\n', '\r'), (text, lineEnd) => {
      const [expected, actual] = [parse(text), parse(text.replaceAll('\n', lineEnd))];
      expect(allNodes(actual).map(({ kind }) => kind)).toEqual(allNodes(expected).map(({ kind }) => kind));
      expect(actual.unparsedLines).toBe(expected.unparsedLines);
    });
    fc.assert(property, SETTINGS);
  });

  it('a broken method costs no other', () => {
    const inert = soup.filter((text) => !/#|\/\*|@interface|@implementation|@protocol|@end/.test(text));
    const property = fc.property(inert, (body) => {
      const tree = parse(`@implementation A\n- (void)broken {\n${body}\n;}\n- (void)sound { run(); }\n@end`);
      expect(show(tree)).toContain('(-sound: void {(call run)})');
    });
    fc.assert(property, SETTINGS);
  });
});

describe('cloneTree', () => {
  it('copies every node', () => {
    const tree = parse(`enum { A = 1 }; void f(int a) {}
      @implementation A { int b; }
      - (id)run:(id)c {
      #if X
        for (id d in @[c]) @autoreleasepool { @synchronized (d) { p->x = @{ @1: -a[0] }; } }
      #endif
        for (int i = 0; i < 1; i++) switch (i) { case 1: @throw [c make:^(id e) {}]; }
        @try { if (a) f(({ 1; })); else b = (T){ 1 }; } @catch (id e) {} @finally { return a ? b : c; }
      }
      @end`);
    const copy = cloneTree(tree);
    const originals = new Set(allNodes(tree));
    expect(copy).toEqual(tree);
    expect(allNodes(copy).filter((node) => originals.has(node) || (node.parent && originals.has(node.parent)))).toEqual(
      [],
    );
  });
});
