import { wordsFor } from '../memory/address';

const MOST_KEYS: number = 128;

/** What is kept of each key. */
const enum Kept {
  Hash = 0,
  Length = 1,
  Text = 2,
  Words = 16,
  /** A longer key is encoded again. */
  MostBytes = (Words - Text) * 4,
}

/** Keys that a prefetch has encoded and hashed, in the order in which the calls will bring them again. */
export class ExpectedKeys {
  private texts: string[] = [];
  private next: number = 0;
  /** Made at its first use, as most arenas are never prefetched for. */
  private kept: Int32Array | undefined;

  /** The hash of the next key. */
  get hash(): number {
    return (this.kept as Int32Array)[this.next * Kept.Words + Kept.Hash];
  }

  clear(): void {
    this.texts = [];
    this.next = 0;
  }

  /** Keeps a key, if there is room for it. `isNext` is false for every key until `rewind`. */
  add(text: string, hash: number, words: Int32Array, length: number): void {
    if (length > Kept.MostBytes || this.texts.length === MOST_KEYS) return;
    const kept: Int32Array = (this.kept ??= new Int32Array(MOST_KEYS * Kept.Words));
    const start: number = this.texts.length * Kept.Words;
    kept[start + Kept.Hash] = hash;
    kept[start + Kept.Length] = length;
    for (let at: number = 0; at < wordsFor(length); at++) kept[start + Kept.Text + at] = words[at];
    this.next = this.texts.push(text);
  }

  rewind(): void {
    this.next = 0;
  }

  isNext(text: string): boolean {
    return this.next < this.texts.length && text === this.texts[this.next];
  }

  /** Copies the next key into `words`, and returns its length. */
  take(words: Int32Array): number {
    const kept: Int32Array = this.kept as Int32Array;
    const start: number = this.next++ * Kept.Words;
    const length: number = kept[start + Kept.Length];
    for (let at: number = 0; at < wordsFor(length); at++) words[at] = kept[start + Kept.Text + at];
    return length;
  }
}
