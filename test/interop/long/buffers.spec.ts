import { once } from 'node:events';
import { BatchResponse, decode, OPERATIONS } from '@pinlist/protocol';
import {
  type Api,
  openPipeline,
  overGrpc,
  overHttp,
  refusalOf,
  refuses,
  wire,
} from '../../support/api';
import { startCappedServer } from '../../support/capped-server';
import { HOLDABLE_TICKS, withTicksHeld } from '../../support/preload';
import {
  framed,
  grpcSession,
  grpcStream,
  hangUpAll,
  httpHead,
  httpSocket,
} from '../../support/raw';
import { metric, type Server, until } from '../../support/server';

const BUDGET_BYTES = 32 * 1024 * 1024;
const LARGE = 'x'.repeat(1_000_000);

let server: Server;
let api: Api;

beforeAll(async () => {
  server = await startCappedServer([], HOLDABLE_TICKS);
  api = overGrpc(server);
  await api.insert({ list: 'large', values: Array(4).fill(LARGE) });
  await api.insert({ list: 'small', values: ['x'.repeat(30_000)] });
});

const held = () => metric(server, 'pinlist_buffer_bytes');
const batch = (...ops: object[]) => wire(OPERATIONS.pipeline, { ops });
const repeat = (count: number, bytes: Buffer) => Buffer.concat(Array(count).fill(bytes));

/** Each sends the bytes, and then neither reads nor hangs up. */
async function stallHttp(connections: number, bytes: string | Buffer) {
  for (let count = 0; count < connections; count++) httpSocket(server).write(bytes);
  // Connections are taken in order, so the others have had their turn when this one is answered.
  const last = httpSocket(server);
  last.write(httpHead('GET /healthz'));
  await once(last, 'data');
}

async function stallGrpc(streams: number, name: 'pipeline' | 'batch', bytes: Buffer) {
  const session = grpcSession(server);
  let isAnyCutOff = false;
  for (let count = 0; count < streams; count++) {
    grpcStream(session, name)
      .on('error', () => (isAnyCutOff = true))
      .write(bytes);
  }
  await until(async () => isAnyCutOff || (await held()) > BUDGET_BYTES);
}

const readsOverHttp = (count: number, list: string) =>
  httpHead(`GET /v1/lists/${list}/elements`).repeat(count);
const readsOverPipeline = (count: number, list: string) =>
  repeat(count, framed(batch({ range: { list } })));

const useUpBudget = () => stallGrpc(9, 'pipeline', readsOverPipeline(1, 'large'));

afterEach(async () => {
  hangUpAll();
  await until(async () => (await held()) === 0);
  await api.put({ table: 't', key: 'k', value: LARGE });
});

test.each<[string, () => Promise<void>]>([
  [
    'Pipelines that read no large answer',
    () => stallGrpc(200, 'pipeline', readsOverPipeline(9, 'large')),
  ],
  [
    'Pipelines that read no small answer',
    () => stallGrpc(300, 'pipeline', readsOverPipeline(128, 'small')),
  ],
  ['Pipelines of empty batches', () => stallGrpc(200, 'pipeline', repeat(13_000, framed(batch())))],
  [
    'Pipelines that fill their windows',
    () => stallGrpc(300, 'pipeline', readsOverPipeline(70_000, 'small')),
  ],
  ['HTTP clients that read no large answer', () => stallHttp(20, readsOverHttp(3, 'large'))],
  ['HTTP clients that read no small answer', () => stallHttp(10, readsOverHttp(1000, 'small'))],
  ['unfinished gRPC uploads', () => stallGrpc(150, 'batch', framed(Buffer.alloc(3e6), 4e6))],
  [
    'unfinished HTTP uploads',
    () => stallHttp(150, Buffer.from(httpHead('POST /v1/batch', 4e6) + LARGE.repeat(3))),
  ],
])('%s neither exhaust memory nor starve another client', async (_, stall) => {
  await stall();
  for (let round = 0; round < 5; round++) {
    await overHttp(server).range({ list: 'small' });
    expect(await held()).toBeLessThan(4 * BUDGET_BYTES);
  }
});

test('unread copies of the docs take no memory', async () => {
  const socket = httpSocket(server);
  socket.write(httpHead('GET /docs/swagger-ui.js').repeat(500));
  let bytes = 0;
  for await (const chunk of socket) if ((bytes += Buffer.byteLength(chunk)) > 100e6) break;
  expect(bytes).toBeGreaterThan(100e6);
});

test('batches of 10,000 large reads give what fits', async () => {
  const ops = Array(10_000).fill({ range: { list: 'large' } });
  const answers = await Promise.all([api, api, overHttp(server)].map((one) => one.batch({ ops })));
  for (const { results } of answers) {
    expect([results[0].range.truncated, results[9999].error.reason]).toEqual([true, 'TOO_LARGE']);
  }
});

test('small uploads that never finish do not use up the budget', async () => {
  await stallGrpc(1300, 'batch', framed(Buffer.alloc(30_000), 30_001));
  expect((await api.range({ list: 'large' })).elements).toHaveLength(4);
});

test('large requests change nothing without buffers, until the stalled are cut off', async () => {
  await withTicksHeld(server, async () => {
    await useUpBudget();
    await Promise.all(
      [api, overHttp(server)].flatMap((one) => [
        refuses(one.insert({ list: 'large', values: ['x'.repeat(50_000)] }), 'TOO_MANY'),
        refuses(one.pop({ list: 'large' }), 'TOO_MANY'),
      ]),
    );
  });
  const { length } = await until(() => api.range({ list: 'large' }).catch(() => undefined));
  expect(length).toBe(4);
});

test('without buffers, a Pipeline answers every small batch before a large one ends it', () =>
  withTicksHeld(server, async () => {
    await useUpBudget();
    const stream = openPipeline(server);
    const errors: unknown[] = [];
    stream.on('data', (bytes) => errors.push(decode(BatchResponse, bytes).error));
    for (const value of [...Array(40).fill('x'.repeat(2000)), LARGE]) {
      stream.write(batch({ insert: { list: 'piped', values: [value] } }));
    }
    expect(refusalOf((await once(stream, 'error'))[0]).reason).toBe('TOO_MANY');
    const { length } = await api.getList({ list: 'piped' });
    expect(length).toBeGreaterThan(20);
    expect(errors).toEqual(Array(length).fill(undefined));
  }));

test('without buffers, a Pipeline that sends far ahead is slowed down and loses nothing', async () => {
  await useUpBudget();
  const session = grpcSession(server);
  const windows: unknown[] = [];
  session.on('remoteSettings', ({ initialWindowSize }) => windows.push(initialWindowSize));
  const put = framed(batch({ put: { table: 't', key: 'k', value: 'x'.repeat(20_000) } }));
  const puts = () => metric(server, 'pinlist_operations_total', 'operation="put"', 'code="OK"');
  const before = await puts();
  await grpcStream(session, 'pipeline').end(repeat(150, put)).toArray();
  expect(await puts()).toBe(before + 150);
  expect(windows.slice(0, 2)).toEqual([BUDGET_BYTES / 32, 65_535]);
});

test('a connection that stays open holds nothing once it has its answers', async () => {
  const stream = openPipeline(server);
  stream.on('error', () => undefined).write(batch({ range: { list: 'large' } }));
  await once(stream, 'data');
  const socket = httpSocket(server);
  socket.write(readsOverHttp(20, 'small') + httpHead('GET /healthz'));
  let answers = '';
  socket.on('data', (chunk) => (answers += String(chunk)));
  await until(() => answers.includes('alive'));
  await until(async () => (await held()) === 0);
});
