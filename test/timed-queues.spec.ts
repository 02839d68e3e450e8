import { Client } from '../libs/client/src';
import { overHttp, refuses, valuesIn, valuesOf } from './support/api';
import { eachTransport } from './support/each-transport';
import { preloading } from './support/preload';
import {
  ANY_PORTS,
  launch,
  MAIN,
  metric,
  scratch,
  startServer,
  until,
  waitersAre,
  whenReady,
} from './support/server';

const HOUR_MS = 3_600_000;

eachTransport(
  (world) => {
    const { api, fresh, fill, spell } = world;

    /** Starts the Pops so that they wait in this order. */
    async function waitInTurn(...pops: object[]) {
      const answers: Promise<string[]>[] = [];
      for (const pop of pops) {
        answers.push(api.pop({ ...pop, waitMs: HOUR_MS }).then(valuesIn));
        await waitersAre(world.server, answers.length);
      }
      return answers;
    }

    test('the waiters of a paused list keep their turn, and take from their other lists', async () => {
      const [{ list }, other] = [await fill('ab'), fresh()];
      await api.updateList({ list, paused: true });
      const [first, second, third] = await waitInTurn(
        { list },
        { list, orLists: [other] },
        { list },
      );
      await api.insert({ list, values: ['c'] });
      await api.insert({ list: other, values: ['x'] });
      expect(await second).toEqual(['x']);
      await api.updateList({ list, paused: false });
      expect([await first, await third, await spell(list)]).toEqual([['a'], ['b'], 'c']);
    });

    test.each<[string, (into: string, handle: string) => object]>([
      ['remove', (list, handle) => ({ list, elements: [{ handle }] })],
      ['clear', (list) => ({ list })],
      ['deleteList', (list) => ({ list })],
      ['splice', (from) => ({ list: fresh(), from })],
      ['updateList', (list) => ({ list, maxLength: 2 })],
      ['expire', (_, handle) => ({ element: { handle }, ttlMs: 1 })],
    ])('%s makes room in `into` for a waiter', async (name, request) => {
      const [{ list }, into] = [await fill('abc'), fresh()];
      await api.updateList({ list: into, maxLength: 1 });
      const pop = { list, into, leaseMs: HOUR_MS };
      const { elements } = await api.pop({ ...pop, count: 3 });
      expect(valuesIn({ elements })).toEqual(['a']);
      const [held] = await waitInTurn(pop);
      await api.batch({ ops: [{ [name]: request(into, elements[0].handle) }], atomic: true });
      expect(await held).toEqual(['b']);
    });

    test('a waiter whose `into` is full holds up no other', async () => {
      const [list, { list: into }] = [fresh(), await fill('x')];
      await api.updateList({ list: into, maxLength: 1 });
      const [held, free] = await waitInTurn({ list, into }, { list });
      await api.insert({ list, values: ['a', 'b'] });
      expect(await free).toEqual(['a']);
      await api.pop({ list: into });
      expect(await held).toEqual(['b']);
    });

    test('a delay wakes a waiter, beside a deadline that is too far for a timer of Node', async () => {
      const list = fresh();
      const [waiter] = await waitInTurn({ list, count: 2 });
      await api.insert({ list, values: ['late'], delayMs: 2 ** 31 + 5000 });
      await api.insert({ list, values: ['soon'], delayMs: 5 });
      expect([await waiter, await spell(`${list}:delayed`)]).toEqual([['soon'], 'late']);
    });
  },
  ['HTTP', 'gRPC'],
);

describe('on one server', () => {
  let server: Awaited<ReturnType<typeof startServer>>;
  beforeAll(async () => (server = await startServer()));

  test('a waiter behind more expired elements than a request deletes gets the live one', async () => {
    const api = overHttp(server);
    await api.createNamespace({ name: 'blocked' });
    const inside = overHttp(server, { 'pinlist-namespace': 'blocked' });
    await inside.updateList({ list: 'l', paused: true });
    const waiter = inside.pop({ list: 'l', waitMs: HOUR_MS });
    await waitersAre(server, 1);
    const doomed = { insert: { list: 'l', values: Array(10_000).fill(''), ttlMs: 1 } };
    const live = { insert: { list: 'l', values: ['live'] } };
    const { results } = await inside.batch({ ops: [doomed, doomed, doomed, live] });
    const element = { handle: results[2].insert.handles.at(-1) };
    await until(() =>
      inside.getElement({ element }).then(
        () => false,
        () => true,
      ),
    );
    await inside.updateList({ list: 'l', paused: false });
    expect(valuesIn(await waiter)).toEqual(['live']);
  });

  test('the metrics count what expired, was dropped, refused or set aside, and not what was undone', async () => {
    const api = overHttp(server);
    await api.updateList({ list: 'ring', maxLength: 1, overflow: 'dropFront' });
    await api.updateList({ list: 'jobs', maxLength: 4, maxAttempts: 1 });
    const overflow = { insert: { list: 'ring', values: 'abc'.split('') } };
    await api.batch({ ops: [overflow] });
    await refuses(
      api.batch({ ops: [overflow, { getList: { list: 'none' } }], atomic: true }),
      'LIST_NOT_FOUND',
    );
    await api.insert({ list: 'jobs', values: 'abcd'.split('') });
    await refuses(api.insert({ list: 'jobs', values: ['e'] }), 'LIST_FULL', 'maxLength of 4');
    await api.pop({ list: 'jobs', into: 'working', count: 4, leaseMs: 1 });
    await api.insert({ list: 'brief', values: 'abc'.split(''), ttlMs: 1 });
    await api.insert({
      list: 'later',
      values: 'abcde'.split(''),
      ttlMs: HOUR_MS,
      delayMs: HOUR_MS,
    });
    await until(
      async () =>
        (await valuesOf(api, 'brief')).length + (await valuesOf(api, 'working')).length === 0,
    );
    const totals = {
      cap_refusals_total: 1,
      dropped_elements_total: 2,
      expired_elements_total: 3,
      dead_elements_total: 4,
      delays: 5,
      expiries: 5,
    };
    for (const [name, total] of Object.entries(totals)) {
      expect([name, await metric(server, `pinlist_${name}`, 'namespace="default"')]).toEqual([
        name,
        total,
      ]);
    }
  });

  test('the client has rules, deadlines, attempts and cache hits', async () => {
    const client = new Client({ address: server.grpc });
    const [list, table, elements] = [client.list('lru'), client.table('cache'), client.elements()];
    const rules = {
      maxLength: 2,
      overflow: 'dropFront',
      deleteDropped: true,
      maxAttempts: 2,
    } as const;
    expect(await list.update(rules)).toMatchObject(rules);
    for (const key of 'ab') await table.put(key, key, { list: 'lru', ttlMs: HOUR_MS });
    expect((await table.get('a', { list: 'lru', ttlMs: 9 * HOUR_MS }))?.value).toBe('a');
    await table.put('c', 'c', { list: 'lru' });
    expect([await table.get('b', { list: 'lru' }), await table.get('b', { ttlMs: 1 })]).toEqual([
      undefined,
      undefined,
    ]);

    const job = (await list.pop({ into: 'busy', leaseMs: HOUR_MS }))!;
    expect(await elements.requeue(job.handle, { delayMs: 3 * HOUR_MS, error: 'oh' })).toBe(
      'lru:delayed',
    );
    const { expiresInMs, dueInMs, ...details } = await elements.inspect(job.handle);
    expect([expiresInMs, dueInMs].map((ms) => Math.round(ms! / HOUR_MS))).toEqual([9, 3]);
    expect([job, details]).toMatchObject([
      { key: 'a', attempts: 1 },
      { attempts: 1, lastError: 'oh' },
    ]);
    await elements.expire(job.handle, 'never');
    expect((await elements.inspect(job.handle)).expiresInMs).toBeUndefined();
    await table.get('c', { ttlMs: 1 });
    await until(async () => (await table.get('c')) === undefined);
    await client.close();
  });
});

test('an expired element is not found while storage refuses writes', async () => {
  const flags = ['--data-dir', scratch()];
  const first = await startServer(flags);
  const entry = { table: 't', key: 'k' };
  await overHttp(first).put({ ...entry, value: 'v', list: 'l', ttlMs: HOUR_MS });
  await first.stop();

  // Its disk takes no record, and its clock is past the deadline.
  const later = `const now = Date.now; Date.now = () => now() + ${2 * HOUR_MS}`;
  const serve = [process.execPath, MAIN, 'serve', ...ANY_PORTS, ...flags];
  const child = launch('sh', ['-c', 'ulimit -f 1; exec "$@"', 'sh', ...serve], {
    env: preloading(later),
  });
  const api = overHttp(await whenReady(child));
  expect(
    await until(() =>
      valuesOf(api, 'l').then(
        (values) => values.length > 0 && values,
        () => undefined,
      ),
    ),
  ).toEqual(['v']);
  await refuses(api.getElement({ element: entry }), 'ELEMENT_NOT_FOUND');
  await refuses(api.pop({ list: 'l' }), 'STORAGE_FAILED');
});
