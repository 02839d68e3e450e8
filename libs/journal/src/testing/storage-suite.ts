import { Arena } from '@pinlist/arena';
import { Random } from '../../../arena/src/testing/random';
import { firstSnapshot } from '../load';
import type { Storage } from '../storage';
import { openJournal } from './sessions';
import { change, stateOf } from './workload';

/** What every implementation of `Storage` must do. `open` gives an empty one. */
export function storageSuite(open: () => Promise<Storage>) {
  let storage: Storage;
  beforeEach(async () => (storage = await open()));
  afterEach(() => storage.close());

  test('each start finds what the last one left', async () => {
    const random = new Random(1);
    let state = stateOf(new Arena());
    for (let start = 0; start < 4; start++) {
      const { arena, journal, tornTail } = await openJournal(storage);
      expect([stateOf(arena), tornTail]).toEqual([state, undefined]);
      arena.verify();
      for (let step = 0; step < 200; step++) {
        change(arena, random);
        if (random.oneIn(9)) await journal.settled();
      }
      state = stateOf(arena);
      await journal.close();
    }
  });

  test('writes that arrive together share a sync', async () => {
    const { arena, journal, events } = await openJournal(storage);
    const list = arena.lists.create('list');
    const write = async () => [list.insert(Buffer.alloc(1)), await journal.settled()];
    await Promise.all(Array.from({ length: 100 }, write));
    expect([events.syncs, journal.settled()]).toEqual([1, undefined]);
    await journal.close();
  });

  test('snapshots under writes keep the store near the size of the live data', async () => {
    const random = new Random(2);
    const { arena, journal, events } = await openJournal(storage, { snapshotThreshold: 0 });
    const list = arena.lists.create('churn');
    list.insertAll([Buffer.alloc(200_000)]);
    while (events.snapshots < 3) {
      change(arena, random);
      arena.elements.update(list.first()!.handle, Buffer.alloc(200_000, random.below(256)));
      await journal.settled();
    }
    await journal.close();
    const again = await openJournal(storage);
    again.arena.verify();
    expect(stateOf(again.arena)).toBe(stateOf(arena));
    expect(again.store.storedBytes).toBeLessThan(again.sequence * 100_000);
    await again.journal.close();
  });

  test('a namespace is replaced only on request, and never by half of one', async () => {
    const arena = new Arena();
    arena.lists.create('restored');
    async function* broken() {
      for await (const chunk of firstSnapshot('n', arena)) {
        yield chunk;
        throw new Error('cut off');
      }
    }
    const listsNow = async () => {
      const { arena, journal } = await openJournal(storage);
      await journal.close();
      return arena.lists.names();
    };
    expect(await listsNow()).toEqual([]);
    await expect(storage.create('n', firstSnapshot('n', arena), false)).rejects.toThrow('exists');
    await expect(storage.create('n', broken(), true)).rejects.toThrow('cut off');
    await expect(storage.create('other', broken(), false)).rejects.toThrow('cut off');
    expect([await storage.names(), await listsNow()]).toEqual([['n'], []]);
    await storage.create('n', firstSnapshot('n', arena), true);
    expect(await listsNow()).toEqual(['restored']);
    await storage.remove('n');
    expect([await storage.names(), await listsNow()]).toEqual([[], []]);
  });

  test('histories that part ways issue different handles', async () => {
    const handles = new Set();
    for (const name of ['a', 'b']) {
      const { arena, journal } = await openJournal(storage, {}, name);
      handles.add(arena.lists.create('list').insert(Buffer.alloc(1)));
      await journal.close();
    }
    expect(handles.size).toBe(2);
  });
}
