import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { overHttp, valuesOf } from '../support/api';
import { RELEASED_MAIN, startReleasedServer } from '../support/released-build';
import { ANY_PORTS, pinlist, run, scratch, startServer } from '../support/server';

const released = (...args: string[]) => run(process.execPath, [RELEASED_MAIN, ...args]);

const contentsOf = (dataDir: string) =>
  readdirSync(dataDir, { recursive: true })
    .map((path) => join(dataDir, String(path)))
    .map((path) => [path, statSync(path).isFile() && readFileSync(path, 'hex')]);

test('the release leaves an upgraded directory alone, and its own backup is the way back', async () => {
  const [dataDir, wayBack, backup] = [scratch(), scratch(), join(scratch(), 'before.backup')];
  const old = await startReleasedServer(['--data-dir', dataDir]);
  await overHttp(old).insert({ list: 'l', values: ['before'] });
  await released('backup', backup, '--address', old.grpc);
  await old.stop('SIGKILL');
  expect((await pinlist(['verify', '--data-dir', dataDir])).code).toBe(0);
  expect((await released('verify', '--data-dir', dataDir)).code).toBe(0);

  const upgraded = await startServer(['--data-dir', dataDir]);
  await overHttp(upgraded).insert({ list: 'l', values: ['after'] });
  expect(await valuesOf(overHttp(upgraded), 'l')).toEqual(['before', 'after']);
  await upgraded.stop('SIGKILL');
  const before = contentsOf(dataDir);
  for (const command of [['serve', ...ANY_PORTS], ['restore', backup, '--overwrite'], ['verify']]) {
    expect(await released(...command, '--data-dir', dataDir)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('has format 2, but this pinlist reads up to 1'),
    });
  }
  expect(contentsOf(dataDir)).toEqual(before);

  await released('restore', backup, '--data-dir', wayBack);
  const again = await startReleasedServer(['--data-dir', wayBack]);
  expect(await valuesOf(overHttp(again), 'l')).toEqual(['before']);
}, 300_000);
