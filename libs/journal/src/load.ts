import { Arena } from '@pinlist/arena';
import {
  beginEntry,
  decodeArchive,
  encodeArchive,
  endEntry,
  type Entry,
  patchEntry,
} from './format/archive';
import { Kind } from './format/frames';
import type { Replayed, Store } from './storage';

export interface Loaded extends Replayed {
  readonly arena: Arena;
}

/** Reads a namespace from its snapshot and its journal. Changes nothing in the store. */
export async function load(store: Store): Promise<Loaded> {
  const arena: Arena = new Arena();
  let after: number = 0;
  let through: number = 0;
  for await (const { kind, mark, payload } of decodeArchive(store.readSnapshot())) {
    if (kind === Kind.Begin) after = mark;
    else if (kind === Kind.End) through = mark;
    else arena.image.apply(payload);
  }
  const replayed: Replayed = await store.replay(after, through, (patch) =>
    arena.image.apply(patch),
  );
  arena.image.finishLoading();
  return { ...replayed, arena };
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
