import { isUtf8 } from 'node:buffer';
import { TextDecoder } from 'node:util';

const MARKS: readonly (readonly [encoding: string, mark: Buffer])[] = [
  ['utf-32', Buffer.from([0xff, 0xfe, 0, 0])],
  ['utf-32', Buffer.from([0, 0, 0xfe, 0xff])],
  ['utf-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['utf-16le', Buffer.from([0xff, 0xfe])],
  ['utf-16be', Buffer.from([0xfe, 0xff])],
];

const enum Size {
  /** What is looked at to tell the encoding. */
  HeadBytes = 4096,
  /** The largest value, as JSON escapes in UTF-16. */
  LineBytes = 13 * 1024 * 1024,
}

const LF: number = 0x0a;
const CR: number = 0x0d;

/** Cuts bytes into lines before it decodes them, so that a fault has its line number. */
export class LineReader {
  /** Of the line that is being read, or was yielded last. */
  number: number = 0;
  private rest: Buffer = Buffer.alloc(0);
  private decoder: TextDecoder | undefined;
  private followsReturn: boolean = false;

  constructor(private readonly asked: string | undefined) {}

  /** The lines, as UTF-8, that `chunk` completes. Without a chunk, the input has ended. */
  *read(chunk: Buffer | undefined): Generator<Buffer, void> {
    const isLast: boolean = chunk === undefined;
    let at: number = this.decoder === undefined ? 0 : this.rest.length;
    this.rest = Buffer.concat([this.rest, chunk ?? Buffer.alloc(0)]);
    if (this.decoder === undefined && this.rest.length < Size.HeadBytes && !isLast) return;
    const decoder: TextDecoder = (this.decoder ??= this.detect());
    const { rest } = this;
    const width: number = decoder.encoding.startsWith('utf-16') ? 2 : 1;
    const low: number = decoder.encoding === 'utf-16be' ? 1 : 0;
    let start: number = 0;
    for (at -= at % width; at + width <= rest.length; at += width) {
      const unit: number = width === 2 && rest[at + 1 - low] !== 0 ? 0 : rest[at + low];
      if (unit === CR || (unit === LF && !this.followsReturn)) {
        yield this.decode(decoder, rest.subarray(start, at));
      }
      if (unit === CR || unit === LF) start = at + width;
      this.followsReturn = unit === CR;
    }
    this.rest = rest.subarray(start);
    if (this.rest.length > Size.LineBytes) {
      this.number++;
      throw new Error('it is longer than any value can be');
    }
    if (isLast && this.rest.length > 0) yield this.decode(decoder, this.rest);
  }

  /** Drops the byte-order mark. */
  private detect(): TextDecoder {
    const [marked, mark] =
      MARKS.find(([, bytes]) => this.rest.subarray(0, bytes.length).equals(bytes)) ?? [];
    if (marked === 'utf-32') throw new Error('the file is UTF-32; save it as UTF-8');
    const decoder: TextDecoder = decoderFor(this.asked ?? marked ?? 'utf-8');
    if (marked !== undefined && marked !== decoder.encoding) {
      throw new Error(`the file is marked as ${marked}, but --encoding says ${decoder.encoding}`);
    }
    if ((this.asked ?? marked) === undefined && this.rest.subarray(0, Size.HeadBytes).includes(0)) {
      throw new Error(
        'the file has zero bytes but no byte-order mark; give --encoding utf-16le, utf-16be or utf-8',
      );
    }
    this.rest = this.rest.subarray(mark?.length ?? 0);
    return decoder;
  }

  private decode(decoder: TextDecoder, line: Buffer): Buffer {
    this.number++;
    if (decoder.encoding === 'utf-8' && isUtf8(line)) return line;
    try {
      // Without `stream`, Node 20 reads windows-1252 as ISO 8859-1, which has no euro sign.
      return Buffer.from(decoder.decode(line, { stream: true }) + decoder.decode());
    } catch {
      throw new Error(
        `it is not valid ${decoder.encoding}; name the file's encoding, as in --encoding windows-1252`,
      );
    }
  }
}

function decoderFor(encoding: string): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true });
  } catch {
    throw new Error(`--encoding ${encoding} is unknown; try utf-8, utf-16le or windows-1252`);
  }
}
