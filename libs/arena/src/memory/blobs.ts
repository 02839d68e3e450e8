import { type Address, NIL, offset, Size, wordsFor } from './address';
import type { Heap } from './heap';
import type { Memory } from './memory';
import { sizeClassFor, Slot, slotWordsOf } from './size-classes';

/** Invariant: a piece has one owner, and its slot has room for its own bytes. */
export const enum Piece {
  Next = 0,
  /** The bytes in this piece and in all after it. */
  Length = 1,
  /** In the first piece: a word for the blob's owner. */
  Spare = 2,
  Bytes = 3,
  MaxBytes = (Slot.MaxWords - Bytes) * Size.WordBytes,
}

/** Byte strings of any size, as chains of slots. So a blob needs neither a slab nor a large hole. */
export class Blobs {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
  ) {}

  /** Call inside a transaction: it may run out of memory half way. */
  create(bytes: Uint8Array, spare: number): Address {
    const { memory, heap } = this;
    let next: Address = NIL;
    let end: number = bytes.length;
    do {
      const wanted: number = end - fullPiecesIn(end) * Piece.MaxBytes;
      const piece: Address = heap.allocateUpTo(Piece.Bytes + wordsFor(wanted));
      const length: number = Math.min(wanted, (heap.wordsOf(piece) - Piece.Bytes) * Size.WordBytes);
      end -= length;
      memory.set(piece, Piece.Next, next);
      memory.set(piece, Piece.Length, bytes.length - end);
      memory.writeBytes(offset(piece, Piece.Bytes), bytes, end, length);
      next = piece;
    } while (end > 0);
    memory.set(next, Piece.Spare, spare);
    return next;
  }

  lengthOf(blob: Address): number {
    return this.memory.get(blob, Piece.Length);
  }

  /** The bytes in this piece alone. */
  ownLengthOf(piece: Address): number {
    const next: Address = this.memory.pointer(piece, Piece.Next);
    return this.lengthOf(piece) - (next === NIL ? 0 : this.lengthOf(next));
  }

  /** The bytes of all its slots. One that was cut up to fit into holes takes somewhat more. */
  footprintOf(blob: Address): number {
    return this.footprintFor(this.lengthOf(blob));
  }

  footprintFor(length: number): number {
    const fullPieces: number = fullPiecesIn(length);
    const lastWords: number = Piece.Bytes + wordsFor(length - fullPieces * Piece.MaxBytes);
    return (fullPieces * Slot.MaxWords + slotWordsOf(sizeClassFor(lastWords))) * Size.WordBytes;
  }

  read(blob: Address): Buffer {
    const bytes: Buffer = Buffer.allocUnsafe(this.lengthOf(blob));
    let piece: Address = blob;
    for (let start: number = 0; piece !== NIL;) {
      const length: number = this.ownLengthOf(piece);
      this.memory.readBytes(offset(piece, Piece.Bytes), bytes, start, length);
      start += length;
      piece = this.memory.pointer(piece, Piece.Next);
    }
    return bytes;
  }

  /** It may overwrite three bytes past the blob's end. */
  copy(blob: Address, target: DataView, start: number): void {
    const end: number = start + this.lengthOf(blob);
    for (let piece: Address = blob; piece !== NIL; piece = this.memory.pointer(piece, Piece.Next)) {
      const bytes: Address = offset(piece, Piece.Bytes);
      this.memory.readWords(bytes, target, end - this.lengthOf(piece), this.ownLengthOf(piece));
    }
  }

  /** Does nothing for NIL. */
  free(blob: Address): void {
    for (let piece: Address = blob; piece !== NIL;) {
      const next: Address = this.memory.pointer(piece, Piece.Next);
      this.heap.free(piece);
      piece = next;
    }
  }

  *pieces(blob: Address): Generator<Address, void> {
    for (let piece: Address = blob; piece !== NIL; piece = this.memory.pointer(piece, Piece.Next)) {
      yield piece;
    }
  }
}

/** The pieces before the last. */
function fullPiecesIn(length: number): number {
  return Math.max(0, Math.ceil(length / Piece.MaxBytes) - 1);
}
