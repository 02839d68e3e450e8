import { statSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { load, openDataDirectory } from '@pinlist/journal';
import { openJournal } from '../../libs/journal/src/testing/sessions';
import { scratch } from '../support/server';

const VALUE_BYTES = 1_000_000;

// Node reads no file of 2 GiB at once, counts a write's bytes in 32 bits, and has no Buffer over 4 GiB.
test.each([2300, 4400])('one group commit of %d MB is read back', async (count) => {
  const dataDir = scratch();
  const storage = await openDataDirectory(dataDir);
  const { arena, journal, store, events } = await openJournal(storage);
  const list = arena.lists.create('list');
  const handle = list.insert(Buffer.alloc(VALUE_BYTES));
  const valueOf = (number: number) => Buffer.alloc(VALUE_BYTES, `${number},`);
  const stored = [];
  for (let number = 1; number <= count; number++) {
    arena.elements.update(handle, valueOf(number));
    list.insert(Buffer.alloc(100_000));
    list.take(1, { end: 'back' });
    stored.push(journal.settled()!);
  }
  await Promise.all(stored);
  expect(events.syncs).toBe(1);
  await store.close();

  const file = join(dataDir, 'namespaces/n/journal-0000000000000001');
  const { size } = statSync(file);
  expect(size).toBeGreaterThan(count * VALUE_BYTES);
  for (const [length, last] of [
    [size, count],
    [size - 1, count - 1],
  ]) {
    truncateSync(file, length);
    const loaded = await load(storage.open('n'));
    expect(loaded.tornTail !== undefined).toBe(length < size);
    expect(valueOf(last).equals(loaded.arena.lists.get('list').first()!.value)).toBe(true);
  }
  await storage.close();
});
