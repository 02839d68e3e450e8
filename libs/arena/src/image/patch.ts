import { ArenaError } from '../errors';
import { Size } from '../memory/address';
import type { Memory } from '../memory/memory';

/** A patch is a sequence of extents: an address, a count, and that many words. */
export const enum Extent {
  Address = 0,
  Count = 1,
  HeadWords = 2,
}

/** Below this, a loop beats making a view for `set`. */
const LOOP_WORDS: number = 48;

export class PatchWriter {
  length: number = 0;
  private readonly words: Int32Array;
  /** Where the last extent is in the patch, and the address just past it. */
  private last: number = 0;
  private nextAddress: number = -1;

  constructor(mostWords: number) {
    this.words = new Int32Array(Buffer.allocUnsafeSlow(mostWords * Size.WordBytes).buffer);
  }

  add(source: Int32Array, address: number, count: number): void {
    const { words } = this;
    if (address !== this.nextAddress) {
      this.last = this.length;
      words[this.last + Extent.Address] = address;
      words[this.last + Extent.Count] = 0;
      this.length += Extent.HeadWords;
    }
    copyWords(source, address, words, this.length, count);
    words[this.last + Extent.Count] += count;
    this.length += count;
    this.nextAddress = address + count;
  }

  toBuffer(): Buffer {
    return Buffer.from(this.words.buffer, 0, this.length * Size.WordBytes);
  }
}

export function applyPatch(memory: Memory, patch: Uint8Array): void {
  if (patch.length % Size.WordBytes !== 0) throw malformed();
  const bytes: Uint8Array = patch.byteOffset % Size.WordBytes === 0 ? patch : new Uint8Array(patch);
  const words: Int32Array = new Int32Array(
    bytes.buffer,
    bytes.byteOffset,
    bytes.length / Size.WordBytes,
  );
  for (let at: number = 0; at < words.length;) {
    const address: number = words[at + Extent.Address];
    const count: number = words[at + Extent.Count];
    at += Extent.HeadWords;
    const fits: boolean =
      at + count <= words.length && address + count <= Size.MaxSlabs * Size.SlabWords;
    if (!fits || address < 0 || count < 0) throw malformed();
    memory.reserve(address + count);
    copyWords(words, at, memory.words, address, count);
    at += count;
  }
}

function copyWords(
  source: Int32Array,
  from: number,
  target: Int32Array,
  to: number,
  count: number,
): void {
  if (count > LOOP_WORDS) target.set(source.subarray(from, from + count), to);
  else for (let at: number = 0; at < count; at++) target[to + at] = source[from + at];
}

function malformed(): ArenaError {
  return new ArenaError('INVALID_ARGUMENT', 'a patch reaches past its own end or past the arena');
}
