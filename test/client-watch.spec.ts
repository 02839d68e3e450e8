import { Client, codecs, type View } from '@pinlist/client';
import { refuses } from './support/api';
import { scratch, type Server, startServer, until, waitersAre } from './support/server';
import { firstOf, restarted, watchersAre } from './support/watch';

const flags = ['--data-dir', scratch()];
let server: Server;
let client: Client;
const valuesIn = ({ elements }: View<unknown>) => elements.map(({ value }) => value);
const nextOf = async <Step>(steps: AsyncGenerator<Step, void>) =>
  (await steps.next()).value as Step;

beforeAll(async () => {
  server = await startServer(flags);
  client = new Client({ address: server.grpc });
});
afterAll(() => client.close());

test('a list yields whole, decoded views, and a break ends the stream', async () => {
  const list = client.list('scores', codecs.json<number>());
  await list.insertAll([1, 2, 3]);
  const seen: View<number>[] = [];
  for await (const view of list.watch({ limit: 2, reverse: true })) {
    if (seen.push(view) === 2) break;
    await list.insert(4);
  }
  expect(seen.map(valuesIn)).toEqual([
    [3, 2],
    [4, 3],
  ]);
  expect(seen[1]).toMatchObject({ list: 'scores', length: 4 });
  expect(valuesIn(await firstOf(list.watch({ offset: 3, omitValues: true })))).toEqual([undefined]);
  await watchersAre(server, 0);
});

test('several lists show one moment, and an abort ends the loop without an error', async () => {
  const done = client.list('done', codecs.bytes);
  const card = await client.list('todo').insert('a');
  const stop = new AbortController();
  const steps = client.watch(['todo', done, 'idle'], { signal: stop.signal });
  const before = await nextOf(steps);
  await done.move(card);
  const after = await nextOf(steps);
  expect(before.map(valuesIn)).toEqual([['a'], [], []]);
  expect(after.map(valuesIn)).toEqual([[], [Buffer.from('a')], []]);
  expect(after[2]).toBe(before[2]);
  const waiting = steps.next();
  stop.abort();
  expect(await waiting).toEqual({ done: true, value: undefined });
  expect(await firstOf(done.watch({ signal: stop.signal }))).toBeUndefined();
  await watchersAre(server, 0);
});

test('what another try cannot cure ends the loop with its error', async () => {
  await client.list('text').insert('not JSON');
  await refuses(firstOf(client.watch([])), 'INVALID_ARGUMENT', 'at least one');
  await refuses(firstOf(client.watch('text' as never)), 'INVALID_ARGUMENT', 'array');
  await refuses(firstOf(client.watch(['text'], { limit: 10_001 })), 'TOO_LARGE', 'limit');
  await refuses(firstOf(client.list('text', codecs.json()).watch()), 'INVALID_ARGUMENT', 'JSON');
  const inBatch = client.atomic((batch) => [firstOf(batch.list('text').watch())]);
  await refuses(inBatch, 'INVALID_ARGUMENT', 'atomic');
  const other = new Client({ address: server.grpc });
  const views = other.list('text').watch();
  await views.next();
  await Promise.all([refuses(views.next(), 'CANCELLED', 'closed'), other.close()]);
  await watchersAre(server, 0);
});

test('a cursor waits for the next element, beside other calls', async () => {
  const list = client.list('log');
  await list.create();
  const cursor = await list.openCursor();
  expect(await cursor.read({ waitMs: 1 })).toEqual([]);
  const reading = cursor.read({ count: 10, waitMs: 600_000 });
  await waitersAre(server, 1);
  await list.insertAll(['a', 'b']);
  expect(await reading).toMatchObject([{ value: 'a' }, { value: 'b' }]);
});

test('it goes on after a restart, but gives up on a server that it never reached', async () => {
  const list = client.list('lasting');
  const outages: string[] = [];
  const views = list.watch({ onDisconnect: ({ code }) => outages.push(code) });
  expect((await nextOf(views)).length).toBe(0);
  await server.stop('SIGKILL');
  const late = new Client({ address: server.grpc, retry: false });
  await refuses(firstOf(late.watch(['lasting'])), 'UNREACHABLE');
  server = await restarted(server, flags);
  await list.insert('a');
  await until(async () => (await nextOf(views)).length === 1);
  expect(outages).toEqual(['UNAVAILABLE']);
  await views.return();
});
