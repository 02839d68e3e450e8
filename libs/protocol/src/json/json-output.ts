import { valueToJson } from './scalars';

const enum Char {
  Space = 0x20,
  Quote = 0x22,
  Backslash = 0x5c,
  Last = 0x7f,
}

const enum Room {
  Initial = 1 << 16,
  /** A buffer that has grown past this is not kept. */
  Resting = 1 << 20,
  /** The longest integer, in quotes. */
  Digits = 22,
}

/** Text that is written again and again, padded to whole words. */
export interface Literal {
  readonly words: Int32Array;
  readonly length: number;
}

export function literal(text: string): Literal {
  const words: Int32Array = new Int32Array((text.length + 3) >> 2);
  return { words, length: Buffer.from(words.buffer).write(text) };
}

/** Each number below 10,000 as four digits in one word. */
const FOUR_DIGITS: Int32Array = Int32Array.from(
  { length: 10_000 },
  (_, number) => literal(String(number).padStart(4, '0')).words[0],
);

/** Writes the pieces of JSON as UTF-8, into a buffer that it reuses. */
export class JsonOutput {
  private position: number = 0;
  private output: Buffer = Buffer.allocUnsafeSlow(Room.Initial);
  private view: DataView = new DataView(this.output.buffer);

  /** Returns a copy of what was written, and starts anew. */
  finish(): Buffer {
    const copy: Buffer = Buffer.allocUnsafe(this.position);
    this.output.copy(copy, 0, 0, this.position);
    this.position = 0;
    if (this.output.length > Room.Resting) this.resize(Room.Initial);
    return copy;
  }

  char(code: number): void {
    this.reserve(1);
    this.output[this.position++] = code;
  }

  literal({ words, length }: Literal): void {
    this.reserve(length + 3);
    const { view, position } = this;
    for (let at: number = 0; at < words.length; at++) {
      view.setInt32(position + 4 * at, words[at], true);
    }
    this.position = position + length;
  }

  /** By `JSON.stringify`, for whatever is rare. */
  value(value: unknown): void {
    const text: string = JSON.stringify(value);
    this.reserve(3 * text.length);
    this.position += this.output.write(text, this.position);
  }

  uint32(value: number): void {
    this.reserve(Room.Digits);
    this.digits(value);
  }

  /** As a string of digits. It divides by hand, since a bigint would take ten times as long. */
  uint64(low: number, high: number): void {
    this.reserve(Room.Digits);
    const carried: number = (high % 1e4) * 2 ** 32 + low;
    const quotient: number = Math.floor(carried / 1e4);
    const above: number = Math.floor(high / 1e4) * 2 ** 32 + quotient;
    this.output[this.position++] = Char.Quote;
    if (above < 1e8) {
      this.digits(above * 1e4 + (carried - quotient * 1e4));
    } else {
      const top: number = Math.floor(above / 1e8);
      const middle: number = (above - top * 1e8) | 0;
      this.digits(top);
      const { view, position } = this;
      view.setInt32(position, FOUR_DIGITS[(middle / 1e4) | 0], true);
      view.setInt32(position + 4, FOUR_DIGITS[middle % 1e4], true);
      view.setInt32(position + 8, FOUR_DIGITS[(carried - quotient * 1e4) | 0], true);
      this.position = position + 12;
    }
    this.output[this.position++] = Char.Quote;
  }

  /** A string if the bytes are UTF-8, and else `{"base64": "…"}`. */
  bytes(source: Buffer, start: number, end: number): void {
    this.reserve(2 * (end - start) + 2);
    const { output } = this;
    let to: number = this.position;
    output[to++] = Char.Quote;
    for (let at: number = start; at < end; at++) {
      const byte: number = source[at];
      if (byte < Char.Space || byte > Char.Last) {
        return this.value(valueToJson(source.subarray(start, end)));
      }
      if (byte === Char.Quote || byte === Char.Backslash) output[to++] = Char.Backslash;
      output[to++] = byte;
    }
    output[to] = Char.Quote;
    this.position = to + 1;
  }

  private digits(value: number): void {
    if (value >= 1e4) {
      const above: number = Math.floor(value / 1e4);
      this.digits(above);
      this.view.setInt32(this.position, FOUR_DIGITS[(value - above * 1e4) | 0], true);
      this.position += 4;
    } else {
      const count: number = value >= 1000 ? 4 : value >= 100 ? 3 : value >= 10 ? 2 : 1;
      this.view.setInt32(this.position, FOUR_DIGITS[value | 0] >> (8 * (4 - count)), true);
      this.position += count;
    }
  }

  private reserve(bytes: number): void {
    if (this.position + bytes > this.output.length) this.resize(2 * (this.position + bytes));
  }

  private resize(bytes: number): void {
    const resized: Buffer = Buffer.allocUnsafeSlow(bytes);
    this.output.copy(resized, 0, 0, this.position);
    this.output = resized;
    this.view = new DataView(resized.buffer);
  }
}
