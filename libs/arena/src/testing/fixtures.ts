import { Arena, ArenaError, type ArenaOptions, codecs, type Layout } from '..';
import { type ElementAddress, Size } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { carvedWordsOf, firstSlotOf, Slab, slabNumbered, SlotKind } from '../memory/slab';

/** Set PINLIST_SEED to run the random tests on other inputs. */
export const SEED = Number(process.env.PINLIST_SEED ?? 1);

export function newArena(options: ArenaOptions = {}) {
  return new Arena({ seed: [SEED, 2, 3, 4], ...options });
}

/** A new arena with a list of text that is named `list`. */
export function listOf(values: string[], layout: Layout = 'packed') {
  const arena = newArena();
  const list = arena.lists.create('list', { codec: codecs.text, layout });
  return { arena, list, handles: list.insertAll(values) };
}

export function numerals(count: number) {
  return Array.from({ length: count }, (_, index) => `${index}`);
}

/** Puts the arena at its limit, and uses up the room that is left in its slabs but for `spareBytes`. */
export function fillUp(arena: Arena, spareBytes = 0) {
  const filler = arena.internal.lists.create('filler');
  const spare = filler.insert(new Uint8Array(spareBytes));
  arena.maxBytes = arena.usedBytes;
  for (const value of [new Uint8Array(2000), new Uint8Array(0)]) {
    while (refusalOf(() => filler.insert(value)) === undefined);
  }
  if (spareBytes > 0) filler.remove(spare);
}

export function addressOf(arena: Arena, handle: bigint) {
  return arena.store.handles.resolve(handle, SlotKind.Element) as ElementAddress;
}

/** Why `call` was refused; undefined if it was not. */
export function refusalOf(call: () => unknown) {
  try {
    call();
    return undefined;
  } catch (error) {
    if (error instanceof ArenaError) return error.reason;
    throw error;
  }
}

/** Runs `work` in a transaction, and aborts it. */
export function rollBack(arena: Arena, work: () => unknown) {
  const abort = new Error('abort');
  try {
    arena.atomically(() => {
      work();
      throw abort;
    });
  } catch (error) {
    if (error !== abort) throw error;
  }
}

/** How many words `work` writes. */
export function writesOf(arena: Arena, work: () => unknown) {
  return arena.atomically(() => {
    const before = arena.writeMark;
    work();
    return (arena.writeMark - before) / 2;
  });
}

/** A copy of the roots, the slabs' records and the slabs. */
export function imageOf({ store: { memory } }: Arena) {
  const top = memory.get(ROOT, Root.SlabTop);
  const bytes = Buffer.from(memory.words.buffer);
  return Buffer.concat([
    bytes.subarray(0, slabNumbered(top) * Size.WordBytes),
    bytes.subarray(Slab.First * Size.SlabBytes, top * Size.SlabBytes),
  ]);
}

/** Overwrites all that a snapshot may leave out: free and unused slabs, and slots never carved. */
export function poison({ store: { memory } }: Arena, word: number) {
  const top = memory.get(ROOT, Root.SlabTop);
  for (let number: number = Slab.First; number < top + 2; number++) {
    const slab = slabNumbered(number);
    const carved = carvedWordsOf(memory, slab);
    memory.words.fill(word, firstSlotOf(slab) + carved, firstSlotOf(slab) + Size.SlabWords);
  }
}
