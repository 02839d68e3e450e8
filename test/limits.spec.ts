import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { BatchResponse, decode, OPERATIONS } from '@pinlist/protocol';
import { type Api, openPipeline, overGrpc, overHttp, refuses, wire } from './support/api';
import { startCappedServer } from './support/capped-server';
import { grpcSession, hangUpAll, httpHead, httpSocket } from './support/raw';
import { metric, type Server, waitersAre } from './support/server';

const MIB = 1024 * 1024;

let server: Server;
beforeAll(async () => (server = await startCappedServer(['--durability', 'memory'])));

const many = <Item>(count: number, item: Item) => Array<Item>(count).fill(item);

describe.each(Object.entries({ HTTP: overHttp, gRPC: overGrpc }))('over %s', (_, over) => {
  let api: Api;
  beforeAll(async () => {
    api = over(server);
    await api.createList({ list: 'a' });
  });

  test.each<[string, number, string, (size: number) => Promise<unknown>]>([
    ['limit', 10_000, 'TOO_LARGE', (limit) => api.range({ list: 'a', limit })],
    ['orLists', 100, 'TOO_LARGE', (n) => api.pop({ list: 'a', orLists: many(n, 'b') })],
    ['waitMs', 3_600_000, 'INVALID_ARGUMENT', (waitMs) => api.pop({ list: 'a', count: 0, waitMs })],
    [
      'idleSeconds',
      7 * 24 * 3600,
      'INVALID_ARGUMENT',
      (idleSeconds) => api.openCursor({ list: 'a', idleSeconds }),
    ],
  ])('%s can be %d, and no more', async (field, most, reason, send) => {
    await send(most);
    await refuses(send(most + 1), reason, field);
  });

  test('too many items in all are refused', async () => {
    const ops = many(61, { insert: { list: 'a', values: many(10_000, '') } });
    await refuses(api.batch({ ops }), 'TOO_LARGE', 'all items');
  });
});

test('a batch can have 10,000 ops, and no more', async () => {
  const ops = many(10_000, { getList: { list: 'a' } });
  expect((await overHttp(server).batch({ ops })).results).toHaveLength(10_000);
  await refuses(overHttp(server).batch({ ops: [...ops, ops[0]] }), 'TOO_LARGE', 'ops');
  // Protobuf joins the repeated fields of messages that follow each other.
  const stream = openPipeline(server);
  stream.end(Buffer.concat([ops, [ops[0]]].map((ops) => wire(OPERATIONS.pipeline, { ops }))));
  const [answer] = await stream.toArray();
  expect(decode(BatchResponse, answer).error?.reason).toBe('TOO_LARGE');
});

test('a gRPC request far over the limit has its reason too', async () => {
  const values = many(6, 'x'.repeat(MIB));
  await refuses(overGrpc(server).insert({ list: 'a', values }), 'TOO_LARGE', '4 MiB');
});

test.each([
  ['a head', `GET /v1/lists?prefix=${'x'.repeat(32 * 1024)} HTTP/1.1\r\n\r\n`, 431],
  ['a body', httpHead('POST /v1/batch', 4 * MIB + 1), 413],
  [
    'a chunked body',
    `POST /v1/batch HTTP/1.1\r\nhost: localhost\r\ntransfer-encoding: chunked\r\n\r\n400001\r\n${' '.repeat(4 * MIB + 1)}`,
    413,
  ],
])('%s over its limit is refused, and its connection closed', async (_, request, status) => {
  const socket = httpSocket(server);
  socket.write(request);
  expect(await text(socket)).toMatch(new RegExp(`^HTTP/1.1 ${status}[^]*"TOO_LARGE"`));
});

test('the waiters of a namespace name 50,000 lists in all, and more once they have gone', async () => {
  const popOn = (lists: number, waitMs: number) => ({ orLists: many(lists - 1, 'other'), waitMs });
  const waitOn = (lists: number) => {
    const body = JSON.stringify(popOn(lists, 600_000));
    httpSocket(server).write(httpHead('POST /v1/lists/idle/pop', body.length) + body);
  };
  const api = overGrpc(server);
  const tryOn = (lists: number) => api.pop({ list: 'idle', ...popOn(lists, 1) });

  many(499, 100).forEach(waitOn);
  await waitersAre(server, 499);
  await refuses(tryOn(101), 'TOO_MANY', '50000 lists');
  waitOn(100);
  await waitersAre(server, 500);
  await refuses(tryOn(1), 'TOO_MANY', '50000 lists');
  hangUpAll();
  await waitersAre(server, 0);
  expect((await tryOn(101)).elements).toEqual([]);
});

test('a connection over the limit is refused on each port, while the others go on', async () => {
  const small = await startCappedServer(['--durability', 'memory', '--max-connections', '1']);
  const ask = async (socket = httpSocket(small)) => {
    socket.write(httpHead('GET /v1/lists'));
    return String(await once(socket, 'data'));
  };
  const first = httpSocket(small);
  expect(await ask(first)).toMatch(/^HTTP\/1.1 200/);
  expect(await ask()).toMatch(/^HTTP\/1.1 429[^]*retry-after: 1[^]*"TOO_MANY"/);
  expect(await ask(first)).toMatch(/^HTTP\/1.1 200/);

  const api = overGrpc(small);
  await api.listLists();
  await new Promise((resolve) => grpcSession(small).on('close', resolve));
  await api.listLists();

  for (const transport of ['transport="http"', 'transport="grpc"']) {
    expect(await metric(small, 'pinlist_requests_total', transport, 'RESOURCE_EXHAUSTED')).toBe(1);
  }
});
