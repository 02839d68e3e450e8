import { Client, type ClientOptions } from '@pinlist/client';
import { overHttp, refuses, valuesOf } from './support/api';
import { startProxy } from './support/proxy';
import { metric, scratch, startServer, until } from './support/server';
import { makeCertificate, writeTokens } from './support/tokens';

const clients: Client[] = [];
const connect = (options: ClientOptions) => clients[clients.push(new Client(options)) - 1];
afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

test('writes whose answers are lost are retried, and have one effect each', async () => {
  const flags = ['--data-dir', scratch()];
  let server = await startServer(flags);
  const proxy = await startProxy(server.grpc);
  const list = connect({ address: proxy.address, timeoutMs: 100_000 }).list('l');
  await list.insert('first');
  const waiting = connect({ address: proxy.address }).list('w').pop({ waitMs: 60_000 });
  await until(() => metric(server, 'pinlist_waiters'));

  proxy.passes = (isAnswer) => !isAnswer;
  const values = Array.from({ length: 300 }, (_, n) => `${n}`);
  const calls = Promise.all([list.pop(), ...values.map((value) => list.insert(value))]);
  await overHttp(server).insert({ list: 'w', values: ['a', 'b'] });
  await until(async () => (await valuesOf(overHttp(server), 'l')).at(-1) === '299');
  await server.stop('SIGKILL');
  server = await startServer(flags);
  Object.assign(proxy, { target: server.grpc, passes: () => true });

  const [popped, ...handles] = await calls;
  const { elements } = await list.range({ limit: 1000 });
  expect([popped?.value, elements.map(({ value }) => value)]).toEqual(['first', values]);
  expect(elements.map(({ handle }) => handle)).toEqual(handles);
  expect([(await waiting)?.value, await valuesOf(overHttp(server), 'w')]).toEqual(['a', ['b']]);
});

test('timeouts, aborts, dead addresses and closing each end a call with one clear error', async () => {
  const server = await startServer(['--durability', 'memory']);
  const dead = Object.assign(await startProxy(server.grpc), { isDown: true });
  // On a busy machine, the time can run out before the first attempt has failed.
  const hasty = connect({ address: dead.address, timeoutMs: 200 }).list('l');
  const failure = () =>
    hasty.info().catch((error) => error.reason !== 'DEADLINE_EXCEEDED' && error);
  expect(await until(failure)).toMatchObject({
    reason: 'UNREACHABLE',
    message: expect.stringContaining(dead.address),
  });
  await refuses(connect({ address: dead.address, retry: false }).namespaces(), 'UNREACHABLE');
  expect(() => new Client({ address: 'http://localhost:7470' })).toThrow('host:port');
  const client = connect({ address: [dead.address, dead.address, server.grpc] });
  const list = client.list('l');
  await list.insert('a');

  server.child.kill('SIGSTOP');
  const patient = list.info();
  await Promise.all([
    refuses(list.info({ timeoutMs: 50 }), 'DEADLINE_EXCEEDED', '50 ms'),
    refuses(list.info({ signal: AbortSignal.timeout(50) }), 'CANCELLED'),
  ]);
  server.child.kill('SIGCONT');
  expect((await patient).length).toBe(1);

  const [waiting, last] = [
    refuses(client.list('w').pop({ waitMs: 60_000 }), 'CANCELLED', 'closed'),
    list.insert('b'),
  ];
  await client.close();
  await Promise.all([waiting, last, refuses(list.info(), 'CANCELLED', 'closed')]);
  expect(await valuesOf(overHttp(server), 'l')).toEqual(['a', 'b']);
});

test('TLS, tokens and namespaces', async () => {
  const { ca, flags } = await makeCertificate();
  const tokens = writeTokens({ root: ['admin', '*'], reader: ['read', 'a'] });
  const server = await startServer([...flags, '--tokens-file', tokens]);
  const options = {
    address: server.grpc.replace('127.0.0.1', 'localhost'),
    tls: { ca },
    namespace: 'a',
  };
  const root = connect({ ...options, token: 'root' });
  await root.createNamespace('a', { maxMemoryBytes: 9_000_000n });
  await root.list('l').insert('x');
  const list = connect({ ...options, token: 'reader' }).list('l');
  const [info] = await Promise.all([list.info(), refuses(list.pop(), 'PERMISSION_DENIED')]);
  expect(info.length).toBe(1);
  await refuses(connect(options).list('l').info(), 'UNAUTHENTICATED');
  await refuses(
    connect({ ...options, tls: true, retry: false })
      .list('l')
      .info(),
    'UNREACHABLE',
    'certificate',
  );
  await root.deleteNamespace('a');
  expect(await root.namespaces()).toMatchObject([{ name: 'default' }]);
});
