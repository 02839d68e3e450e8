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
  const { arena, store } = await openJournal(storage);
  const valueOf = (number: number) => Buffer.alloc(VALUE_BYTES, `${number},`);
  const changes = arena.image.watch();
  const handle = arena.lists.create('list').insert(valueOf(0));
  const recordOf = (number: number) => {
    arena.elements.update(handle, valueOf(number));
    return changes.takePatch();
  };
  // A record holds words, so it can be applied again and again.
  await store.append(1, [
    ...Array(count - 2).fill(recordOf(1)),
    recordOf(count - 1),
    recordOf(count),
  ]);
  await store.sync();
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
    expect([loaded.sequence, loaded.tornTail !== undefined]).toEqual([last, length < size]);
    expect(valueOf(last).equals(loaded.arena.lists.get('list').first()!.value)).toBe(true);
  }
  await storage.close();
});
