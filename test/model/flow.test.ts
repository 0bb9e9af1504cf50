import { describe, expect, it } from 'vitest';
import {
  defineSummary,
  exitsAvoiding,
  findAll,
  calleeOf,
  canReach,
  guardsOf,
  neverReturns,
  nullnessOf,
  textOf,
} from '../../src/model/index.js';
import { methodWith, openFile } from '../support/model.js';

const callsIn = (method, name) => findAll(method, 'call').filter((call) => call.name === name);

// In a long body, an analysis leaves out the parts that cannot matter.
const FILLER = 'if (other) { work(other); }\n'.repeat(100);
const BODIES = [
  ['a short body', methodWith],
  ['a long body', (body) => methodWith(`${FILLER}${body}\n${FILLER}`)],
] as const;

describe.each(BODIES)('on every path of %s', (_, methodOf) => {
  it.each([
    ['an early return', 'open(); if (a) return nil; close();', 1],
    ['both branches', 'open(); if (a) close(); else close();', 0],
    ['a condition that repeats', 'if (a > 1) open(); work(); if (a <= 1) return nil; close();', 0],
    ['a condition that changed', 'if (input) open(); input = next(); if (input) close();', 1],
    ['a flag', 'BOOL isOpen = NO; if (a) { open(); isOpen = YES; } if (isOpen) close();', 0],
    ['a flag that holds a condition', 'if (a) open(); BOOL isDue = a || b; if (isDue) close();', 0],
    ['a flag that holds another condition', 'if (a) open(); BOOL isDue = a && b; if (isDue) close();', 1],
    ['a flag that is out of date', 'BOOL isDue = a; a = next(); if (a) open(); if (isDue) close();', 1],
    ['a flag that is made of itself', 'open(); BOOL isDue = isDue || a; if (isDue) close();', 1],
    ['goto', 'open(); if (a) goto done; work(); done: close();', 0],
    ['@finally', 'open(); @try { if (a) return nil; } @finally { close(); }', 0],
    ['a catch that forgets', 'open(); @try { close(); } @catch (id e) { return nil; }', 1],
    ['a loop that may not run', 'open(); for (id x in input) close();', 1],
    ['an endless loop', 'open(); while (YES) { if (a) { close(); break; } }', 0],
    ['a switch without a default', 'open(); switch (a) { case 1: close(); break; }', 1],
    ['a switch that falls through', 'open(); switch (a) { case 1: work(); default: close(); }', 0],
    ['short-circuit', 'open(); if (a && close()) work();', 1],
    ['a raise', 'open(); if (a) [NSException raise:@"x" format:@"y"]; else close();', 0],
    ['a block that is not run', 'open(); later(^{ close(); });', 1],
    ['opposite #ifs', 'open();\n#if DEBUG\nclose();\n#endif\nwork();\n#ifndef DEBUG\nclose();\n#endif', 0],
    ['unrelated #ifs', 'open();\n#if A\nclose();\n#endif\n#if !B\nclose();\n#endif', 1],
    ['an #if against garbage collection', 'open();\n#ifndef __OBJC_GC__\nclose();\n#endif', 0],
    ['a status', 'OSStatus s = noErr; if (a) open(); else s = memFullErr; if (s == noErr) close();', 0],
    ['a status that a call gives', 'OSStatus s = noErr; open(); s = work(); if (s == noErr) close();', 1],
    ['a stage', 'int stage = 0; if (a) { open(); stage = 2; } if (stage >= 1) close();', 0],
    ['an error', 'NSError *e = nil; if (a) { open(); e = [NSError new]; } if (e) close();', 0],
    ['a requirement', 'open(); require_noerr(work(), out); close(); out: return nil;', 1],
    ['an old exception handler', 'open(); NS_DURING close(); NS_HANDLER work(); NS_ENDHANDLER', 1],
    ['the end of the thread', 'open(); if (a) [NSThread exit]; else if (b) errx(1, "b"); else close();', 0],
    ['both branches of an #if', 'open();\n#if A\nclose();\n#else\nclose();\n#endif', 0],
  ])('%s', (_, body, exits) => {
    const [open] = callsIn(methodOf(body), 'open');
    expect(exitsAvoiding(open, (node) => node.kind === 'call' && node.name === 'close')).toHaveLength(exits);
  });
});

describe.each(BODIES)('nil in %s', (_, methodOf) => {
  it.each([
    ['probe(input);', 'unknown'],
    ['id x; probe(x);', 'nil'],
    ['id x = nil; if (a) x = @1; probe(x);', 'sometimesNil'],
    ['id x = nil; if (a) x = @1; if (a) probe(x);', 'nonnil'],
    ['id x = nil; if (a) x = @1; probe(x ?: @2);', 'nonnil'],
    ['id x = nil; fill(&x); probe(x);', 'unknown'],
    ['__block id x = nil; run(^{ x = @1; }); probe(x);', 'unknown'],
    ['if (!input) log(); probe(input);', 'sometimesNil'],
    ['if (input == nil) return nil; later(^{ probe(input); });', 'nonnil'],
    ['if ([input count] == 0) return nil; probe(input);', 'nonnil'],
    ['BOOL isSet = input != nil; if (isSet) probe(input);', 'nonnil'],
    ['NSParameterAssert(input); probe(input);', 'nonnil'],
    ['id x = nil; if (a) x = make(); if (IsBlank(x)) return nil; probe(x);', 'unknown'],
    ['id x = a ? nil : input; id y = x; probe(y);', 'sometimesNil'],
    ['id x = @1; while (a) { probe(x); if (b) work(); x = nil; }', 'sometimesNil'],
    ['id x = @1; again: probe(x); if (b) work(); x = nil; if (a) goto again;', 'sometimesNil'],
    ['switch (a) { case 1: input = nil; case 2: probe(input); }', 'sometimesNil'],
    ['if (a) return nil; if (b) work(); id x = @1; if (a) x = nil; probe(x);', 'nonnil'],
    ['id x = make(); OSStatus s = x ? noErr : -1; if (s) return nil; probe(x);', 'nonnil'],
    ['id x = make(); int n = x ? count(x) : 0; if (n > 0) probe(x);', 'nonnil'],
    ['CFTypeRef x = make(); id y = (__bridge id)x; if (y) probe(x);', 'nonnil'],
    ['if (!self.name) [self load]; probe(self.name);', 'unknown'],
  ])('%s', (body, state) => {
    const [probe] = callsIn(methodOf(body), 'probe');
    expect(nullnessOf(probe.args[0]).state).toBe(state);
  });
});

describe.each(BODIES)('reaching in %s', (_, methodOf) => {
  it.each([
    ['from(); if (a) work(); to();', true],
    ['to(); if (a) work(); from();', false],
    ['while (a) { to(); if (b) work(); from(); }', true],
    ['if (a) from(); if (b) work(); if (!a) to();', false],
  ])('%s', (body, isReached) => {
    const method = methodOf(body);
    expect(canReach(callsIn(method, 'from')[0], callsIn(method, 'to')[0])).toBe(isReached);
  });
});

it.each([
  ['__Require_noErr(status, out);', ['status false']],
  ['#define CHECK(s) do { if (s != 0) return nil; } while (0)\nCHECK(status);', ['status false']],
  ['#define CHECK(s) do { if (s != 0) break; } while (0)\nCHECK(status);', []],
  ['ThrowIfOSStatus_(status);', ['status false']],
  ['id e = status ? [NSError new] : nil; if (e) return nil;', ['e false', 'status false']],
])('knows what holds after %j', (code, tests) => {
  const [probe] = callsIn(methodWith(`${code} probe();`), 'probe');
  expect(guardsOf(probe).map(({ expression, outcome }) => `${textOf(expression)} ${outcome}`)).toEqual(tests);
});

it.each([
  ['Die();', true],
  ['Usage();', true],
  ['[self fail];', true],
  ['Check();', false],
  ['Again();', false],
  ['[self draw];', false],
])('knows whether %s ends the path', (statement, isFinal) => {
  const { tree } = openFile(`void Die(void) __attribute__((noreturn));
    void Usage(void) { puts("usage"); exit(1); }
    void Check(void) { if (isFine) return; abort(); }
    void Again(void) { Again(); }
    @implementation Shape
    - (void)fail { [NSException raise:@"Shape" format:@"failed"]; }
    - (void)draw { [NSException raise:@"Shape" format:@"abstract"]; }
    - (void)run { ${statement} }
    @end`);
  expect(neverReturns(findAll(tree, 'expressionStatement').at(-1)!.expression)).toBe(isFinal);
});

it('ends a summary of recursive functions, with one answer in any order', () => {
  const source = 'void A(void) { B(); }\nvoid B(void) { A(); }\n';
  const depthOf = defineSummary(0, (callable, deeper) => 1 + deeper(calleeOf(findAll(callable, 'call')[0])));
  const forwards = findAll(openFile(source).tree, 'function').map(depthOf);
  const backwards = findAll(openFile(source).tree, 'function').toReversed().map(depthOf);
  expect(forwards).toEqual([5, 5]);
  expect(backwards).toEqual(forwards);
});
