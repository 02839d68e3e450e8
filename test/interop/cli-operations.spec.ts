import { once } from 'node:events';
import { join } from 'node:path';
import { ALL_OPERATIONS, type RpcName } from '@pinlist/protocol';
import { type Api, overHttp, valuesOf } from '../support/api';
import {
  launch,
  MAIN,
  metric,
  pinlist,
  scratch,
  type Server,
  startServer,
  until,
} from '../support/server';

/**
 * A command for each operation, and what it prints. They run in this order, on one server.
 * A word in braces stands for the first number that the command of that operation printed.
 */
const COMMANDS: Record<RpcName, [line: string, output: RegExp]> = {
  createList: ['create l --layout aligned', /^l\t0\taligned\n$/],
  updateList: ['rules l --max-length 9 --max-attempts 3', /max-length\t9\n[^]*max-attempts\t3\n/],
  insert: ['insert l a b c --ttl 1d', /^(\d+\n){3}$/],
  put: ['table put t k d --list l', /^\d+\n$/],
  getList: ['length l', /^4\n$/],
  listLists: ['lists', /^l\t4\taligned\n$/],
  getLayout: ['layout l', /bytes per element/],
  pop: ['pop l --into w --lease 1h', /^\d+\t\d+\ta\n$/],
  renew: ['renew {pop} 2h', /^$/],
  requeue: ['requeue {pop} --delay 1h --error busy', /^l:delayed\n$/],
  expire: ['expire {pop} never', /^$/],
  getElement: [
    'get {pop}',
    /^a\nl:delayed\t0\ndue in\t3\d{3}[\d.]*s\nattempts\t1\nlast error\tbusy\n$/,
  ],
  move: ['move l {pop} --front', /^$/],
  update: ['update {pop} A', /^\d+\n$/],
  exchange: ['exchange l {pop} {put}', /^$/],
  rotate: ['rotate l --by -1', /^$/],
  range: ['range l', /^\d+\tA\n\d+\td\tk\n\d+\tb\n\d+\tc\n$/],
  watch: ['watch l none --limit 1 --count 1', /^l: 1 of 4 elements\n\d+\tA\nnone: 0 elements\n\n$/],
  openCursor: ['cursor open l --back', /^\d+\n$/],
  readCursor: ['cursor read {openCursor} --reverse --wait 1m', /^\d+\tc\n$/],
  seekCursor: ['cursor seek {openCursor} --index 1', /^1\n$/],
  closeCursor: ['cursor close {openCursor}', /^$/],
  splice: ['splice w l --start -2', /^2\n$/],
  swap: ['swap l w', /^$/],
  remove: ['remove w {put}', /^$/],
  deleteElement: ['discard {pop}', /^$/],
  clear: ['clear l --stop 1', /^1\n$/],
  deleteList: ['delete l', /^1\n$/],
  createTable: ['table create u --layout split', /^u\t0\tsplit\n$/],
  getTable: ['table size t', /^1\n$/],
  listTables: ['table list', /^t\t1\tpacked\nu\t0\tsplit\n$/],
  scanTable: ['table scan t', /^k\td\n$/],
  deleteTable: ['table delete t', /^1\n$/],
  createClass: ['class create job state owner', /^job\tdoubly\tstate\towner\n$/],
  getClass: ['class get job', /^job\tdoubly\tstate\towner\n$/],
  listClasses: ['class list j', /^job\tdoubly\tstate\towner\n$/],
  batch: ['batch', /^\{"insert":\{"handles":\["\d+"\],"length":1\}\}\n$/],
  pipeline: ['pop b', /^x\n$/],
  createNamespace: ['namespace create n --max-memory 64MiB', /^n\t.* used\tquota 64 MiB\n$/],
  getNamespace: ['namespace get n', /^n\t.* used\tquota 64 MiB\n$/],
  listNamespaces: ['namespace list', /^default\t\d+\tno quota\nn\t\d+\t67108864\n$/],
  backup: ['backup {file} -n n', /^wrote n to /],
  deleteNamespace: ['namespace delete n', /^$/],
  getCluster: ['cluster', /no part of a cluster/],
  getCaller: ['whoami', /^role\tadmin\nnamespaces\t\*\n$/],
  getActivity: ['top --json', /"operation":"insert"/],
  listSlowRequests: ['slow --json', /"thresholdMs"/],
};
const BATCH = '{"ops": [{"insert": {"list": "b", "values": ["x"]}}]}';

let server: Server;
let api: Api;
beforeAll(async () => {
  server = await startServer();
  api = overHttp(server);
});

const cli = (line: string, input?: string) =>
  pinlist(line.split(' '), { env: { PINLIST_ADDRESS: server.grpc }, input });

test('each operation has a command, which the server counts as that operation', async () => {
  expect(Object.keys(COMMANDS).sort()).toEqual(ALL_OPERATIONS.map(({ name }) => name).sort());
  const words: Record<string, string | undefined> = { file: join(scratch(), 'n.backup') };
  for (const [name, [template, output]] of Object.entries(COMMANDS)) {
    const calls = async () =>
      (await metric(server, 'pinlist_requests_total', `operation="${name}"`)) +
      (await metric(server, 'pinlist_operations_total', `operation="${name}"`));
    const before = await calls();
    const line = template.replace(/\{(\w+)\}/g, (_, word) => words[word]!);
    const { code, stdout, stderr } = await cli(line, BATCH);
    expect({ line, code, stdout, stderr }).toMatchObject({
      code: 0,
      stdout: expect.stringMatching(output),
    });
    words[name] = /\d+/.exec(stdout)?.[0];
    // A stream is counted when the server has seen its end.
    await until(async () => (await calls()) > before, 30_000).catch(() => {
      throw new Error(`pinlist ${line} did not call ${name}`);
    });
  }
});

test('retry takes the dead jobs that fit the cap, and says how many remain', async () => {
  await api.updateList({ list: 'mail', maxLength: 3, deadList: 'failed' });
  await api.insert({ list: 'mail', values: ['a'] });
  expect((await cli('retry mail')).stdout).toBe('retried 0; 0 left on failed\n');
  await api.insert({ list: 'failed', values: ['b', 'c', 'd'] });
  expect((await cli('retry mail')).stdout).toBe('retried 2; 1 left on failed\n');
  expect(JSON.parse((await cli('retry mail --json')).stdout)).toMatchObject({
    retried: 0,
    remaining: 1,
  });
  expect(await valuesOf(api, 'mail')).toEqual(['a', 'b', 'c']);
});

test('a pause holds jobs back, and a change of one rule leaves the others', async () => {
  await api.updateList({ list: 'held', overflow: 'dropFront', deleteDropped: true });
  await api.insert({ list: 'held', values: ['a'] });
  await cli('pause held');
  expect((await cli('rules held --max-length 1')).stdout).toBe(
    'max-length\t1\noverflow\tdropFront\ndelete-dropped\ttrue\npaused\ttrue\n',
  );
  expect((await cli('pop held')).code).toBe(2);
  await cli('resume held');
  expect((await cli('insert held b')).stderr).toBe("note: the list's rules dropped 1 element\n");
  expect((await cli('pop held')).stdout).toBe('b\n');
});

test('watch prints a state after a change, and ends quietly at Ctrl-C', async () => {
  const child = launch(process.execPath, [MAIN, '--json', '--address', server.grpc, 'watch', 'v']);
  let output = '';
  child.stdout.on('data', (chunk) => (output += String(chunk)));
  await until(() => output.includes('"length":0'));
  await api.insert({ list: 'v', values: [{ base64: '/w==' }] });
  await until(() => output.endsWith('}]}]}\n'));
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(JSON.parse(output.trimEnd().split('\n').at(-1)!)).toMatchObject({
    views: [{ list: 'v', length: 1, elements: [{ value: { base64: '/w==' } }] }],
  });
});

test('a batch ends as its first failed op', async () => {
  expect(await cli('batch', '{"ops": [{"getList": {"list": "none"}}]}')).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: op 0: /),
  });
});

test('a global flag counts before the verb, unless the verb has its own or takes none', async () => {
  await api.createNamespace({ name: 'own' });
  expect((await cli('-n none table -n own put t k v')).code).toBe(0);
  expect((await cli('-n none table get t k -n own')).stdout).toBe('v\n');
  expect((await cli('--token secret verify')).stderr).toBe('error: verify takes no --token\n');
});
