import type { Image } from '@pinlist/arena';
import { DamageError, messageOf } from '../errors';
import { FrameReader } from './frame-reader';
import { encodeHead, encodePreamble, type Frame, Head, Kind, newSalt } from './frames';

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
export async function* decodeArchive(bytes: Bytes): AsyncGenerator<ReadEntry, void> {
  for await (const found of scanArchive(bytes)) {
    if (found instanceof DamageError) throw found;
    yield found;
  }
}

/**
 * Yields damage where it lies, and goes on at the next `Begin`. A namespace is whole if no damage
 * comes between its `Begin` and its `End`. The salt keeps a user's value from passing for either.
 */
export async function* scanArchive({
  name,
  chunks,
}: Bytes): AsyncGenerator<ReadEntry | DamageError, void> {
  const reader: FrameReader = new FrameReader(name, chunks);
  try {
    await reader.readPreamble();
    for (let last: Frame | undefined; ;) {
      const { offset } = reader;
      let frame: Frame | undefined = await reader.next();
      if (frame === undefined || !follows(frame, last)) {
        yield new DamageError(name, offset, await faultOf(frame, reader));
        if (frame?.kind !== Kind.Begin) frame = await reader.find(Kind.Begin);
        if (frame === undefined) return;
      }
      if (frame.kind === Kind.Finish) break;
      last = frame;
      yield { ...frame, offset: reader.offset - Head.Bytes - frame.payload.length };
    }
    if (await reader.isAtEnd()) return;
    yield new DamageError(name, reader.offset, 'there are bytes after its end');
  } finally {
    await reader.close();
  }
}

export function applyEntry(image: Image, { name }: Bytes, { payload, offset }: ReadEntry): void {
  try {
    image.apply(payload);
  } catch (error: unknown) {
    throw new DamageError(name, offset, messageOf(error));
  }
}

function follows({ kind, sequence }: Frame, last: Frame | undefined): boolean {
  const isInside: boolean = last !== undefined && last.kind !== Kind.End;
  const allowed: Kind[] = isInside ? [Kind.Patch, Kind.End] : [Kind.Begin, Kind.Finish];
  return sequence === (last?.sequence ?? 0) + 1 && allowed.includes(kind);
}

async function faultOf(frame: Frame | undefined, reader: FrameReader): Promise<string> {
  if (frame !== undefined) return 'a frame is out of order';
  return (await reader.isCutShort()) ? 'it is cut short' : 'a checksum is wrong';
}
