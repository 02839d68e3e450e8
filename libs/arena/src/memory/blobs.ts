import { type Address, NIL, offset, Size, wordsFor } from './address';
import type { Heap } from './heap';
import type { Memory } from './memory';
import { sizeClassFor, Slot, slotWordsOf } from './size-classes';

export const enum Piece {
  Next = 0,
  /** The bytes in this piece and in all after it. */
  Length = 1,
  /** In the first piece: a word for the blob's owner. */
  Spare = 2,
  Bytes = 3,
  MaxBytes = (Slot.MaxWords - Bytes) * Size.WordBytes,
}

/** Byte strings of any size, as chains of slots. So no allocation ever needs adjacent slabs. */
export class Blobs {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
  ) {}

  /** Call inside a transaction: it may run out of memory half way. */
  create(bytes: Uint8Array, spare: number): Address {
    const { memory } = this;
    let next: Address = NIL;
    let start: number = fullPiecesIn(bytes.length) * Piece.MaxBytes;
    for (; start >= 0; start -= Piece.MaxBytes) {
      const length: number = Math.min(Piece.MaxBytes, bytes.length - start);
      const piece: Address = this.heap.allocate(Piece.Bytes + wordsFor(length));
      memory.set(piece, Piece.Next, next);
      memory.set(piece, Piece.Length, bytes.length - start);
      memory.writeBytes(offset(piece, Piece.Bytes), bytes, start, length);
      next = piece;
    }
    memory.set(next, Piece.Spare, spare);
    return next;
  }

  lengthOf(blob: Address): number {
    return this.memory.get(blob, Piece.Length);
  }

  /** The bytes of all its slots. */
  footprintOf(blob: Address): number {
    const fullPieces: number = fullPiecesIn(this.lengthOf(blob));
    const lastWords: number =
      Piece.Bytes + wordsFor(this.lengthOf(blob) - fullPieces * Piece.MaxBytes);
    return (fullPieces * Slot.MaxWords + slotWordsOf(sizeClassFor(lastWords))) * Size.WordBytes;
  }

  read(blob: Address): Buffer {
    const bytes: Buffer = Buffer.allocUnsafe(this.lengthOf(blob));
    let piece: Address = blob;
    for (let start: number = 0; start < bytes.length; start += Piece.MaxBytes) {
      const length: number = Math.min(Piece.MaxBytes, bytes.length - start);
      this.memory.readBytes(offset(piece, Piece.Bytes), bytes, start, length);
      piece = this.memory.pointer(piece, Piece.Next);
    }
    return bytes;
  }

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
