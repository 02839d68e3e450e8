import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { overHttp, valuesOf } from '../../support/api';
import { pinlist, scratch, type Server, startServer } from '../../support/server';

const NAMES = ['a', 'b', 'default'];
const apiOf = (server: Server, namespace: string) =>
  overHttp(server, { 'pinlist-namespace': namespace });

function flip(file: string, text: string) {
  const bytes = readFileSync(file);
  bytes[bytes.indexOf(text)] ^= 1;
  writeFileSync(file, bytes);
}

test('one damaged namespace stops neither a backup of the others nor a restore of itself', async () => {
  const [dataDir, folder] = [scratch(), scratch()];
  const [old, fresh, alone] = ['old', 'fresh', 'alone'].map((name) => join(folder, name));
  const first = await startServer(['--data-dir', dataDir]);
  for (const name of NAMES) {
    await overHttp(first).createNamespace({ name });
    await apiOf(first, name).insert({ list: 'l', values: [`early in ${name}`] });
  }
  await pinlist(['backup', old, '--address', first.grpc]);
  for (const name of NAMES) await apiOf(first, name).insert({ list: 'l', values: ['late'] });
  await first.stop();
  flip(join(dataDir, 'namespaces/b/journal-0000000000000001'), 'early in b');

  const second = await startServer(['--data-dir', dataDir]);
  const oldBytes = readFileSync(old);
  const backups = await Promise.all(
    [[fresh], [old, '--overwrite'], [alone, '-n', 'b']].map((args) =>
      pinlist(['backup', ...args, '--address', second.grpc]),
    ),
  );
  for (const { code, stderr } of backups) {
    expect([code, stderr]).toEqual([1, expect.stringMatching(/b is not backed up: .* damaged/)]);
  }
  expect(backups[1].stdout).toContain(`wrote a, default to ${old}.incomplete`);
  expect([readFileSync(old).equals(oldBytes), existsSync(alone)]).toEqual([true, false]);
  await second.stop();

  flip(old, 'early in a');
  const restore = (...args: string[]) =>
    pinlist(['restore', old, '--data-dir', dataDir, '--overwrite', ...args]);
  const outcome = (code: number, stdout: RegExp, stderr: RegExp) => ({
    code,
    stdout: expect.stringMatching(stdout),
    stderr: expect.stringMatching(stderr),
  });
  expect(
    await Promise.all([
      pinlist(['verify', fresh]),
      pinlist(['verify', old]),
      pinlist(['verify', '--data-dir', dataDir]),
      restore(),
      restore('-n', 'a'),
      restore('-n', 'c'),
    ]),
  ).toMatchObject([
    outcome(0, /^a: ok.*\ndefault: ok/, /^$/),
    outcome(1, /^b: ok.*\ndefault: ok/, /^error: a: .* damaged/),
    outcome(1, /^a: ok.*\ndefault: ok/, /^error: b: .* damaged/),
    outcome(1, /^$/, /damaged.*-n restores/),
    outcome(1, /^$/, /damaged/),
    outcome(2, /^$/, /has no namespace c/),
  ]);
  expect(await restore('-n', 'b')).toMatchObject(outcome(0, /^b: restored.*\n$/, /^$/));
  const third = await startServer(['--data-dir', dataDir]);
  expect(await Promise.all(NAMES.map((name) => valuesOf(apiOf(third, name), 'l')))).toEqual([
    ['early in a', 'late'],
    ['early in b'],
    ['early in default', 'late'],
  ]);
});
