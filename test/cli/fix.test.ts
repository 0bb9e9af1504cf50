import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fixUntilSettled } from '../../src/cli/fix.js';
import { header, Sandbox } from '../support/cli.js';

/** Runs the fixer on Feed.h, with a stand-in rule that proposes `fixFor(text)`. */
async function fixWith(sandbox, fixFor) {
  const messages = vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => messages.mockRestore());
  await fixUntilSettled(sandbox.root, { fix: true }, async () => {
    const text = sandbox.read('Feed.h');
    const findings = fixFor(text).map((fix) => ({ path: 'Feed.h', level: 'error', fix }));
    return { findings, texts: new Map([['Feed.h', { text }]]) };
  });
  return messages.mock.calls.join('');
}

const replaceLine = (line, replacement, safety = 'safe') => ({ safety, startLine: line, endLine: line, replacement });

test('--fix applies a safe fix', async () => {
  const sandbox = new Sandbox({ 'Feed.h': 'a\nb\n' });
  await fixWith(sandbox, (text) => (text.includes('a') ? [replaceLine(1, 'A'), replaceLine(2, 'B', 'unsafe')] : []));
  expect(sandbox.read('Feed.h')).toBe('A\nb\n');
});

test('fixes that undo each other come to an end', async () => {
  const messages = await fixWith(new Sandbox({ 'Feed.h': 'a' }), (text) => [replaceLine(1, text === 'a' ? 'b' : 'a')]);
  expect(messages).toContain('Fixes remain');
});

test('an unsafe fix needs --fix-unsafe', async () => {
  const sandbox = new Sandbox({ 'Feed.h': header() });
  expect(await sandbox.found(['check', '--fix'])).toEqual(['Feed.h']);
  expect(sandbox.read('Feed.h')).toBe(header());

  const run = await sandbox.run(['check', '--fix-unsafe', '--fail-on', 'note']);
  expect(run).toMatchObject({ status: 0, stderr: 'Fixed 1 finding in 1 file.\n' });
  expect(sandbox.read('Feed.h')).toBe(header('Feed', 'weak'));
});

test('a format that shows no fixes still applies them', async () => {
  const sandbox = new Sandbox({ 'Feed.h': header() });
  await sandbox.run(['check', '--fix-unsafe', '--format', 'xcode']);
  expect(sandbox.read('Feed.h')).toBe(header('Feed', 'weak'));
});

test('fixes that share a line are applied one round after the other', async () => {
  const line = (ownership) =>
    header('A', ownership).replaceAll('\n', ' ') + header('B', ownership).replaceAll('\n', ' ');
  const sandbox = new Sandbox({ 'Feed.h': line('strong') });
  expect(await sandbox.found(['check', '--fix-unsafe'])).toEqual([]);
  expect(sandbox.read('Feed.h')).toBe(line('weak'));
});

test.each([
  ['Latin-1 with CRLF', (text) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1')],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['UTF-8 with a mark and lone CRs', (text) => Buffer.from(`\ufeff${text.trimEnd().replaceAll('\n', '\r')}`)],
])('a file in %s keeps its other bytes and its mode', async (_, encode) => {
  const sandbox = new Sandbox({ 'Feed.h': encode(`// Café\n${header()}`) });
  chmodSync(sandbox.path('Feed.h'), 0o764);
  await sandbox.run(['check', '--fix-unsafe']);
  expect(readFileSync(sandbox.path('Feed.h'))).toEqual(encode(`// Café\n${header('Feed', 'weak')}`));
  expect(statSync(sandbox.path('Feed.h')).mode & 0o777).toBe(0o764);
  expect(readdirSync(sandbox.root)).toEqual(['Feed.h']);
});

test('diff fixes only what the change introduces', async () => {
  const sandbox = Sandbox.repository({ 'Feed.h': header('Old') });
  sandbox.commit({ 'Feed.h': header('Old') + header('New') });
  expect(await sandbox.found(['diff', 'HEAD~', 'HEAD', '--fix-unsafe'])).toEqual([]);
  expect(sandbox.read('Feed.h')).toBe(header('Old') + header('New', 'weak'));
});

test('with --staged, a fix does not pass the hook until it is staged', async () => {
  const sandbox = Sandbox.repository({ README: '' });
  sandbox.write({ 'Feed.h': header() });
  sandbox.git('add', 'Feed.h');
  const run = await sandbox.run(['diff', '--staged', '--fix-unsafe', '--fail-on', 'warning']);
  expect(run).toMatchObject({ status: 1, stderr: expect.stringContaining('git add') });
  expect(sandbox.read('Feed.h')).toBe(header('Feed', 'weak'));
});

test('a file that differs from what was reviewed is left alone', async () => {
  const sandbox = Sandbox.repository({ README: '' });
  sandbox.commit({ 'Feed.h': header() });
  sandbox.write({ 'Feed.h': `// Edited since.\n${header()}` });
  const run = await sandbox.run(['diff', 'HEAD~', 'HEAD', '--fix-unsafe']);
  expect(run).toMatchObject({ status: 2, stderr: expect.stringContaining('cannot fix Feed.h') });
  expect(sandbox.read('Feed.h')).toBe(`// Edited since.\n${header()}`);
});
