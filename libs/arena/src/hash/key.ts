import { ArenaError } from '../errors';
import { Limit } from '../limits';
import { type Address, offset, wordsFor } from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { ExpectedKeys } from './expected-keys';
import { halfSipHash } from './half-sip-hash';

/** A stored key: its length, then its UTF-8, padded with zeros to a whole word. */
export const enum StoredKey {
  Length = 0,
  Bytes = 1,
}

const encoder: InstanceType<typeof TextEncoder> = new TextEncoder();

/** The key that is being looked up or stored, encoded and hashed once. */
export class Key {
  hash: number = 0;
  readonly expected: ExpectedKeys = new ExpectedKeys();
  private length: number = 0;
  private loaded: string = '';
  /** Has room for one character too many, which shows that a key is too long. */
  private readonly words: Int32Array = new Int32Array(Limit.KeyBytes / 4 + 2);
  private readonly bytes: Uint8Array = new Uint8Array(this.words.buffer);
  private readonly text: Buffer = Buffer.allocUnsafeSlow(Limit.KeyBytes);

  constructor(private readonly memory: Memory) {}

  get storedWords(): number {
    return StoredKey.Bytes + wordsFor(this.length);
  }

  /** `what` names the text in an error. */
  load(text: string, maxBytes: number, what: string): void {
    const { expected } = this;
    if (expected.isNext(text)) {
      this.hash = expected.hash;
      this.length = expected.take(this.words);
      this.loaded = text;
      return;
    }
    this.loadBound(text, maxBytes, what);
    if (this.length === 0) throw new ArenaError('INVALID_ARGUMENT', `${what} must not be empty`);
    if (this.length <= 2 && (text === '.' || text === '..')) {
      throw new ArenaError(
        'INVALID_ARGUMENT',
        `${what} must not be "${text}": URLs cannot hold it`,
      );
    }
    this.hash = this.hashOf(this.words, 0, this.length);
  }

  /** Keeps the key that was just loaded, so that its next `load` need not encode or hash it. */
  expectAgain(): void {
    this.expected.add(this.loaded, this.hash, this.words, this.length);
  }

  /** Loads a key of the host's, which need not fit into a URL. */
  loadAny(text: string): void {
    this.loadBound(text, Limit.KeyBytes, 'the key');
    this.hash = this.hashOf(this.words, 0, this.length);
  }

  /** Loads any text, only to compare keys with it. */
  loadBound(text: string, maxBytes: number, what: string): void {
    const { bytes } = this;
    // A refused text has overwritten the last one, so nothing may equal either.
    this.length = -1;
    const length: number = text.length > maxBytes ? text.length : this.encode(text, what);
    if (length > maxBytes) {
      throw new ArenaError('TOO_LARGE', `${what} is longer than ${maxBytes} bytes of UTF-8`);
    }
    bytes[length] = bytes[length + 1] = bytes[length + 2] = 0;
    this.length = length;
    this.loaded = text;
  }

  store(stored: Address): void {
    this.memory.set(stored, StoredKey.Length, this.length);
    for (let word: number = 0; word < wordsFor(this.length); word++) {
      this.memory.set(stored, StoredKey.Bytes + word, this.words[word]);
    }
  }

  equals(stored: Address): boolean {
    const { memory } = this;
    if (memory.get(stored, StoredKey.Length) !== this.length) return false;
    for (let word: number = wordsFor(this.length) - 1; word >= 0; word--) {
      if (memory.get(stored, StoredKey.Bytes + word) !== this.words[word]) return false;
    }
    return true;
  }

  /** Keys whose last words differ are not equal. A prefetch keeps this to compare with `lastWordOf`. */
  get lastWord(): number {
    return this.words[wordsFor(this.length) - 1];
  }

  lastWordOf(stored: Address): number {
    return this.memory.get(stored, wordsFor(this.memory.get(stored, StoredKey.Length)));
  }

  /** Negative if `stored` comes before this key in byte order, positive if after. */
  orderOf(stored: Address): number {
    const length: number = this.memory.get(stored, StoredKey.Length);
    for (let at: number = 0; at < Math.min(length, this.length); at++) {
      const word: number = this.memory.get(stored, StoredKey.Bytes + (at >> 2));
      const difference: number = ((word >>> ((at & 3) * 8)) & 0xff) - this.bytes[at];
      if (difference !== 0) return difference;
    }
    return length - this.length;
  }

  hashOfStored(stored: Address): number {
    const length: number = this.memory.get(stored, StoredKey.Length);
    return this.hashOf(this.memory.words, stored + StoredKey.Bytes, length);
  }

  textOf(stored: Address): string {
    if (this.equals(stored)) return this.loaded;
    const length: number = this.memory.get(stored, StoredKey.Length);
    this.memory.readBytes(offset(stored, StoredKey.Bytes), this.text, 0, length);
    return this.text.toString('utf8', 0, length);
  }

  private encode(text: string, what: string): number {
    // Whole words, since the hash would wait for a word that was written byte by byte.
    let word: number = 0;
    for (let at: number = 0; at < text.length; at++) {
      const unit: number = text.charCodeAt(at);
      if (unit > 0x7f) {
        if (text.isWellFormed()) return encoder.encodeInto(text, this.bytes).written;
        throw new ArenaError('INVALID_ARGUMENT', `${what} has a lone surrogate: it is not Unicode`);
      }
      word = (at & 3) === 0 ? unit : word | (unit << ((at & 3) * 8));
      this.words[at >> 2] = word;
    }
    return text.length;
  }

  private hashOf(words: Int32Array, start: number, length: number): number {
    const key0: number = this.memory.get(ROOT, Root.HashKey);
    return halfSipHash(words, start, length, key0, this.memory.get(ROOT, Root.HashKey + 1));
  }
}
