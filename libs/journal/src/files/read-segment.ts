import { DamageError, messageOf } from '../errors';
import type { Bytes } from '../format/archive';
import { FrameReader } from '../format/frame-reader';
import { type Frame, Kind } from '../format/frames';

export interface SegmentEnd {
  readonly salt: number;
  /** The bytes up to the end of the last sound record. */
  readonly size: number;
  readonly nextSequence: number;
}

export interface ReadSegment extends SegmentEnd {
  /** The bytes after the last sound record. */
  readonly tornBytes: number;
}

/**
 * Passes on the records of one journal file, up to the first that is not sound. Each record's mark
 * names the last one that was synced before it. So a later record can prove that an unsound one
 * was once whole: that is damage, and not a torn write.
 *
 * One group commit goes into one file, so a file can be larger than any Buffer.
 */
export async function readSegment(
  { name, chunks }: Bytes,
  first: number,
  visit: (record: Frame) => void,
): Promise<ReadSegment> {
  const reader: FrameReader = new FrameReader(name, chunks);
  try {
    await reader.readPreamble();
    for (let sequence: number = first; ; sequence++) {
      const { offset, salt } = reader;
      const record: Frame | undefined = await reader.next();
      if (record === undefined) {
        if (await wasSynced(sequence, reader)) {
          throw new DamageError(name, offset, `the checksum of record ${sequence} is wrong`);
        }
        return { salt, size: offset, nextSequence: sequence, tornBytes: reader.offset - offset };
      }
      if (record.kind !== Kind.Patch || record.sequence !== sequence) {
        throw new DamageError(name, offset, `record ${sequence} is missing`);
      }
      try {
        visit(record);
      } catch (error: unknown) {
        throw new DamageError(name, offset, messageOf(error));
      }
    }
  } finally {
    await reader.close();
  }
}

/** If it was not, the reader is then at the end of the file. */
async function wasSynced(sequence: number, reader: FrameReader): Promise<boolean> {
  for (;;) {
    const later: Frame | undefined = await reader.find(Kind.Patch);
    if (later === undefined) return false;
    if (later.mark >= sequence) return true;
  }
}
