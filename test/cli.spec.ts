import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { type Api, overHttp, valuesOf } from './support/api';
import { startProxy } from './support/proxy';
import {
  end,
  launch,
  MAIN,
  pinlist,
  run,
  scratch,
  type Server,
  startServer,
  until,
} from './support/server';

let server: Server;
let api: Api;
beforeAll(async () => {
  server = await startServer(['--durability', 'memory']);
  api = overHttp(server);
});

const cli = (args: string[], input?: string | Buffer) =>
  pinlist(args, { env: { PINLIST_ADDRESS: server.grpc }, input });
const output = async (line: string) => (await cli(line.split(' '))).stdout;
const importLists = async () => (await api.listLists({ prefix: 'pinlist-import' })).lists;

test('the list verbs', async () => {
  const [a, b] = (await output('insert l a b c')).split('\n');
  await output(`move l ${a} --after ${b}`);
  expect(await output(`range l --limit 2`)).toBe(`${b}\tb\n${a}\ta\n`);
  expect(await output(`get ${a}`)).toBe('a\nl\t1\n');
  expect(await output('splice m l')).toBe('3\n');
  const [handle, version] = (await output('pop m --into w --lease 1m')).split('\t');
  expect((await cli(['remove', 'w', handle, '--if-version', '1'])).code).toBe(3);
  expect((await cli(['remove', 'w', handle, '--if-version', version])).code).toBe(0);
  expect(JSON.parse(await output('lists m --json'))).toMatchObject({ name: 'm', length: 2 });
  expect(await cli(['pop', 'w'])).toMatchObject({ code: 2, stdout: '', stderr: '' });
});

test('a file in the place of the list gets a hint, and no list without values', async () => {
  const file = join(scratch(), 'x.csv');
  writeFileSync(file, 'a\n');
  expect(await cli(['import', file], '')).toMatchObject({
    stdout: 'no value came, so nothing was changed\n',
    stderr: expect.stringContaining(`pinlist import LIST ${file}`),
  });
  expect([(await api.listLists({ prefix: file })).lists, await importLists()]).toEqual([[], []]);
  expect((await cli(['import', file], 'b')).stdout).toContain('imported 1 values');
});

test('values and names are escaped, unless the bytes are asked for', async () => {
  const text = '\x1b[2J\x9b\u202e\né';
  await api.put({ table: 't', key: text, value: text, list: 'unsafe' });
  await api.insert({ list: 'unsafe', values: [{ base64: '/0E=' }] });
  const escaped = '\\u001b[2J\\u009b\\u202e\\né';
  const [scan, json, raw, missing] = await Promise.all([
    output('table scan t'),
    output('range unsafe --json'),
    cli(['table', 'get', 't', text, '--raw']),
    cli(['table', 'get', 't', '\x9b']),
  ]);
  expect([scan, raw.stdout]).toEqual([`${escaped}\t${escaped}\n`, text]);
  expect([json.includes(escaped), JSON.parse(json).elements[0].value]).toEqual([true, text]);
  expect(missing).toMatchObject({ code: 2, stderr: expect.stringContaining('no key "\\u009b"') });
  expect(await output('pop unsafe --back')).toBe('\\xffA\n');
});

test('layout draws the real slots', async () => {
  await api.insert({ list: 'drawn', values: Array(16).fill('x'.repeat(28)) });
  const picture = await output('layout drawn --slots 3');
  expect(picture.match(/\|.*\|/g)).toEqual([
    `|${'a'.repeat(24)}${'B'.repeat(8)}|`,
    `|${'B'.repeat(16)}${'C'.repeat(16)}|`,
    `|${'C'.repeat(8)}${'·'.repeat(24)}|`,
  ]);
  expect(picture).toContain('50% straddle');
});

test('JSON Lines go out and in exactly', async () => {
  const values = ['', '\ufeffmark', 'two\r\nlines', { base64: '/wAK' }, '\0'.repeat(300_000), ' '];
  await api.createList({ list: 'odd', circular: true });
  await api.insert({ list: 'odd', values });
  await api.insert({ list: 'copy', values: ['replaced'] });
  const file = join(scratch(), 'odd.jsonl');
  await cli(['export', 'odd', file]);
  expect((await cli(['import', 'copy', file, '--replace'])).stdout).toBe(
    'imported 6 values into copy\n',
  );
  expect(await valuesOf(api, 'copy')).toEqual(values);
  expect((await cli(['export', 'odd', `${file}.txt`])).stderr).toContain(
    'element 2: it is not one line',
  );
  expect(existsSync(`${file}.txt`)).toBe(false);
  writeFileSync(file, 'mine');
  expect([(await cli(['export', 'odd', file])).code, readFileSync(file, 'utf8')]).toEqual([
    1,
    'mine',
  ]);
});

test('a failed import names the line, and leaves the list as it was', async () => {
  expect((await cli(['import', 'kept'], 'a\r\n\r\nb')).stdout).toContain(
    '2 values into kept; skipped 1 blank',
  );
  const { code, stderr } = await cli(
    ['import', 'kept', '--format', 'jsonl', '--replace'],
    `${'"x"\n'.repeat(12_000)}{"id": 1\n`,
  );
  expect([code, stderr]).toEqual([1, expect.stringContaining('error: line 12001: JSON Lines has')]);
  expect([await output('export kept'), await importLists()]).toEqual(['a\nb\n', []]);
});

test('an interrupted import leaves nothing', async () => {
  const child = launch(process.execPath, [MAIN, 'import', 'cut', '--address', server.grpc]);
  child.stdin.write('x\n'.repeat(6000));
  await until(async () => (await importLists())[0]?.length);
  expect([await end(child, 'SIGINT'), await importLists()]).toEqual([1, []]);
});

test('a gzipped CSV file fills a table and a list, and comes out again', async () => {
  const [file, copy] = ['PEOPLE.CSV.GZ', 'copy.csv.gz'].map((name) => join(scratch(), name));
  writeFileSync(file, gzipSync('People\r\nid;note\r\n7;"one\ntwo"\r\n8;=1+1\r\n'));
  expect(await output(`import staff ${file} --table people --key id`)).toBe(
    'imported 2 values into table people and list staff; skipped 1 line above the header\n',
  );
  await output(`export staff ${copy} --keys`);
  expect(String(gunzipSync(readFileSync(copy)))).toBe(`key,id,note\n7,7,"one\ntwo"\n8,8,'=1+1\n`);
});

test('a listing tells a tab from its escape, shows keys, and says where it stops', async () => {
  await api.put({ table: 'keys', key: 'k', value: '\t\\t', list: 'many' });
  await api.insert({ list: 'many', values: Array(100).fill('x') });
  const { stdout, stderr } = await pinlist(['--address', server.grpc, 'range', 'many']);
  expect(stdout).toMatch(/^\d+\t\\t\\\\t\tk\n(\d+\tx\n){99}$/);
  expect(stderr).toMatch(/^note: these are 100 of 101; --after \d+ goes on/);
});

test('an interrupted export leaves no file', async () => {
  await api.insert({ list: 'long', values: ['held back'] });
  const proxy = await startProxy(server.grpc);
  let isHeld = false;
  // The export then asks again and again, and can neither finish nor fail.
  proxy.passes = (_, chunk, client) => {
    if (!chunk.includes('held back')) return true;
    isHeld = true;
    client.destroy();
    return false;
  };
  const cwd = scratch();
  const flags = ['--address', proxy.address, '--timeout', '100s'];
  const child = launch(process.execPath, [MAIN, 'export', 'long', 'out.txt', ...flags], { cwd });
  await until(() => isHeld);
  expect(readdirSync(cwd)).toHaveLength(1);
  expect([await end(child, 'SIGINT'), readdirSync(cwd)]).toEqual([1, []]);
});

test.each([
  ['| true', 0, /^$/],
  ['>/dev/full', 1, /^error: cannot write the output: ENOSPC/],
])('an export %s ends with status %i', async (redirection, code, message) => {
  await api.insert({ list: 'wide', values: ['x'.repeat(200_000)] });
  const line = `set -o pipefail; "$@" export wide --address ${server.grpc} ${redirection}`;
  const result = await run('bash', ['-c', line, 'bash', process.execPath, MAIN]);
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
});

test('the HTTP port, given by mistake, is named as the cause', async () => {
  const { stderr } = await cli(['lists', '--address', new URL(server.http).host]);
  expect(stderr).toContain('that port does not speak gRPC');
});

async function onTerminal(line: string, cwd?: string) {
  const command = line.replace('pinlist', `'${process.execPath}' '${MAIN}'`);
  const env = { PINLIST_ADDRESS: server.grpc };
  return (await run('script', ['-qec', command, '/dev/null'], { cwd, env })).stdout;
}

test('pop and get tell a tab from its escape on a terminal, and double nothing in a pipe', async () => {
  const value = '\t\\t';
  const { element } = await api.put({ table: 'tabs', key: 'k', value });
  await api.insert({ list: 'tabs', values: Array(4).fill(value) });
  for (const verb of [
    'pop tabs',
    'pop tabs --into taken',
    `get ${element.handle}`,
    'table get tabs k',
  ]) {
    expect(await onTerminal(`pinlist ${verb}`)).toMatch(/(^|\t)\\t\\\\t\r\n$/);
    expect(await onTerminal(`pinlist ${verb} | cat`)).toMatch(/(^|\t)\\t\\t\r\n$/);
  }
});

test('on a terminal, an import has a progress bar and an export is escaped', async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, 'in.txt'), 'a\x1b[2Jb\n');
  expect(await onTerminal('pinlist import shown in.txt', cwd)).toContain('0%  0/7 bytes');
  expect(await onTerminal('pinlist export shown')).toBe('a\\u001b[2Jb\r\n');
  expect(await onTerminal('cat in.txt | pinlist import piped /dev/stdin', cwd)).not.toContain('%');
});

test('without a server there is one clear line', async () => {
  await server.stop();
  const { code, stderr } = await cli(['lists']);
  expect([code, stderr.split('\n')]).toEqual([
    5,
    [expect.stringContaining(`error: no pinlist answers at ${server.grpc}`), ''],
  ]);
});
