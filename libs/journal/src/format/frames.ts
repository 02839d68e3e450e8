import { randomInt } from 'node:crypto';
import { crc32 } from 'node:zlib';
import { DamageError, NewerFormatError, StorageError } from '../errors';

/**
 * Covers the frames, and the arena's layout inside their patches. Every format so far has the same
 * frames, and an arena says itself which layout it has.
 */
export const FORMAT: number = 2;

const MAGIC: Buffer = Buffer.from('pinlist\n');

/** The start of every file. It has this shape in every format. */
export const enum Preamble {
  Format = 8,
  /** Seeds the checksum of each head, so that no user's value can pass for a frame. */
  Salt = 12,
  Checksum = 16,
  Bytes = 20,
}

export const enum Head {
  Kind = 0,
  Length = 4,
  Sequence = 8,
  Mark = 16,
  PayloadChecksum = 24,
  Checksum = 28,
  Bytes = 32,
}

export const enum Kind {
  Patch = 1,
  Begin = 2,
  End = 3,
  Finish = 4,
}

export interface Frame {
  readonly kind: Kind;
  /** One more than that of the frame before. */
  readonly sequence: number;
  /** The number of a journal record. Which one depends on the file and the kind. */
  readonly mark: number;
  readonly payload: Buffer;
}

export function newSalt(): number {
  return randomInt(2 ** 32);
}

export function encodePreamble(salt: number): Buffer {
  const bytes: Buffer = Buffer.concat([MAGIC], Preamble.Bytes);
  bytes.writeUInt32LE(FORMAT, Preamble.Format);
  bytes.writeUInt32LE(salt, Preamble.Salt);
  bytes.writeUInt32LE(crc32(bytes.subarray(0, Preamble.Checksum)), Preamble.Checksum);
  return bytes;
}

/** Checks the preamble of `file`, and returns its salt. */
export function saltIn(file: string, bytes: Buffer): number {
  if (bytes.length < Preamble.Bytes || !bytes.subarray(0, MAGIC.length).equals(MAGIC)) {
    throw new DamageError(file, 0, 'it does not start as a file of pinlist does');
  }
  if (bytes.readUInt32LE(Preamble.Checksum) !== crc32(bytes.subarray(0, Preamble.Checksum))) {
    throw new DamageError(file, 0, 'the checksum of its preamble is wrong');
  }
  requireKnownFormat(file, bytes.readUInt32LE(Preamble.Format));
  return bytes.readUInt32LE(Preamble.Salt);
}

export function requireKnownFormat(file: string, format: number): void {
  if (format > FORMAT) throw new NewerFormatError(file, format, FORMAT);
  if (!(format >= 1)) throw new StorageError(`${file} names no format that pinlist ever had`);
}

export function encodeHead({ kind, sequence, mark, payload }: Frame, salt: number): Buffer {
  const head: Buffer = Buffer.allocUnsafe(Head.Bytes);
  head.writeUInt32LE(kind, Head.Kind);
  head.writeUInt32LE(payload.length, Head.Length);
  head.writeBigUInt64LE(BigInt(sequence), Head.Sequence);
  head.writeBigUInt64LE(BigInt(mark), Head.Mark);
  head.writeUInt32LE(crc32(payload), Head.PayloadChecksum);
  head.writeUInt32LE(crc32(head.subarray(0, Head.Checksum), salt), Head.Checksum);
  return head;
}

/** The length of the payload that follows `head`; undefined if the head is cut short or wrong. */
export function payloadLengthIn(head: Buffer, salt: number): number | undefined {
  const isSound: boolean =
    head.length === Head.Bytes &&
    head.readUInt32LE(Head.Checksum) === crc32(head.subarray(0, Head.Checksum), salt);
  return isSound ? head.readUInt32LE(Head.Length) : undefined;
}

/** For a sound head. Undefined if the payload is cut short or wrong. */
function frameOf(head: Buffer, payload: Buffer): Frame | undefined {
  if (payload.length !== head.readUInt32LE(Head.Length)) return undefined;
  if (crc32(payload) !== head.readUInt32LE(Head.PayloadChecksum)) return undefined;
  return {
    kind: head.readUInt32LE(Head.Kind),
    sequence: Number(head.readBigUInt64LE(Head.Sequence)),
    mark: Number(head.readBigUInt64LE(Head.Mark)),
    payload,
  };
}

export function frameAt(bytes: Buffer, offset: number, salt: number): Frame | undefined {
  const start: number = offset + Head.Bytes;
  const head: Buffer = bytes.subarray(offset, start);
  const length: number | undefined = payloadLengthIn(head, salt);
  return length === undefined ? undefined : frameOf(head, bytes.subarray(start, start + length));
}
