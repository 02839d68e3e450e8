import { Readable } from 'node:stream';
import { Client, codecs, PinlistError } from '@pinlist/client';
import { refuses } from './support/api';
import { metric, ROOT, run, type Server, startServer, until, waitersAre } from './support/server';
import { renewOften } from './support/workers';

let server: Server;
let client: Client;
let names = 0;
const freshList = () => client.list(`list-${names++}`);
const valuesOf = (elements: AsyncIterable<{ value: unknown }>) =>
  Readable.from(elements)
    .map(({ value }) => value)
    .toArray();

beforeAll(async () => {
  server = await startServer();
  client = new Client({ address: server.grpc });
});
afterAll(() => client.close());

test('each list call does what it says', async () => {
  const [list, other] = [freshList(), freshList()];
  expect(await list.create({ layout: 'aligned' })).toMatchObject({ layout: 'aligned', length: 0 });
  const [a, , c] = await list.insertAll(['a', 'b', 'c']);
  const d = await list.insert('d', { at: { before: c } });
  await list.move(a, { to: { after: d } });
  await list.exchange(a, c);
  await list.rotate(-1);
  expect(await valuesOf(list)).toEqual(['a', 'b', 'd', 'c']);
  expect(await client.elements().placesOf(d)).toEqual([
    { list: list.name, link: 'main', index: 2 },
  ]);
  expect(await other.splice(list.name, { start: { index: 1 } })).toBe(3);
  await list.swap(other.name);
  const updated = await client.elements().update(d, 'D');
  expect(await client.elements().get(d)).toEqual(updated);
  await refuses(list.remove({ handle: d, ifVersion: updated.version + 1n }), 'VERSION_MISMATCH');
  expect(await list.range({ reverse: true, limit: 2 })).toMatchObject({
    length: 3,
    elements: [{ value: 'c' }, { value: 'D' }],
  });
  expect([await list.remove([updated]), (await list.pop({ end: 'back' }))?.value]).toEqual([
    2,
    'c',
  ]);
  expect(await list.layoutReport()).toMatchObject({ sampled: 1, straddlingRatio: 0 });
  await client.elements().delete(a);
  expect([await list.clear(), await list.pop(), await other.take(5), await other.delete()]).toEqual(
    [1, undefined, [], 0],
  );
});

test('tables, classes, names and codecs', async () => {
  await client.createClass('pair', { links: ['x', 'y'] });
  const table = client.table('t', codecs.json<{ n: number }>());
  await table.create({ layout: 'split' });
  expect(await table.get('k')).toBeUndefined();
  await Promise.all(
    Array.from({ length: 250 }, (_, n) => table.put(`${n}`, { n }, { list: 'named' })),
  );
  expect(await table.put('7', { n: 0 }, { ifAbsent: true })).toMatchObject({
    created: false,
    element: { value: { n: 7 } },
  });
  expect((await table.remove('7'))?.key).toBe('7');
  expect([(await valuesOf(table)).length, (await table.info()).size]).toEqual([249, 249]);
  const catalogs = [client.lists({ prefix: 'nam' }), client.tables(), client.classes()];
  const found = await Promise.all(
    catalogs.map((each) =>
      Readable.from(each)
        .map(({ name }) => name)
        .toArray(),
    ),
  );
  expect(found).toEqual([['named'], ['t'], ['default', 'pair']]);
  expect(await table.delete()).toBe(249);

  const bytes = client.list('bytes', codecs.bytes);
  await bytes.insertAll([Buffer.from([0xff]), Buffer.from('\ufeff\ufffd')]);
  await refuses(client.list('bytes').range(), 'INVALID_ARGUMENT', 'codecs.bytes');
  expect([...(await bytes.pop())!.value]).toEqual([0xff]);
  expect((await client.list('bytes').pop())?.value).toBe('\ufeff\ufffd');
});

test('an iterator closes its cursor, however the loop ends', async () => {
  const list = freshList();
  await list.insertAll(['a', 'b', 'c']);
  for await (const { value } of list.elements({ reverse: true, limit: 1 })) {
    expect([value, await metric(server, 'pinlist_cursors')]).toEqual(['c', 1]);
    break;
  }
  expect(await metric(server, 'pinlist_cursors')).toBe(0);
  const cursor = await list.openCursor();
  expect(await client.cursor(cursor.id).seek({ index: -1 })).toBe(2);
  await list.insert('x', { at: { cursor: cursor.id } });
  expect(await cursor.read({ remove: true })).toMatchObject([{ value: 'x' }]);
  await cursor.close();
});

test('concurrent calls share batches, keep their order, and leave no keys behind', async () => {
  const list = freshList();
  const batches = () => metric(server, 'pinlist_requests_total', '"pipeline"');
  const before = await batches();
  const values = Array.from({ length: 1000 }, (_, n) => `${n}`);
  await Promise.all(values.map((value) => list.insert(value)));
  expect((await batches()) - before).toBeLessThan(12);
  expect(await valuesOf(list)).toEqual(values);
  await until(async () => (await metric(server, 'pinlist_idempotency_bytes')) === 0);
});

test('a bad or large call does not harm those that share its batch', async () => {
  const [list, large] = [freshList(), freshList()];
  const [handle] = await large.insertAll(['x'.repeat(1_000_000)]);
  const outcomes = await Promise.allSettled([
    list.insert('kept'),
    list.insert(5 as never),
    list.take(-1),
    list.pop({ end: 'left' as never }),
    list.remove(1 as never),
    list.insertAll(Array(10_001).fill('')),
    list.insertAll(Array(5).fill('x'.repeat(1_000_000))),
  ]);
  const errors = outcomes.map((outcome: any) => outcome.reason);
  expect(errors.slice(1).every((error) => error instanceof PinlistError)).toBe(true);
  expect(errors.map((error) => error?.reason)).toEqual([
    undefined,
    ...Array(4).fill('INVALID_ARGUMENT'),
    'TOO_LARGE',
    'TOO_LARGE',
  ]);
  expect(await valuesOf(list)).toEqual(['kept']);
  const reads = await Promise.all(Array.from({ length: 9 }, () => client.elements().get(handle)));
  expect(reads.map(({ value }) => value.length)).toEqual(Array(9).fill(1_000_000));
});

test('an atomic batch is all or nothing, also when an argument is bad', async () => {
  const { name } = freshList();
  const [handle, popped] = await client.atomic((batch) => [
    batch.list(name).insert('a'),
    batch.list(name).pop(),
  ]);
  expect(popped?.handle).toBe(handle);
  const failing = (last: (batch: any) => unknown) =>
    client.atomic((batch) => {
      void batch.list(name).insert('b');
      void last(batch);
      return [];
    });
  await refuses(
    failing((batch) => batch.table('none').get('k')),
    'TABLE_NOT_FOUND',
    'ops[1]',
  );
  await refuses(
    failing((batch) => batch.list(name).insert(5)),
    'INVALID_ARGUMENT',
    'no string',
  );
  await expect(failing(() => JSON.parse('{'))).rejects.toThrow(SyntaxError);
  await refuses(
    client.atomic((async (batch: any) => [await batch.list(name).insert('c')]) as never),
    'INVALID_ARGUMENT',
    'async',
  );
  expect(await valuesOf(client.list(name))).toEqual([]);
});

test("a key of one's own makes a repeat harmless", async () => {
  const list = freshList();
  const insert = () => list.insert('a', { idempotencyKey: 'mine' });
  const [first, , second] = await Promise.all([insert(), list.insert('b'), insert()]);
  expect([second, await valuesOf(list)]).toEqual([first, ['a', 'b']]);
});

test('a waiting Pop ends with an element or an abort, and holds up no other call', async () => {
  const [list, controller] = [freshList(), new AbortController()];
  const aborted = refuses(list.pop({ waitMs: 60_000, signal: controller.signal }), 'CANCELLED');
  const served = list.pop({ waitMs: 60_000 });
  await waitersAre(server, 2);
  controller.abort();
  await aborted;
  await waitersAre(server, 1);
  await list.insert('a');
  expect((await served)?.value).toBe('a');
  await refuses(list.insert('b', { signal: controller.signal }), 'CANCELLED');
  expect(await valuesOf(list)).toEqual([]);
});

afterEach(() => jest.restoreAllMocks());

test('a worker renews a long job, retries a failed one, and finishes before it stops', async () => {
  const [jobs, stop] = [freshList(), new AbortController()];
  await jobs.insertAll(['slow', 'flaky']);
  const [seen, errors]: unknown[][] = [[], []];
  const renewals = () => metric(server, 'pinlist_operations_total', '"renew"', '"OK"');
  await jobs.work(
    async ({ value }) => {
      seen.push(value);
      if (value === 'flaky' && errors.length === 0) throw new Error('once');
      if (value === 'flaky') return;
      await until(async () => (await renewals()) > 5 && seen.length === 3);
      stop.abort();
    },
    {
      concurrency: 2,
      leaseMs: renewOften(),
      retryDelayMs: 10,
      signal: stop.signal,
      onError: (error) => errors.push(error),
    },
  );
  expect([seen.sort(), errors.map(String)]).toEqual([['flaky', 'flaky', 'slow'], ['Error: once']]);
  expect([await valuesOf(jobs), await valuesOf(client.list(`${jobs.name}:working`))]).toEqual([
    [],
    [],
  ]);
});

test('a worker learns that it has lost its lease, and gives up on an error that will not pass', async () => {
  const [jobs, stop] = [freshList(), new AbortController()];
  await jobs.insert('a');
  const errors: any[] = [];
  await jobs.work(
    async ({ handle }, leaseLost) => {
      stop.abort();
      await client.elements().renew(handle, 0);
      await until(() => leaseLost.aborted);
    },
    { leaseMs: renewOften(), signal: stop.signal, onError: (error) => errors.push(error) },
  );
  expect([errors[0].reason, await valuesOf(jobs)]).toEqual(['VERSION_MISMATCH', ['a']]);
  await refuses(
    jobs.work(() => undefined, { into: '' }),
    'INVALID_ARGUMENT',
  );
});

test('a script loads no server code, and ends without closing its client', async () => {
  const script = `
    const { Client } = require(${JSON.stringify(`${ROOT}/dist/libs/client/src`)});
    new Client({ address: '${server.grpc}' }).list('script').insert('a')
      .then(() => console.log(Object.keys(require.cache).join('\\n')));`;
  const { code, stdout } = await run(process.execPath, ['-e', script]);
  expect([code, stdout]).toEqual([0, expect.stringContaining('libs/protocol')]);
  expect(stdout).not.toMatch(
    /dist\/(apps|libs\/(arena|engine|journal|cluster))|nestjs|fastify|prom-client/,
  );
});

test('an unknown option gives one warning, and the call goes on', async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const list = freshList();
  await list.insert('a', { ttlMs: 60_000 });
  const handle = await list.insert('b', { ttl: 100 } as never);
  await list.insertAll(['c'], { ttl: 100 } as never);
  await list.move(handle, { at: 'front' } as never);
  expect(await list.take(5, { wait: 1 } as never)).toHaveLength(3);
  await client.table('warned').put('k', 'v', { ex: 1 } as never);
  await list.work(() => undefined, { attempts: 2, signal: AbortSignal.abort() } as never);
  await client.createNamespace('warned', 1_000_000 as never);
  await new Client({ host: 'a', port: 1 } as never).close();
  const warnings = warn.mock.calls.map(([message]) => String(message));
  warn.mockRestore();
  expect(warnings.map((message) => message.split(';')[0])).toEqual([
    'insert or insertAll has no option "ttl"',
    'move has no option "at"',
    'pop or take has no option "wait"',
    'put has no option "ex"',
    'work has no option "attempts"',
    'createNamespace takes an object of options, not a number',
    'new Client has no option "host"',
    'new Client has no option "port"',
  ]);
  expect(warnings[0]).toContain('it knows at, ttlMs, delayMs');
});

test('every call of the first release only warns of an unknown option', async () => {
  const warn = jest.spyOn(process, 'emitWarning').mockImplementation(() => undefined);
  const [list, other, table] = [freshList(), freshList(), client.table('odd')];
  const elements = client.elements();
  const [a, b] = await other.insertAll(['a', 'b']);
  const cursor = await other.openCursor();
  await client.createNamespace('odd');
  const calls: ((options: any) => Promise<unknown>)[] = [
    (options) => list.create(options),
    (options) => list.info(options),
    (options) => cursor.read(options),
    (options) => cursor.seek('front', options),
    (options) => cursor.close(options),
    (options) => list.splice(other.name, options),
    (options) => list.range(options),
    (options) => valuesOf(list.elements(options)),
    (options) => list.openCursor(options).then((opened) => opened.close()),
    (options) => list.rotate(1, options),
    (options) => list.exchange(a, b, options),
    (options) => list.layoutReport(options),
    (options) => elements.get(a, options),
    (options) => elements.placesOf(a, options),
    (options) => elements.update(a, 'c', options),
    (options) => refuses(elements.renew(a, 1000, options), 'NOT_LEASED'),
    (options) => elements.delete(a, options),
    (options) => list.remove(b, options),
    (options) => list.swap(other.name, options),
    (options) => list.clear(options),
    (options) => list.delete(options),
    (options) => table.create(options),
    (options) => table.info(options),
    (options) => table.get('k', options),
    (options) => table.remove('k', options),
    (options) => valuesOf(table.entries(options)),
    (options) => table.delete(options),
    (options) => client.createClass('odd', { links: ['main'], ...options }),
    (options) => client.atomic((batch) => [batch.list(other.name).info()], options),
    (options) => client.lists(options).next(),
    (options) => client.tables(options).next(),
    (options) => client.classes(options).next(),
    (options) => client.namespaces(options),
    (options) => client.deleteNamespace('odd', options),
  ];
  for (const [index, call] of calls.entries()) await call({ [`odd${index}`]: 1, timeoutMs: 1e5 });
  const warned = warn.mock.calls.map(([message]) => /has no option "(\w+)"/.exec(String(message)));
  warn.mockRestore();
  expect(warned.map((match) => match?.[1])).toEqual(calls.map((_, index) => `odd${index}`));
});

test('a newer call refuses an unknown option, and does nothing', async () => {
  const list = freshList();
  const job = await client.elements().get(await list.insert('a'));
  const odd = { odd: 1 } as never;
  for (const call of [
    () => list.watch(odd).next(),
    () => client.watch([list], odd).next(),
    () => list.ack(job, odd),
    () => client.elements().inspect(job, odd),
    () => client.elements().expire(job, 1, odd),
    () =>
      client.atomic((batch) => [
        batch.list(list.name).clear(),
        batch.list(list.name).ack(job, odd),
      ]),
  ]) {
    await refuses(call(), 'INVALID_ARGUMENT', 'has no option "odd"');
  }
  expect(await valuesOf(list)).toEqual(['a']);
});

test('an unknown rule, or a name that is no string, is refused', async () => {
  const list = freshList();
  await refuses(
    list.update({ maxLen: 1 } as never),
    'INVALID_ARGUMENT',
    '"maxLen"; it knows maxLength',
  );
  await refuses(
    client.elements().requeue(1n, { delay: 1 } as never),
    'INVALID_ARGUMENT',
    '"delay"',
  );
  for (const from of [{ from: 'dead' }, ['dead'], 1]) {
    await refuses(list.splice(from as never), 'INVALID_ARGUMENT', 'must be a string');
  }
  await refuses(list.info(), 'LIST_NOT_FOUND');
});

test('a quota may be a number', async () => {
  const create = (maxMemoryBytes: number) => client.createNamespace('quota', { maxMemoryBytes });
  expect((await create(1_000_000)).maxMemoryBytes).toBe(1_000_000n);
  for (const bytes of [-1, 0.5]) await refuses(create(bytes), 'INVALID_ARGUMENT', 'maxMemoryBytes');
});
