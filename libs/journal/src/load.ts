import { Arena } from '@pinlist/arena';
import {
  applyEntry,
  beginEntry,
  type Bytes,
  decodeArchive,
  encodeArchive,
  endEntry,
  type Entry,
  patchEntry,
  timeIn,
} from './format/archive';
import { Kind } from './format/frames';
import type { Replayed, Store } from './storage';

export interface Loaded extends Replayed {
  readonly arena: Arena;
  readonly snapshotAtMs: number;
}

/** Reads a namespace from its snapshot and its journal. Changes nothing in the store. */
export async function load(store: Store): Promise<Loaded> {
  const arena: Arena = new Arena();
  let after: number = 0;
  let through: number = 0;
  let snapshotAtMs: number = 0;
  const snapshot: Bytes = store.readSnapshot();
  for await (const entry of decodeArchive(snapshot)) {
    if (entry.kind === Kind.Begin) after = entry.mark;
    else if (entry.kind === Kind.End) [through, snapshotAtMs] = [entry.mark, timeIn(entry)];
    else applyEntry(arena.image, snapshot, entry);
  }
  const replayed: Replayed = await store.replay(after, through, (patch) =>
    arena.image.apply(patch),
  );
  arena.image.finishLoading();
  return { ...replayed, arena, snapshotAtMs };
}

/** The first snapshot of a namespace. The arena must not change while it is read. */
export function firstSnapshot(name: string, arena: Arena): AsyncIterable<Buffer> {
  function* entries(): Generator<Entry, void> {
    yield beginEntry(name, 0);
    for (const piece of arena.image.pieces()) yield patchEntry(piece);
    yield endEntry(0);
  }
  return encodeArchive(entries());
}
