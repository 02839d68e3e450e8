import type { OpName } from '@pinlist/protocol';
import { overGrpc, refuses } from './support/api';
import { fill, inside, MIB } from './support/fill';
import { metric, type Server, startServer } from './support/server';

async function namespaceOf(server: Server, name: string, quota: number) {
  await overGrpc(server).createNamespace({ name, maxMemoryBytes: String(quota) });
  return inside(server, name);
}

describe('a full namespace', () => {
  let server: Server;
  beforeAll(async () => (server = await startServer()));

  test('shows its stranded room, and fills it with values of another size', async () => {
    const api = await namespaceOf(server, 'thinned', 2 * MIB);
    const handles = (await fill(api, 'small', 100)).filter((_, index) => index % 100 !== 0);
    for (let start = 0; start < handles.length; start += 10_000) {
      const elements = handles.slice(start, start + 10_000).map((handle) => ({ handle }));
      await api.remove({ list: 'small', elements, omitValues: true });
    }
    const { usedBytes, liveBytes } = await api.getNamespace({ name: 'thinned' });
    expect(liveBytes / usedBytes).toBeLessThan(0.05);
    expect(await metric(server, 'pinlist_arena_live_bytes', '"thinned"')).toBe(Number(liveBytes));
    expect((await fill(api, 'large', 1000)).length * 1000).toBeGreaterThan(MIB);
  });

  test('can be cleared and refilled in one atomic batch', async () => {
    const api = await namespaceOf(server, 'refilled', 8 * MIB);
    const handles = await fill(api, 'l', 1);
    // Freeing from the front then empties no slab, as each still has elements further back.
    const ops = handles.slice(0, 9000).map((_, index) => ({
      move: { list: 'l', element: { handle: handles[(index * 37) % handles.length] } },
    }));
    await api.batch({ ops });
    const values = Array(3).fill('y'.repeat(MIB));
    const { results } = await api.batch({
      atomic: true,
      ops: [{ clear: { list: 'l' } }, { insert: { list: 'l', values } }],
    });
    expect(results[1].insert.length).toBe(3);
  });

  test('does all that reads, claims, acknowledges, moves or deletes', async () => {
    const api = await namespaceOf(server, 'full', MIB);
    await api.put({ table: 't', key: 'k', value: 'v' });
    await api.createTable({ table: 'doomed' });
    await api.createList({ list: 'filler' });
    const [a, b, c, d, e, f] = (await fill(api, 'l', 100)).map((handle) => ({ handle }));
    await fill(api, 'filler', 1);
    let cursor = '';
    const large = 'x'.repeat(1000);
    const refused = (call: Promise<unknown>) => refuses(call, 'OUT_OF_MEMORY');
    // A new op does not compile until it is in here.
    const steps: Record<OpName, () => Promise<unknown>> = {
      insert: () => refused(api.insert({ list: 'l', values: [large] })),
      put: () => refused(api.put({ table: 't', key: 'new', value: large })),
      update: () => refused(api.update({ ...a, value: large })),
      createList: () => refused(api.createList({ list: 'n'.repeat(200) })),
      createTable: () => refused(api.createTable({ table: 'n'.repeat(200) })),
      createClass: () => refused(api.createClass({ class: 'c', links: ['n'.repeat(200)] })),
      getList: () => api.getList({ list: 'l' }),
      listLists: () => api.listLists(),
      range: () => api.range({ list: 'l' }),
      getLayout: () => api.getLayout({ list: 'l' }),
      getElement: () => api.getElement({ element: a }),
      getTable: () => api.getTable({ table: 't' }),
      listTables: () => api.listTables(),
      scanTable: () => api.scanTable({ table: 't' }),
      getClass: () => api.getClass({ class: 'default' }),
      listClasses: () => api.listClasses(),
      openCursor: async () => ({ cursor } = await api.openCursor({ list: 'l' })),
      seekCursor: () => api.seekCursor({ cursor, to: { index: 100 } }),
      readCursor: () => api.readCursor({ cursor, remove: true }),
      closeCursor: () => api.closeCursor({ cursor }),
      pop: () => api.pop({ list: 'l', into: 'working', count: 1000, leaseMs: 60_000 }),
      renew: () => api.renew({ ...a, leaseMs: 90_000 }),
      updateList: () =>
        api.updateList({ list: 'l', maxAttempts: 3, deadList: 'dead', paused: false }),
      requeue: () => api.requeue({ ...f, delayMs: 60_000, error: large }),
      expire: () => api.expire({ element: e, ttlMs: 60_000 }),
      remove: () => api.remove({ list: 'working', elements: [a] }),
      move: () => api.move({ list: 'a new list with a longer name', element: b }),
      exchange: () => api.exchange({ list: 'working', a: c, b: d }),
      splice: () => api.splice({ list: 's'.repeat(100), from: 'l', stop: { index: 500 } }),
      rotate: () => api.rotate({ list: 'l', by: 77 }),
      swap: () => api.swap({ list: 'l', with: 'w'.repeat(150) }),
      deleteElement: () => api.deleteElement({ element: e }),
      clear: () => api.clear({ list: 'working', start: { index: 500 } }),
      deleteTable: () => api.deleteTable({ table: 'doomed' }),
      deleteList: () => api.deleteList({ list: 'working' }),
    };
    for (const step of Object.values(steps)) {
      await step();
      await fill(api, 'filler', 1);
    }
  });

  test('has a bounded margin, of which cursors leave a share to workers', async () => {
    const api = await namespaceOf(server, 'margin', MIB);
    const lists = Array.from({ length: 25 }, (_, index) => `l${index}`);
    for (const list of lists) await api.createList({ list });
    await fill(api, 'jobs', 100);
    const lastOf = async (ops: object[]) => (await api.batch({ ops })).results.at(-1);
    let last;
    for (const list of lists) {
      last = await lastOf(Array(4000).fill({ openCursor: { list } }));
      if (last.error) break;
    }
    expect(last.error).toMatchObject({
      reason: 'OUT_OF_MEMORY',
      detail: expect.stringContaining('margin'),
    });
    const claim = { list: 'jobs', into: 'working', count: 1000, leaseMs: 60_000 };
    expect((await api.pop(claim)).elements).toHaveLength(1000);
    const names = Array.from({ length: 5000 }, (_, index) => String(index).padEnd(255, 'x'));
    last = await lastOf(names.map((list) => ({ splice: { list, from: 'l0' } })));
    expect(last.error.reason).toBe('OUT_OF_MEMORY');
    const { usedBytes } = await api.getNamespace({ name: 'margin' });
    expect(Number(usedBytes)).toBeLessThan(4.1 * MIB);
  });
});
