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
import { encodePreamble } from '../libs/journal/src/format/frames';
import { crc32 } from 'node:zlib';
import { releasedFile } from './released/expect-whole';
import { type Api, overGrpc, overHttp, refuses, valuesOf } from './support/api';
import {
  ANY_PORTS,
  launch,
  MAIN,
  pinlist,
  scratch,
  startServer,
  until,
  whenReady,
} from './support/server';

const journalIn = (dataDir: string) => join(dataDir, 'namespaces/default/journal-0000000000000001');
const serveOn = (dataDir: string) => pinlist(['serve', ...ANY_PORTS, '--data-dir', dataDir]);

function contentsOf(dataDir: string) {
  const paths = readdirSync(dataDir, { recursive: true }).map((path) =>
    join(dataDir, String(path)),
  );
  return paths.map((path) => [path, statSync(path).isFile() && readFileSync(path, 'hex')]);
}

/** Uses each kind of thing that is stored. Returns a function that reads it all. */
async function populate(api: Api) {
  await api.createClass({ class: 'job', links: ['state', 'owner'], linkage: 'singly' });
  await api.createTable({ table: 'jobs', class: 'job', layout: 'split' });
  await api.createList({ list: 'ring', class: 'job', link: 'owner', circular: true });
  for (const key of ['a', 'b', 'c']) {
    await api.put({ table: 'jobs', key, value: key, list: 'ring' });
  }
  await api.put({ table: 'jobs', key: 'b', value: { base64: '/wA=' } });
  const { cursor } = await api.openCursor({ list: 'ring', at: { index: 2 } });
  const ops = [
    ...['listLists', 'listTables', 'listClasses'].map((name) => ({ [name]: {} })),
    { range: { list: 'ring' } },
    { scanTable: { table: 'jobs' } },
    { readCursor: { cursor, peek: true, count: 3 } },
  ];
  return (other: Api) => other.batch({ ops });
}

test.each([
  ['fsync', 'SIGKILL'],
  ['interval', 'SIGKILL'],
  ['fsync', 'SIGTERM'],
] as const)('with %s, everything is back after %s', async (durability, signal) => {
  const flags = ['--data-dir', join(scratch(), 'not/yet'), '--durability', durability];
  const server = await startServer(flags);
  const readAll = await populate(overHttp(server));
  const before = await readAll(overHttp(server));
  await server.stop(signal);
  expect(JSON.stringify(before)).not.toContain('error');
  expect(await readAll(overGrpc(await startServer(flags)))).toEqual(before);
});

test('with memory, nothing is written', async () => {
  const cwd = scratch();
  await populate(overHttp(await startServer(['--durability', 'memory'], { cwd })));
  expect(readdirSync(cwd)).toEqual([]);
});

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

test('a write that does not fit on the disk is refused by name, and never read', async () => {
  const dataDir = scratch();
  const serve = [process.execPath, MAIN, 'serve', ...ANY_PORTS, '--data-dir', dataDir];
  const server = await whenReady(launch('sh', ['-c', 'ulimit -f 200; exec "$@"', 'sh', ...serve]));
  const api = overHttp(server);
  await api.insert({ list: 'a', values: ['kept'] });
  const failing = api.insert({ list: 'a', values: ['x'.repeat(300_000)] });
  const racing = Array.from({ length: 20 }, () => valuesOf(api, 'a').catch(() => ['kept']));
  await refuses(failing, 'STORAGE_FAILED', 'file too large');
  expect(await Promise.all(racing)).toEqual(Array(20).fill(['kept']));

  expect(await until(() => valuesOf(api, 'a').catch(() => undefined))).toEqual(['kept']);
  await refuses(api.pop({ list: 'a' }), 'STORAGE_FAILED', 'file too large');
  await server.stop('SIGKILL');
  expect(await valuesOf(overHttp(await startServer(['--data-dir', dataDir])), 'a')).toEqual([
    'kept',
  ]);
});

test('writes start again once the disk takes them', async () => {
  const dataDir = scratch();
  const serve = [process.execPath, MAIN, 'serve', ...ANY_PORTS, '--data-dir', dataDir];
  const server = await whenReady(launch('sh', ['-c', 'ulimit -f 2000; exec "$@"', 'sh', ...serve]));
  const api = overHttp(server);
  await refuses(
    api.insert({ list: 'a', values: Array(3).fill('x'.repeat(999_999)) }),
    'STORAGE_FAILED',
  );
  await until(() => api.insert({ list: 'a', values: ['fits'] }).catch(() => undefined));
  await server.stop('SIGKILL');
  expect(await valuesOf(overHttp(await startServer(['--data-dir', dataDir])), 'a')).toEqual([
    'fits',
  ]);
});

test.each([['serve'], ['verify'], ['restore', 'any.backup', '--overwrite']])(
  '%s refuses --data-dir beside a database URL',
  async (...command) => {
    const env = { PINLIST_DATABASE_URL: 'postgres://127.0.0.1:1/none' };
    expect(await pinlist([...command, '--data-dir', scratch()], { env })).toMatchObject({
      code: 1,
      stderr: 'error: --data-dir and PINLIST_DATABASE_URL name two storages; give one\n',
    });
  },
);
