import { once } from 'node:events';
import { join } from 'node:path';
import { asIs, BatchResponse, decode, OPERATIONS } from '@pinlist/protocol';
import { grpcClient, openPipeline, overGrpc, refusalOf, wire } from './support/api';
import { watchHealth } from './support/health';
import { framed, grpcSession, grpcStream } from './support/raw';
import { startProxy } from './support/proxy';
import { metric, ROOT, run, type Server, startServer, until, waitersAre } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer()));

const batch = (...ops: object[]) => wire(OPERATIONS.pipeline, { ops });

function bufCurl(method: string, body: object) {
  const flags = ['--protocol', 'grpc', '--http2-prior-knowledge', '-d', JSON.stringify(body)];
  return run(join(ROOT, 'node_modules/.bin/buf'), [
    'curl',
    ...flags,
    `http://${server.grpc}/${method}`,
  ]);
}

test('buf curl calls by reflection, and reads the error details', async () => {
  const inserted = await bufCurl('pinlist.v1.Pinlist/Insert', {
    list: 'buf',
    values: ['YQ=='],
    at: { index: 0 },
  });
  expect(JSON.parse(inserted.stdout)).toEqual({
    handles: [expect.stringMatching(/^\d+$/)],
    length: 1,
  });
  const { stderr } = await bufCurl('pinlist.v1.Pinlist/GetList', { list: 'missing' });
  expect(JSON.parse(stderr)).toMatchObject({
    code: 'not_found',
    details: [{ type: 'google.rpc.ErrorInfo' }],
  });
  expect(JSON.parse((await bufCurl('grpc.health.v1.Health/Check', {})).stdout)).toEqual({
    status: 'SERVING',
  });
});

test.each([
  [Buffer.from([10, 5, 97]), 'INVALID_ARGUMENT', 'cut short'],
  [Buffer.from([10, 1, 0xff]), 'INVALID_ARGUMENT', 'list is not valid UTF-8'],
  [Buffer.alloc(4 * 1024 * 1024 + 1), 'TOO_LARGE', '4 MiB'],
])('a malformed message (%#) is refused by name', async (bytes, reason, detail) => {
  const error = await new Promise((resolve) =>
    grpcClient(server).makeUnaryRequest(OPERATIONS.getList.path, asIs, asIs, bytes, resolve),
  );
  expect(refusalOf(error)).toMatchObject({ reason, message: expect.stringContaining(detail) });
});

test('a pipeline answers in order, goes on after a bad batch, and ends with the client', async () => {
  const stream = openPipeline(server);
  const insert = batch({ insert: { list: 'ordered', values: ['x'] } });
  for (let n = 0; n < 1000; n++) stream.write(n === 500 ? Buffer.from([10, 9]) : insert);
  const answers = (await stream.end().toArray()).map((bytes) => decode(BatchResponse, bytes));
  expect(answers.splice(500, 1)[0].error?.code).toBe('INVALID_ARGUMENT');
  expect(answers.map(({ results }: any) => results[0].value.length)).toEqual(
    answers.map((_, n) => n + 1),
  );
});

test('a pipeline runs no further ahead than its client reads', async () => {
  const api = overGrpc(server);
  await api.insert({ list: 'large', values: ['x'.repeat(1_000_000)] });
  const stream = openPipeline(server);
  for (let n = 0; n < 200; n++) stream.write(batch({ range: { list: 'large' } }));
  const ran = () => metric(server, 'pinlist_operations_total', 'operation="range"');
  await until(async () => (await ran()) >= 5);
  for (let n = 0; n < 200; n++) await api.getList({ list: 'large' });
  expect(await ran()).toBeLessThan(50);
  expect(await stream.end().reduce((count: number) => count + 1, 0)).toBe(200);
});

/** Resolves to the call's status and its answer. */
async function waitingPop(timeout: string) {
  const stream = grpcStream(grpcSession(server), 'pop', { 'grpc-timeout': timeout });
  let status: unknown;
  for (const event of ['response', 'trailers']) {
    stream.on(event, (headers) => (status = headers['grpc-status']));
  }
  stream.end(framed(wire(OPERATIONS.pop, { list: 'far', waitMs: 60_000 })));
  const answer = String(Buffer.concat(await stream.toArray()));
  return [status, answer];
}

// Just under and over 2^31 ms, further on in each unit, and the most that the header can say.
test.each(['2147483S', '2147484S', '43200M', '1000H', '99999999H'])(
  'a Pop with a timeout of %s waits for its job',
  async (timeout) => {
    const popped = waitingPop(timeout);
    await Promise.race([waitersAre(server, 1), popped]);
    await overGrpc(server).insert({ list: 'far', values: ['the job'] });
    expect(await popped).toEqual(['0', expect.stringContaining('the job')]);
  },
);

test('a near deadline still ends a wait', async () => {
  expect(await waitingPop('20m')).toEqual(['4', '']);
});

test('3 MiB arrive without a single round trip', async () => {
  const proxy = await startProxy((await startServer(['--max-memory', '512MiB'])).grpc);
  const session = grpcSession({ ...server, grpc: proxy.address });
  await once(session, 'remoteSettings');
  await new Promise((resolve) => session.ping(resolve));
  let arrived = 0;
  proxy.passes = (isAnswer, { length }) => !isAnswer && (arrived += length) > 0;
  const values = Array(3).fill('x'.repeat(2 ** 20));
  grpcStream(session, 'pipeline').write(framed(batch({ insert: { list: 'wide', values } })));
  await until(() => arrived > 3 * 2 ** 20);
});

test('SIGTERM ends an open pipeline with SHUTTING_DOWN, and a health watch with NOT_SERVING', async () => {
  const { seen, ended } = watchHealth(server);
  await until(() => seen.length > 0);
  const stream = openPipeline(server);
  stream.write(batch());
  await once(stream, 'data');
  const failed = once(stream, 'error');
  expect(await server.stop()).toBe(0);
  expect(refusalOf((await failed)[0]).reason).toBe('SHUTTING_DOWN');
  expect([await ended, seen]).toEqual([0, ['SERVING', 'NOT_SERVING']]);
});
