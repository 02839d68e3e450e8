import { DamageError, messageOf } from '../errors';
import { type Frame, frameAt, Head, Kind, Preamble, saltIn } from '../format/frames';

export interface SegmentEnd {
  readonly salt: number;
  /** The bytes up to the end of the last sound record. */
  readonly size: number;
  readonly nextSequence: number;
}

/**
 * Passes on the records of one journal file, up to the first that is not sound. Each record's mark
 * names the last one that was synced before it. So a later record can prove that an unsound one
 * was once whole: that is damage, and not a torn write.
 */
export function readSegment(
  file: string,
  bytes: Buffer,
  first: number,
  visit: (record: Frame) => void,
): SegmentEnd {
  const salt: number = saltIn(file, bytes);
  let offset: number = Preamble.Bytes;
  for (let sequence: number = first; ; sequence++) {
    const record: Frame | undefined = frameAt(bytes, offset, salt);
    if (record === undefined) {
      if (!wasSynced(sequence, bytes, offset, salt)) {
        return { salt, size: offset, nextSequence: sequence };
      }
      throw new DamageError(file, offset, `the checksum of record ${sequence} is wrong`);
    }
    if (record.kind !== Kind.Patch || record.sequence !== sequence) {
      throw new DamageError(file, offset, `record ${sequence} is missing`);
    }
    try {
      visit(record);
    } catch (error: unknown) {
      throw new DamageError(file, offset, messageOf(error));
    }
    offset += Head.Bytes + record.payload.length;
  }
}

function wasSynced(sequence: number, bytes: Buffer, from: number, salt: number): boolean {
  const start: Buffer = Buffer.from([Kind.Patch, 0, 0, 0]);
  for (let at: number = bytes.indexOf(start, from); at >= 0; at = bytes.indexOf(start, at + 1)) {
    if ((frameAt(bytes, at, salt)?.mark ?? 0) >= sequence) return true;
  }
  return false;
}
