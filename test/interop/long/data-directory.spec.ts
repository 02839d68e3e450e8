import {
  appendFileSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { encodePreamble } from '../../../libs/journal/src/format/frames';
import { crc32 } from 'node:zlib';
import { releasedFile } from '../../released/expect-whole';
import { overHttp, refuses } from '../../support/api';
import { populate } from '../../support/populate';
import { ANY_PORTS, pinlist, scratch, startServer } from '../../support/server';

const journalIn = (dataDir: string) => join(dataDir, 'namespaces/default/journal-0000000000000001');
const serveOn = (dataDir: string) => pinlist(['serve', ...ANY_PORTS, '--data-dir', dataDir]);

function contentsOf(dataDir: string) {
  const paths = readdirSync(dataDir, { recursive: true }).map((path) =>
    join(dataDir, String(path)),
  );
  return paths.map((path) => [path, statSync(path).isFile() && readFileSync(path, 'hex')]);
}

test('a backup restores to the same answers, and overwrites nothing unasked', async () => {
  const [source, target, file] = [scratch(), scratch(), join(scratch(), 'backup')];
  const server = await startServer(['--data-dir', source]);
  const api = overHttp(server);
  const readAll = await populate(api);
  await api.createNamespace({ name: 'other', maxMemoryBytes: '5000000' });
  await api.insert({ list: 'large', values: Array(3).fill('x'.repeat(1_000_000)) });
  const fails = async (args: string[], cause: string) =>
    expect(await pinlist(args)).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });

  expect((await pinlist(['backup', file, '--address', server.grpc])).code).toBe(0);
  await fails(['backup', file, '--address', server.grpc], '--overwrite');
  await fails(['restore', file, '--data-dir', source, '--overwrite'], 'in use');
  expect((await pinlist(['verify', file])).stdout).toContain('default: ok; lists: 2, tables: 1');
  expect((await pinlist(['restore', file, '--data-dir', target])).code).toBe(0);
  await fails(['restore', file, '--data-dir', target], '--overwrite');

  const before = contentsOf(target);
  writeFileSync(file, readFileSync(file).subarray(0, -1));
  await fails(['restore', file, '--data-dir', target, '--overwrite'], 'cut short');
  expect(contentsOf(target)).toEqual(before);
  const restored = overHttp(await startServer(['--data-dir', target]));
  expect(await readAll(restored)).toEqual(await readAll(api));
  expect(await restored.listNamespaces()).toEqual(await api.listNamespaces());

  const { handles } = await api.insert({ list: 'later', values: ['lost'] });
  await restored.insert({ list: 'later', values: ['else'] });
  await refuses(restored.getElement({ element: { handle: handles[0] } }), 'ELEMENT_NOT_FOUND');
  await server.stop();
  expect((await pinlist(['backup', `${file}2`, '--address', server.grpc])).code).toBe(5);
  expect(existsSync(`${file}2`)).toBe(false);
});

test('a torn tail is logged, a second server is refused, and damage is left as it is', async () => {
  const dataDir = scratch();
  const first = await startServer(['--data-dir', dataDir]);
  await populate(overHttp(first));
  await first.stop('SIGKILL');
  const file = journalIn(dataDir);
  const bytes = readFileSync(file);
  appendFileSync(file, 'torn');
  const second = await startServer(['--data-dir', dataDir]);
  expect(second.logs).toContainEqual(
    expect.objectContaining({ level: 'warn', file, offset: bytes.length, bytes: 4 }),
  );
  expect(await serveOn(dataDir)).toMatchObject({
    code: 1,
    stderr: `error: the data directory ${dataDir} is in use by another pinlist\n`,
  });
  await second.stop();

  writeFileSync(file, bytes.fill(0xff, 60, 64));
  const before = contentsOf(dataDir);
  const stderr = expect.stringContaining(`${file} is damaged at offset 20`);
  expect(await serveOn(dataDir)).toMatchObject({ code: 1, stderr });
  expect(await pinlist(['verify', '--data-dir', dataDir])).toMatchObject({ code: 1, stderr });
  expect(contentsOf(dataDir)).toEqual(before);

  const newer = encodePreamble(0);
  newer.writeUInt32LE(3, 8);
  newer.writeUInt32LE(crc32(newer.subarray(0, 16)), 16);
  writeFileSync(file, newer);
  expect((await serveOn(dataDir)).stderr).toContain(`${file} has format 3`);
  writeFileSync(join(dataDir, 'format'), 'pinlist 3\n');
  expect((await serveOn(dataDir)).stderr).toContain(
    'format has format 3, but this pinlist reads up to 2',
  );
});

test('a directory of format 1 is marked as format 2 by whatever writes to it, and not by verify', async () => {
  const [served, restored] = [scratch(), scratch()];
  for (const copy of [served, restored]) {
    cpSync(releasedFile('format-1', 'data'), copy, { recursive: true });
  }
  const before = contentsOf(served);
  expect((await pinlist(['verify', '--data-dir', served])).code).toBe(0);
  expect(contentsOf(served)).toEqual(before);

  const backup = releasedFile('format-1', 'data.backup');
  await Promise.all([
    startServer(['--data-dir', served]).then((server) => server.stop('SIGKILL')),
    pinlist(['restore', backup, '-n', 'other', '--overwrite', '--data-dir', restored]),
  ]);
  for (const dataDir of [served, restored]) {
    expect(readFileSync(join(dataDir, 'format'), 'utf8')).toBe('pinlist 2\n');
  }
});
