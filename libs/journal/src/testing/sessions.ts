import { Arena } from '@pinlist/arena';
import type { Disk } from '../files/disk';
import { FileStorage } from '../files/file-storage';
import { Journal, type JournalOptions } from '../journal';
import { firstSnapshot, load } from '../load';
import type { Storage } from '../storage';

export async function storageOn(disk: Disk) {
  const storage = new FileStorage('/', { disk, segmentBytes: 100_000, unlock: () => undefined });
  await storage.prepare();
  return storage;
}

/** Opens a namespace as a server does, and makes it if it is missing. */
export async function openJournal(
  storage: Storage,
  options: Partial<JournalOptions> = {},
  name = 'n',
) {
  if (!(await storage.names()).includes(name)) {
    await storage.create(name, firstSnapshot(name, new Arena({ seed: [1, 2, 3, 4] })), false);
  }
  const store = storage.open(name);
  const loaded = await load(store);
  await store.resume();
  const events = { syncs: 0, snapshots: 0, snapshotFailures: 0 };
  const journal = new Journal(
    name,
    store,
    loaded,
    { durability: 'fsync', snapshotThreshold: Infinity, ...options },
    {
      written: () => undefined,
      synced: () => events.syncs++,
      snapshotted: () => events.snapshots++,
      snapshotFailed: () => events.snapshotFailures++,
      failed: (error) => error as Error,
    },
  );
  return { ...loaded, store, journal, events };
}
