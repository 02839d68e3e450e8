import { randomInt } from 'node:crypto';
import { type Address, Size } from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { carvedWordsOf, firstSlotOf, Slab, slabNumbered } from '../memory/slab';
import { Changes } from './changes';
import { applyPatch, Extent, PatchWriter } from './patch';

/** Half a MiB: a tenth of a millisecond to copy. */
const PIECE_WORDS: number = 16 * Size.SlabWords;

/**
 * @internal An arena's words as patches, for a host that stores them. Replaying words, and not
 * calls, gives back the same handles whatever a later allocator would have chosen.
 */
export class Image {
  constructor(private readonly memory: Memory) {}

  /** The most that `pieces` would yield now. */
  get bytes(): number {
    const slabs: number = this.memory.get(ROOT, Root.SlabsInUse) * Size.SlabWords;
    return (this.tableWords + slabs) * Size.WordBytes;
  }

  private get tableWords(): number {
    return slabNumbered(this.memory.get(ROOT, Root.SlabTop));
  }

  /** Once its `bytes` are over `mostBytes`, it takes no more changes and is of no further use. */
  watch(mostBytes: number = Infinity): Changes {
    return new Changes(this.memory, mostBytes);
  }

  /**
   * All that is in use. The arena may change between two pieces: they are then consistent once the
   * changes from before the first until after the last are applied on top. That holds because a
   * word outside the carved slots is always written before it is read.
   */
  *pieces(): Generator<Buffer, void> {
    const { memory } = this;
    const { tableWords } = this;
    for (let start: number = 0; start < tableWords; start += PIECE_WORDS) {
      const count: number = Math.min(PIECE_WORDS, tableWords - start);
      const patch: PatchWriter = new PatchWriter(Extent.HeadWords + count);
      patch.add(memory.words, start, count);
      yield patch.toBuffer();
    }
    for (let number: number = Slab.First; slabNumbered(number) < tableWords;) {
      const patch: PatchWriter = new PatchWriter(Extent.HeadWords + PIECE_WORDS + Size.SlabWords);
      for (; slabNumbered(number) < tableWords && patch.length < PIECE_WORDS; number++) {
        const slab: Address = slabNumbered(number);
        const count: number = carvedWordsOf(memory, slab);
        if (count > 0) patch.add(memory.words, firstSlotOf(slab), count);
      }
      yield patch.toBuffer();
    }
  }

  apply(patch: Uint8Array): void {
    applyPatch(this.memory, patch);
  }

  /** Call after the last patch. From here on, handles differ from those of any lost history. */
  finishLoading(): void {
    const { memory } = this;
    memory.reserve(Math.min(memory.get(ROOT, Root.SlabTop), Size.MaxSlabs) * Size.SlabWords);
    memory.set(ROOT, Root.Epoch, randomInt(2 ** 32));
    memory.generation++;
  }
}
