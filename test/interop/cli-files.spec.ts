import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Api, overHttp, valuesOf } from '../support/api';
import { pinlist, scratch, type Server, startServer } from '../support/server';

let server: Server;
let api: Api;
const cwd = scratch();
beforeAll(async () => {
  server = await startServer(['--durability', 'memory']);
  api = overHttp(server);
});

const cli = (line: string, input?: string, env: Record<string, string> = {}) =>
  pinlist(line.split(' '), { env: { PINLIST_ADDRESS: server.grpc, ...env }, input, cwd });
const rows = (count: number, value = 'x') =>
  `id,v\n${Array.from({ length: count }, (_, id) => `${id},${value}\n`).join('')}`;
const INTO = '- --format csv --key id --table';

test('a table goes out with its keys, and in again', async () => {
  await api.put({ table: 'a', key: 'k', value: { base64: '/w==' } });
  await cli('export --table a a.json');
  expect(JSON.parse(readFileSync(join(cwd, 'a.json'), 'utf8'))).toEqual([
    { key: 'k', value: { base64: '/w==' } },
  ]);
  await cli('import a.json --table b');
  expect((await cli('export --table b')).stdout).toBe('{"key":"k","value":{"base64":"/w=="}}\n');
});

test('a bad last row keeps all the others out of a table', async () => {
  const { code, stderr } = await cli(`import ${INTO} unmade`, `${rows(6000)},x\n`);
  expect([code, stderr]).toEqual([1, expect.stringMatching(/line 6002: a key .*nothing was/)]);
  expect((await api.listTables({ prefix: 'unmade' })).tables).toEqual([]);
});

test('an import that the server stops says how many were stored, and can be repeated', async () => {
  await api.createNamespace({ name: 'small', maxMemoryBytes: '2000000' });
  const [line, file] = [`import l ${INTO} t -n small`, rows(6000, 'x'.repeat(500))];
  const stored = Number(/; (\d+) of 6000 were stored/.exec((await cli(line, file)).stderr)?.[1]);
  expect(stored).toBeGreaterThan(0);
  expect((await cli('table size t -n small')).stdout).toBe(`${stored}\n`);
  await api.createNamespace({ name: 'small', maxMemoryBytes: '20000000' });
  expect((await cli(line, file)).stdout).toContain(`; ${stored} replaced`);
  expect((await cli('length l -n small')).stdout).toBe('6000\n');
});

test('an import that would pass a cap changes nothing', async () => {
  await api.updateList({ list: 'capped', maxLength: 3 });
  const line = `import capped ${INTO} capped --column v`;
  expect((await cli(line, rows(3))).code).toBe(0);
  expect((await cli(line, rows(3, 'y'))).code).toBe(0);
  for (const { stderr } of [await cli(line, rows(4, 'z')), await cli('import capped', 'z')]) {
    expect(stderr).toMatch(/cap.*nothing was imported/);
  }
  expect(await valuesOf(api, 'capped')).toEqual(['y', 'y', 'y']);
  await api.updateList({ list: 'capped', overflow: 'dropFront' });
  expect((await cli(line, rows(4))).stdout).toContain("the list's cap dropped 1");
  expect((await cli('import capped --replace', '')).stdout).toBe(
    'imported 0 values into capped; removed the 3 that it had\n',
  );
});

test.each([
  ['import l none.csv', 'cannot read none.csv: no such file or directory'],
  ['verify none.backup', 'cannot open none.backup: no such file or directory'],
  ['import l .', 'cannot read .: it is a folder'],
  ['export --table a none/a.json', 'cannot write none/a.json: no such file or directory'],
  [
    'import l --column a',
    'plain lines have no keys or columns; give --format csv, tsv, json or jsonl',
  ],
])('%s fails with one plain line', async (line, message) => {
  expect(await cli(line)).toMatchObject({ code: 1, stderr: `error: ${message}\n` });
});

test('files larger than the heap go in and out', async () => {
  const env = { NODE_OPTIONS: '--max-old-space-size=40' };
  const items = Array.from({ length: 6000 }, (_, id) => ({ id: `${id}`, v: 'x'.repeat(8000) }));
  writeFileSync(join(cwd, 'big.json'), JSON.stringify(items));
  for (const line of [
    'import big big.json',
    'export big big.csv.gz',
    'import big.csv.gz --table big --key id',
  ]) {
    expect(await cli(line, '', env)).toMatchObject({ code: 0, stderr: '' });
  }
  expect((await cli('table get big 5999 --raw')).stdout).toBe(JSON.stringify(items[5999]));
});
