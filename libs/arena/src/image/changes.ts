import { type Address, Size } from '../memory/address';
import { Block, ChangeSet } from '../memory/change-set';
import type { Memory } from '../memory/memory';
import { Slab, slabOf } from '../memory/slab';
import { Extent, PatchWriter } from './patch';

/** @internal What an arena has written since the last patch was taken. */
export class Changes {
  private readonly written: ChangeSet;

  constructor(
    private readonly memory: Memory,
    mostBytes: number,
  ) {
    this.written = new ChangeSet(mostBytes / (Block.Words * Size.WordBytes));
    memory.watch(this.written);
  }

  /** The bytes of the blocks that were written to. A patch is at most half as large again. */
  get bytes(): number {
    this.memory.publish();
    return this.written.size * Block.Words * Size.WordBytes;
  }

  /** Call between transactions. A word that was written many times is in it once. */
  takePatch(): Buffer {
    const { memory, written } = this;
    memory.publish();
    const patch: PatchWriter = new PatchWriter(this.mostWords());
    for (let index: number = 0; index < written.size; index++) {
      const base: Address = (written.blockAt(index) << Block.Shift) as Address;
      // What was written to a slab that is empty by now will never be read.
      if (base >= Slab.First * Size.SlabWords && memory.get(slabOf(base), Slab.Carved) === 0) {
        continue;
      }
      for (let mask: number = written.maskAt(index); mask !== 0;) {
        // Adding the lowest bit carries through the lowest run of ones.
        const rest: number = mask & (mask + (mask & -mask));
        const start: number = 31 - Math.clz32(mask & -mask);
        patch.add(memory.words, base + start, 32 - Math.clz32(mask ^ rest) - start);
        mask = rest;
      }
    }
    written.clear();
    return patch.toBuffer();
  }

  stop(): void {
    this.memory.unwatch(this.written);
  }

  private mostWords(): number {
    let words: number = 0;
    for (let index: number = 0; index < this.written.size; index++) {
      const mask: number = this.written.maskAt(index);
      words += countBits(mask) + Extent.HeadWords * countBits(mask & ~(mask << 1));
    }
    return words;
  }
}

function countBits(word: number): number {
  const pairs: number = (word - ((word >>> 1) & 0x55555555)) | 0;
  const nibbles: number = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}
