export const enum Block {
  Shift = 5,
  Words = 1 << Shift,
}

const RESTING_BITS: number = 12;

/** Which words were written: a hash table from each block of 32 words to a mask of them. */
export class ChangeSet {
  /** How many blocks it has. */
  size: number = 0;
  private bits: number = RESTING_BITS;
  /** Pairs of a block and its mask. A pair is free while its mask is zero. */
  private pairs: Int32Array = new Int32Array(2 << RESTING_BITS);
  /** The pairs in use, oldest first, so that a long write stays in one piece. */
  private order: Int32Array = new Int32Array(1 << (RESTING_BITS - 1));

  constructor(private readonly mostBlocks: number) {}

  /** Adds the address that stands at each even index of `entries`, below `length`. */
  addAll(entries: Int32Array, length: number): void {
    if (this.size > this.mostBlocks) return;
    for (let at: number = 0; at < length;) {
      const block: number = entries[at] >> Block.Shift;
      let mask: number = 0;
      for (; at < length && entries[at] >> Block.Shift === block; at += 2) mask |= 1 << entries[at];
      this.add(block, mask);
    }
  }

  blockAt(index: number): number {
    return this.pairs[this.order[index]];
  }

  maskAt(index: number): number {
    return this.pairs[this.order[index] + 1];
  }

  clear(): void {
    if (this.bits > RESTING_BITS && this.size < this.order.length / 16) this.reset(this.bits - 1);
    for (let index: number = 0; index < this.size; index++) this.pairs[this.order[index] + 1] = 0;
    this.size = 0;
  }

  private add(block: number, mask: number): void {
    if (this.size === this.order.length) this.grow();
    const { pairs } = this;
    let at: number = (Math.imul(block, 0x9e3779b1) >>> (32 - this.bits)) << 1;
    while (pairs[at + 1] !== 0 && pairs[at] !== block) at = (at + 2) & (pairs.length - 1);
    if (pairs[at + 1] === 0) {
      pairs[at] = block;
      this.order[this.size++] = at;
    }
    pairs[at + 1] |= mask;
  }

  private grow(): void {
    const { pairs, order } = this;
    this.reset(this.bits + 1);
    for (const at of order) this.add(pairs[at], pairs[at + 1]);
  }

  private reset(bits: number): void {
    this.bits = bits;
    this.size = 0;
    this.pairs = new Int32Array(2 << bits);
    this.order = new Int32Array(1 << (bits - 1));
  }
}
