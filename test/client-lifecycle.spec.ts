import { getEventListeners } from 'node:events';
import { Client, type ClientOptions, PinlistError } from '@pinlist/client';
import { refuses } from './support/api';
import { startProxy } from './support/proxy';
import { ROOT, run, type Server, startServer, until } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer(['--durability', 'memory'])));

const clients: Client[] = [];
const connect = (options?: ClientOptions) =>
  clients[clients.push(new Client({ address: server.grpc, ...options })) - 1];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

test('closing ends a loop that keeps the client busy', async () => {
  const client = connect();
  await client.list('busy').insert('first');
  const loop = async () => {
    for (let count = 0; count < 100; count++) await client.list('busy').insert('x');
  };
  await Promise.all([refuses(loop(), 'CANCELLED', 'closed'), client.close()]);
  expect((await connect().list('busy').info()).length).toBe(2);
});

test('closing lets a call on a namespace finish, and refuses the next', async () => {
  const client = connect();
  const [made] = await Promise.all([
    client.createNamespace('late'),
    client.close(),
    refuses(client.createNamespace('later'), 'CANCELLED', 'closed'),
    refuses(
      client.atomic((batch) => [batch.list('later').insert('x')]),
      'CANCELLED',
      'closed',
    ),
  ]);
  expect(made.name).toBe('late');
});

test('a bad argument to a call on a namespace is a PinlistError', async () => {
  await expect(connect().namespaces({ idempotencyKey: '\n' })).rejects.toThrow(PinlistError);
});

test('many calls put one listener on their signal, and none stays', async () => {
  const stop = new AbortController();
  const { signal } = stop;
  const client = connect();
  const inserts = Array.from({ length: 2000 }, () => client.list('many').insert('x', { signal }));
  const waits = Array.from({ length: 12 }, () =>
    refuses(client.list('empty').pop({ waitMs: 60_000, signal }), 'CANCELLED', 'aborted'),
  );
  const listeners = getEventListeners(signal, 'abort').length;
  await Promise.all(inserts);
  stop.abort();
  await Promise.all(waits);
  expect([listeners, getEventListeners(signal, 'abort').length]).toEqual([1, 0]);
});

test('a client that only pops with a wait does not hoard its keys', async () => {
  await connect().list('fed').insertAll(Array(100).fill('x'));
  const client = connect();
  // Long enough for the Pipeline's idle timer, which forgets keys too, to run out.
  await client.list('empty').pop({ waitMs: 300 });
  for (let count = 0; count < 100; count++) await client.list('fed').pop({ waitMs: 1000 });
  expect(client.connection.spentKeys.length).toBeLessThan(20);
});

test('a wait that is cut late ends empty, not with the error of the cut', async () => {
  const proxy = await startProxy(server.grpc);
  const list = connect({ address: proxy.address, timeoutMs: 60_000 }).list('empty');
  await list.pop({ waitMs: 1 });
  let isLost = false;
  proxy.passes = (isAnswer) => !isAnswer || !(isLost = true);
  const waiting = list.pop({ waitMs: 50 });
  await until(() => isLost);
  const now = Date.now.bind(Date);
  const late = jest.spyOn(Date, 'now').mockImplementation(() => now() + 60_050);
  proxy.cut();
  proxy.passes = () => true;
  expect(await waiting.finally(() => late.mockRestore())).toBeUndefined();
});

test('a handshake that gets no answer is given up', async () => {
  const hung = Object.assign(await startProxy(server.grpc), { passes: () => false });
  const first = jest.spyOn(Math, 'random').mockReturnValue(0);
  const [two, hasty] = [{}, { timeoutMs: 500 }].map((options) =>
    connect({ address: [hung.address, server.grpc], ...options }).list('hung'),
  );
  first.mockRestore();
  await Promise.all([
    two.insert('x'),
    until(() => hasty.create().catch(() => undefined)),
    refuses(
      connect({ address: hung.address, retry: false }).namespaces(),
      'UNREACHABLE',
      'took too long',
    ),
  ]);
  expect((await two.info()).length).toBe(1);
});

test('a client that is left open lets the process end', async () => {
  const script = `
    const { Client } = require('pinlist/client');
    new Client({ address: '${server.grpc}' }).list('left').insert('x').then(() => console.log('done'));`;
  const result = await run(process.execPath, ['-e', script], { cwd: ROOT });
  expect(result).toMatchObject({ code: 0, stdout: 'done\n', stderr: '' });
});

test('an element survives JSON, and its handle works as text', async () => {
  const list = connect().list('json');
  await list.insertAll(['a', 'b']);
  const [first] = (await list.range()).elements;
  const copy = JSON.parse(JSON.stringify(first));
  expect(copy).toEqual({ value: 'a', handle: `${first.handle}`, version: `${first.version}` });
  await list.move(copy.handle);
  await refuses(list.move('a' as never), 'INVALID_ARGUMENT');
  await refuses(list.move(7 as never), 'INVALID_ARGUMENT', 'bigint');
  const claimed = await list.pop({ into: 'json:working', leaseMs: 600_000, countAttempts: true });
  const job = JSON.parse(JSON.stringify(claimed));
  expect([job.value, await connect().list('json:working').ack(job)]).toEqual(['b', 0]);
});

test('a dead proxy is named as the cause', async () => {
  const { address } = Object.assign(await startProxy(server.grpc), { isDown: true });
  const script = `
    const { Client } = require('pinlist/client');
    new Client({ address: '${server.grpc}', retry: false }).namespaces().catch(console.log);`;
  const unset = { grpc_proxy: '', https_proxy: '', no_grpc_proxy: '', no_proxy: '' };
  const env = { ...unset, http_proxy: `http://${address}` };
  const { stdout } = await run(process.execPath, ['-e', script], { cwd: ROOT, env });
  expect(stdout).toContain('http_proxy did not connect');
});
