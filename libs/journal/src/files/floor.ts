import { DamageError } from '../errors';
import {
  encodeHead,
  encodePreamble,
  type Frame,
  frameAt,
  Kind,
  newSalt,
  Preamble,
  saltIn,
} from '../format/frames';

/** How far the journal is known to reach. Without it, a lost end would look like a short journal. */
export interface Floor {
  /** The first record of a file that has existed. */
  readonly segment: number;
  /** A record that was synced. */
  readonly sequence: number;
}

export function encodeFloor({ segment, sequence }: Floor): Buffer {
  const salt: number = newSalt();
  const frame: Frame = {
    kind: Kind.Finish,
    sequence: segment,
    mark: sequence,
    payload: Buffer.alloc(0),
  };
  return Buffer.concat([encodePreamble(salt), encodeHead(frame, salt)]);
}

export function decodeFloor(file: string, bytes: Buffer): Floor {
  const frame: Frame | undefined = frameAt(bytes, Preamble.Bytes, saltIn(file, bytes));
  if (frame === undefined) throw new DamageError(file, Preamble.Bytes, 'a checksum is wrong');
  return { segment: frame.sequence, sequence: frame.mark };
}
