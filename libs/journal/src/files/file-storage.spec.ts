import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { scratch } from '../../../../test/support/server';
import { decodeArchive } from '../format/archive';
import { load } from '../load';
import type { Storage } from '../storage';
import { openJournal } from '../testing/sessions';
import { storageSuite } from '../testing/storage-suite';
import { openDataDirectory } from './data-directory';

storageSuite(() => openDataDirectory(scratch(), 400_000));

const replay = (storage: Storage) => storage.open('n').replay(0, 0, () => undefined);

/** A namespace whose journal ends as after a crash, with one record for each list. */
async function crashed(names: string[], threshold?: number) {
  const root = scratch();
  const storage = await openDataDirectory(root, threshold);
  const { arena, journal, store } = await openJournal(storage);
  const directory = join(root, 'namespaces/n');
  const segments = () =>
    readdirSync(directory)
      .filter((name) => name.startsWith('journal'))
      .sort()
      .map((name) => join(directory, name));
  const ends = [];
  for (const name of names) {
    arena.lists.create(name);
    await journal.settled();
    ends.push(readFileSync(segments().at(-1)!).length);
  }
  await store.close();
  return { storage, directory, segments: segments(), ends };
}

test('a last record that is cut at any byte, or followed by anything, is dropped and reported', async () => {
  const {
    storage,
    directory,
    segments: [file],
    ends,
  } = await crashed(['a', 'b', 'c']);
  const [whole, floor] = [readFileSync(file), readFileSync(join(directory, 'floor'))];
  const tails = [Buffer.alloc(0), Buffer.alloc(4096), Buffer.alloc(99, 'garbage')];
  for (let cut = ends[1]; cut <= whole.length; cut++) {
    for (const tail of tails) {
      const bytes = Buffer.concat([whole.subarray(0, cut), tail]);
      writeFileSync(file, bytes);
      writeFileSync(join(directory, 'floor'), floor);
      const isWhole = bytes.subarray(0, whole.length).equals(whole);
      const [kept, offset] = isWhole ? [['a', 'b', 'c'], ends[2]] : [['a', 'b'], ends[1]];
      const dropped =
        bytes.length > offset ? { file, offset, bytes: bytes.length - offset } : undefined;
      expect(await replay(storage)).toEqual({ sequence: kept.length, tornTail: dropped });
      if (cut % 100 !== 0 && cut !== whole.length) continue;
      const opened = await openJournal(storage);
      opened.arena.lists.create('later');
      await opened.journal.close();
      const again = await load(storage.open('n'));
      expect([again.arena.lists.names(), again.tornTail]).toEqual([[...kept, 'later'], undefined]);
    }
  }
});

function flip(file: string, offset: number) {
  const bytes = readFileSync(file);
  bytes[offset] ^= 0x10;
  writeFileSync(file, bytes);
}

test('a flipped bit anywhere before the last record names the file and the offset', async () => {
  const {
    storage,
    segments: [file],
    ends,
  } = await crashed(['a', 'b', 'c']);
  for (let offset = 0; offset < ends[1]; offset += 3) {
    flip(file, offset);
    const start = [0, 20, ends[0]].findLast((start) => start <= offset);
    await expect(replay(storage)).rejects.toThrow(`${file} is damaged at offset ${start}:`);
    flip(file, offset);
  }
});

test('after a clean stop, that holds for the last write too', async () => {
  const {
    storage,
    segments: [file],
    ends,
  } = await crashed(['a']);
  const { arena, journal } = await openJournal(storage);
  arena.lists.create('last');
  await journal.close();
  flip(file, ends[0] + 40);
  await expect(load(storage.open('n'))).rejects.toThrow(`at offset ${ends[0]}:`);
  writeFileSync(file, readFileSync(file).fill(0xee, ends[0] - 1));
  await expect(load(storage.open('n'))).rejects.toThrow('at offset 20:');
});

test('a snapshot that is changed, cut or extended anywhere is refused', async () => {
  const { storage, directory } = await crashed([]);
  const file = join(directory, 'snapshot');
  const whole = readFileSync(file);
  const refused = () =>
    expect(
      Readable.from(decodeArchive(storage.open('n').readSnapshot())).toArray(),
    ).rejects.toThrow(`${file} is damaged at offset`);
  for (
    let offset = whole.length - 1;
    offset >= 0;
    offset -= Math.min(offset, whole.length - offset) < 120 ? 3 : 499
  ) {
    flip(file, offset);
    await refused();
    writeFileSync(file, whole.subarray(0, offset));
    await refused();
    writeFileSync(file, whole);
  }
  writeFileSync(file, Buffer.concat([whole, Buffer.alloc(1)]));
  await refused();
});

test('a journal file that is missing, or cut with others after it, is refused', async () => {
  const { storage, segments } = await crashed(['a', 'b', 'c'], 100);
  const last = readFileSync(segments[2]);
  rmSync(segments[2]);
  await expect(load(storage.open('n'))).rejects.toThrow('no journal file has record 3');
  writeFileSync(segments[2], last);
  writeFileSync(segments[1], readFileSync(segments[1]).subarray(0, 60));
  await expect(load(storage.open('n'))).rejects.toThrow(`${segments[1]} is damaged at offset 20`);
  rmSync(segments[1]);
  await expect(load(storage.open('n'))).rejects.toThrow('no journal file has record 2');
  rmSync(segments[0]);
  await expect(load(storage.open('n'))).rejects.toThrow('no journal file has record 1');
});
