import { Client } from '@pinlist/client';
import { overHttp, refuses, valuesOf } from './support/api';
import { metric, type Server, startServer, until } from './support/server';
import { inSpan } from './support/traced-app';
import { startReceiver } from './support/traces';

let receiver: Awaited<ReturnType<typeof startReceiver>>;
let server: Server;
let client: Client;

beforeAll(async () => {
  receiver = await startReceiver();
  server = await startServer(['--durability', 'memory'], { env: receiver.env });
  client = new Client({ address: server.grpc });
});
afterAll(() => client.close());

const spanOn = (list: string) => until(() => receiver.spansOn(list)[0]);
const insert = (list: string) => client.list(list).insert('x');

test.each<[string, (list: string) => Promise<unknown>]>([
  ['pipelined', insert],
  ['atomic', (list) => client.atomic((batch) => [batch.list(list).insert('x')])],
  ['unary', (list) => client.list(list).pop({ waitMs: 1 })],
])('the app’s span is the parent of the server’s: %s', async (list, call) => {
  const { child } = await inSpan(() => call(list));
  expect(await spanOn(list)).toMatchObject(child);
});

test('calls of one turn each keep their own parent, or none', async () => {
  const [a, , b] = await Promise.all([
    inSpan(() => insert('a')),
    insert('untraced'),
    inSpan(() => insert('b')),
    inSpan(() => insert('unsampled'), false),
    insert('last'),
  ]);
  expect([await spanOn('a'), await spanOn('b')]).toMatchObject([a.child, b.child]);
  expect((await spanOn('untraced')).parentSpanId).toBeUndefined();
  await spanOn('last');
  expect(receiver.spansOn('unsampled')).toEqual([]);
});

test('calls under one span share a batch, and so do those of unsampled traces', async () => {
  const insertThrice = (list: string) => Promise.all([list, list, list].map(insert));
  const batches = () =>
    metric(server, 'pinlist_request_duration_seconds_count', 'operation="pipeline"');
  const before = await batches();
  await Promise.all(Array.from({ length: 40 }, () => inSpan(() => insertThrice('quiet'), false)));
  // The client may also have sent a few batches that only forget keys.
  expect((await batches()) - before).toBeLessThan(10);

  await inSpan(() => Promise.all([insert('first'), insert('second')]));
  await insert('after');
  await spanOn('after');
  const counts = ['quiet', 'first', 'second'].map((list) => receiver.spansOn(list).length);
  expect(counts).toEqual([0, 1, 0]);
});

test('an op that is sent again alone keeps its parent', async () => {
  const tooLarge = () => client.list('huge').insert('x'.repeat(2 ** 22));
  const { child } = await inSpan(() =>
    Promise.all([insert('alone'), refuses(tooLarge(), 'TOO_LARGE')]),
  );
  expect(await spanOn('alone')).toMatchObject(child);
});

test('a repeat under another trace is the same request', async () => {
  const once = () => client.list('once').insert('x', { idempotencyKey: 'k' });
  expect((await inSpan(once)).result).toBe((await inSpan(once)).result);
  expect(await valuesOf(overHttp(server), 'once')).toEqual(['x']);
});
