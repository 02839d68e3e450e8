import type { Image } from '@pinlist/arena';
import { DamageError, messageOf } from '../errors';
import { ByteReader } from './byte-reader';
import {
  encodeHead,
  encodePreamble,
  type Frame,
  frameOf,
  Head,
  Kind,
  newSalt,
  payloadLengthIn,
  Preamble,
  saltIn,
} from './frames';

/**
 * An archive is a snapshot or a backup: for each namespace a `Begin` whose payload is its name, its
 * patches, and an `End`. It is whole once the journal's records after the mark of `Begin`, and
 * through the mark of `End`, are applied on top. In a backup both marks are zero.
 */
export type Entry = Omit<Frame, 'sequence'>;

export interface ReadEntry extends Entry {
  readonly offset: number;
}

export interface Bytes {
  /** For errors. */
  readonly name: string;
  readonly chunks: AsyncIterable<Buffer>;
}

const NOTHING: Buffer = Buffer.alloc(0);

export function beginEntry(namespace: string, after: number): Entry {
  return { kind: Kind.Begin, mark: after, payload: Buffer.from(namespace) };
}

export function patchEntry(patch: Buffer): Entry {
  return { kind: Kind.Patch, mark: 0, payload: patch };
}

export function endEntry(through: number): Entry {
  const payload: Buffer = Buffer.alloc(8);
  payload.writeDoubleLE(Date.now());
  return { kind: Kind.End, mark: through, payload };
}

/** When the namespace was as its `End` entry leaves it. */
export function timeIn({ payload }: Entry): number {
  return payload.length === 8 ? payload.readDoubleLE() : 0;
}

export async function* encodeArchive(
  entries: AsyncIterable<Entry> | Iterable<Entry>,
): AsyncGenerator<Buffer, void> {
  const salt: number = newSalt();
  let sequence: number = 0;
  yield encodePreamble(salt);
  for await (const entry of entries) {
    yield encodeHead({ ...entry, sequence: ++sequence }, salt);
    if (entry.payload.length > 0) yield entry.payload;
  }
  yield encodeHead({ kind: Kind.Finish, sequence: sequence + 1, mark: 0, payload: NOTHING }, salt);
}

/** Ends only after an archive that is whole and in order. Any other is a `DamageError`. */
export async function* decodeArchive({ name, chunks }: Bytes): AsyncGenerator<ReadEntry, void> {
  const source: AsyncIterator<Buffer> = chunks[Symbol.asyncIterator]();
  const reader: ByteReader = new ByteReader(source);
  try {
    const salt: number = saltIn(name, await reader.take(Preamble.Bytes));
    let isInside: boolean = false;
    for (let sequence: number = 1; ; sequence++) {
      const { offset } = reader;
      const frame: Frame = await readFrame(name, reader, salt);
      const allowed: Kind[] = isInside ? [Kind.Patch, Kind.End] : [Kind.Begin, Kind.Finish];
      if (frame.sequence !== sequence || !allowed.includes(frame.kind)) {
        throw new DamageError(name, offset, 'a frame is out of order');
      }
      if (frame.kind === Kind.Finish) break;
      isInside = frame.kind !== Kind.End;
      yield { ...frame, offset };
    }
    if ((await reader.take(1)).length > 0) {
      throw new DamageError(name, reader.offset - 1, 'there are bytes after its end');
    }
  } finally {
    await source.return?.();
  }
}

export function applyEntry(image: Image, { name }: Bytes, { payload, offset }: ReadEntry): void {
  try {
    image.apply(payload);
  } catch (error: unknown) {
    throw new DamageError(name, offset, messageOf(error));
  }
}

async function readFrame(name: string, reader: ByteReader, salt: number): Promise<Frame> {
  const { offset } = reader;
  const head: Buffer = await reader.take(Head.Bytes);
  const length: number | undefined = payloadLengthIn(head, salt);
  const frame: Frame | undefined =
    length === undefined ? undefined : frameOf(head, await reader.take(length));
  if (frame !== undefined) return frame;
  const isCut: boolean = reader.offset < offset + Head.Bytes + (length ?? 0);
  throw new DamageError(name, offset, isCut ? 'it is cut short' : 'a checksum is wrong');
}
