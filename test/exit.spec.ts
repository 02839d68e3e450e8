import { once } from 'node:events';
import { connect as connectHttp2 } from 'node:http2';
import { connect } from 'node:net';
import { gzipSync } from 'node:zlib';
import { asIs, OPERATIONS } from '@pinlist/protocol';
import { grpcClient, openPipeline, overGrpc, overHttp, overPipeline } from './support/api';
import { metric, pinlist, scratch, type Server, startServer, until } from './support/server';
import { bearer, writeTokens } from './support/tokens';

const headers = bearer('admin');
const ORIGIN = 'https://app.example.com';
let server: Server & { headers: typeof headers };
beforeAll(async () => {
  const flags = ['--log-level', 'debug', '--tokens-file', writeTokens({ admin: ['admin', '*'] })];
  server = { ...(await startServer([...flags, '--allowed-origins', ORIGIN])), headers };
});

const HEAD = 'POST /v1/lists/l/insert HTTP/1.1\r\nhost: localhost\r\nauthorization: Bearer admin';

async function sendHttp(text: string, hangUpOn?: RegExp) {
  const socket = connect(Number(new URL(server.http).port), '127.0.0.1').on('error', () => null);
  socket.on('data', (data) =>
    hangUpOn?.test(String(data)) ? socket.resetAndDestroy() : socket.end(),
  );
  socket.write(text);
  await once(socket, 'close');
}

type GrpcName = 'insert' | 'pipeline';

async function sendGrpc(name: GrpcName, bytes: Buffer, more: object, hangsUp = false) {
  const session = connectHttp2(`http://${server.grpc}`);
  const stream = session.request({
    ':method': 'POST',
    ':path': OPERATIONS[name].path,
    'content-type': 'application/grpc',
    te: 'trailers',
    ...headers,
    ...more,
  });
  const answered = new Promise((resolve) => stream.once('response', resolve));
  await new Promise((resolve) => stream.on('error', () => null).write(bytes, resolve));
  if (hangsUp) await new Promise((resolve) => session.ping(resolve));
  else await answered;
  session.destroy();
}

/** Announces a message of that size, and sends only its first byte. */
function sendGrpcStart(name: GrpcName, bytes: number, hangsUp: boolean, more = {}) {
  const start = Buffer.alloc(6);
  start.writeUInt32BE(bytes, 1);
  return sendGrpc(name, start, more, hangsUp);
}

function sendCompressed(name: GrpcName, encoding: string, message: Buffer) {
  const prefix = Buffer.from([1, 0, 0, 0, 0]);
  prefix.writeUInt32BE(message.length, 1);
  return sendGrpc(name, Buffer.concat([prefix, message]), { 'grpc-encoding': encoding });
}

type Case = [what: string, operation: string, reason: string | undefined, () => Promise<unknown>];

/** grpc-js ends most of these itself, and tells no handler why. */
const badMessages = (name: GrpcName): Case[] => [
  [`${name}: too large a message`, name, 'TOO_LARGE', () => sendGrpcStart(name, 2 ** 30, false)],
  [`${name}: a message that is cut off`, name, 'CANCELLED', () => sendGrpcStart(name, 100, true)],
  [
    `${name}: a message that misses its deadline`,
    name,
    'DEADLINE_EXCEEDED',
    () => sendGrpcStart(name, 100, false, { 'grpc-timeout': '1m' }),
  ],
  [
    `${name}: a malformed deadline`,
    name,
    'INVALID_ARGUMENT',
    () => sendGrpcStart(name, 100, false, { 'grpc-timeout': 'soon' }),
  ],
  [
    `${name}: a message that unpacks to too much`,
    name,
    'TOO_LARGE',
    () => sendCompressed(name, 'gzip', gzipSync(Buffer.alloc(6_000_000))),
  ],
  [
    `${name}: a message that is not gzip`,
    name,
    'INVALID_ARGUMENT',
    () => sendCompressed(name, 'gzip', Buffer.from('plain')),
  ],
  [
    `${name}: an unknown compression`,
    name,
    'INVALID_ARGUMENT',
    () => sendCompressed(name, 'zstd', Buffer.from('plain')),
  ],
];

const backup = (token: string) =>
  pinlist(['backup', `${scratch()}/b`, '-n', 'default', '--address', server.grpc], {
    env: { PINLIST_TOKEN: token },
  });

test.each<Case>([
  ['a served call', 'listLists', undefined, () => overHttp(server, headers).listLists()],
  ['a call with a bad token', 'listTables', 'UNAUTHENTICATED', () => overGrpc(server).listTables()],
  [
    'a Pipeline with a bad token',
    'pipeline',
    'UNAUTHENTICATED',
    () => once(openPipeline(server).resume(), 'error'),
  ],
  [
    'a body that is too large',
    'insert',
    'TOO_LARGE',
    () => sendHttp(`${HEAD}\r\ncontent-length: 5000000\r\n\r\n`),
  ],
  [
    'a body that is cut off',
    'insert',
    'CANCELLED',
    () => sendHttp(`${HEAD}\r\nexpect: 100-continue\r\ncontent-length: 9\r\n\r\n`, /100/),
  ],
  [
    'a malformed body',
    'insert',
    'INVALID_ARGUMENT',
    () => sendHttp(`${HEAD}\r\ntransfer-encoding: chunked\r\n\r\nno\r\n`),
  ],
  ['bytes that are not HTTP', 'other', 'INVALID_ARGUMENT', () => sendHttp('nonsense\r\n\r\n')],
  [
    'a path that is not UTF-8',
    'other',
    'INVALID_ARGUMENT',
    () => fetch(`${server.http}/v1/lists/%ff`),
  ],
  [
    'a request without a host',
    'listLists',
    'INVALID_ARGUMENT',
    () => sendHttp('GET /v1/lists HTTP/1.1\r\n\r\n'),
  ],
  [
    'an unknown expectation',
    'insert',
    'INVALID_ARGUMENT',
    () => sendHttp(`${HEAD}\r\nexpect: more\r\n\r\n`),
  ],
  [
    'a head that is too large',
    'other',
    'TOO_LARGE',
    () => sendHttp(`${HEAD}\r\nx: ${'x'.repeat(1e6)}`),
  ],
  [
    'an unknown gRPC method',
    'other',
    'ROUTE_NOT_FOUND',
    () =>
      new Promise((resolve) =>
        grpcClient(server).makeUnaryRequest(
          '/no.Such/Method',
          asIs,
          asIs,
          Buffer.alloc(0),
          resolve,
        ),
      ),
  ],
  ['a path without a route', 'other', 'ROUTE_NOT_FOUND', () => fetch(`${server.http}/v2`)],
  ['a scrape without a token', 'other', 'UNAUTHENTICATED', () => fetch(`${server.http}/metrics`)],
  ...badMessages('insert'),
  ...badMessages('pipeline'),
  [
    'a Pipeline that is cancelled after its batch',
    'pipeline',
    undefined,
    async () => {
      const stream = openPipeline(server, headers);
      await overPipeline(server, headers, stream).listLists();
      stream.cancel();
    },
  ],
  [
    'a CORS preflight',
    'other',
    undefined,
    () =>
      fetch(`${server.http}/v1/lists`, {
        method: 'OPTIONS',
        headers: { origin: ORIGIN, 'access-control-request-method': 'GET' },
      }),
  ],
  ['a Backup', 'backup', undefined, () => backup('admin')],
  ['a Backup with a bad token', 'backup', 'UNAUTHENTICATED', () => backup('invented')],
])('%s reaches the metrics and the log, once', async (_, operation, reason, send) => {
  const before = await metric(server, 'pinlist_requests_total');
  const logged = server.logs.length;
  await send().catch(() => undefined);
  await until(() => server.logs.length > logged);
  // A second report of the same request would come before this one's.
  await overHttp(server, headers).listClasses();
  await until(() => server.logs.at(-1).operation === 'listClasses');
  expect(server.logs.slice(logged, -1).map((line) => [line.operation, line.reason])).toEqual([
    [operation, reason],
  ]);
  expect(await metric(server, 'pinlist_requests_total')).toBe(before + 2);
});

test('the log names ops that failed inside a batch that succeeded', async () => {
  const ops = [{ listLists: {} }, { rotate: { list: 'none' } }, { rotate: { list: 'none' } }];
  await overPipeline(server, headers).batch({ ops });
  const line = await until(() => server.logs.find(({ failed_ops }) => failed_ops));
  expect(line).toMatchObject({ ops: 3, failed_ops: 2, op_reason: 'LIST_NOT_FOUND' });
});
