const RESTING_WORDS: number = 1 << 14;

/** Pairs of an address and the word that it held, oldest first. */
export class UndoLog {
  length: number = 0;
  entries: Int32Array = new Int32Array(RESTING_WORDS);

  push(address: number, word: number): void {
    const { length } = this;
    if (length === this.entries.length) this.grow();
    const { entries } = this;
    entries[length] = address;
    entries[length + 1] = word;
    this.length = length + 2;
  }

  pushRange(base: number, count: number, words: Int32Array): void {
    let { length } = this;
    while (length + 2 * count > this.entries.length) this.grow();
    const { entries } = this;
    for (let address: number = base; address < base + count; address++) {
      entries[length++] = address;
      entries[length++] = words[address];
    }
    this.length = length;
  }

  /** Puts back every word logged since `mark`. */
  undo(mark: number, words: Int32Array): void {
    for (let at: number = this.length - 2; at >= mark; at -= 2) {
      words[this.entries[at]] = this.entries[at + 1];
    }
    this.length = mark;
  }

  clear(): void {
    this.length = 0;
    if (this.entries.length > 64 * RESTING_WORDS) {
      this.entries = new Int32Array(RESTING_WORDS);
    }
  }

  private grow(): void {
    const larger: Int32Array = new Int32Array(this.entries.length * 2);
    larger.set(this.entries);
    this.entries = larger;
  }
}
