import { invalid, type PinlistError } from '../errors';
import type { EnumType } from '../schema';
import type { EncodedMessages } from './encoded-messages';
import { halves, whole } from './halves';

const enum Room {
  Initial = 1 << 16,
  /** A tag, and the longest varint. */
  Scalar = 16,
  /** Below this, a loop beats a call into the runtime. */
  LoopBytes = 32,
}

/** Writes protobuf's wire format into a buffer that it reuses. Each method takes the field's tag. */
export class Writer {
  position: number = 0;
  private output: Buffer = Buffer.allocUnsafeSlow(Room.Initial);
  private view: DataView = new DataView(this.output.buffer);

  reset(): void {
    this.position = 0;
  }

  /** A copy of what was written. */
  toBuffer(): Buffer {
    const copy: Buffer = Buffer.allocUnsafe(this.position);
    this.output.copy(copy, 0, 0, this.position);
    return copy;
  }

  uint32(tag: number, value: number): void {
    if (value >>> 0 !== value) throw outOfRange(value, 'from 0 to 2^32 - 1');
    this.begin(tag, 0);
    this.varint(value);
  }

  int32(tag: number, value: number): void {
    if ((value | 0) !== value) throw outOfRange(value, 'from -2^31 to 2^31 - 1');
    this.int64(tag, value);
  }

  int64(tag: number, value: number): void {
    if (value >>> 0 === value) return this.uint32(tag, value);
    if (!Number.isInteger(value) || Math.abs(value) > 2 ** 63) {
      throw outOfRange(value, 'from -2^63 to 2^63 - 1');
    }
    this.begin(tag, 0);
    // The largest int64 is read as 2^63, and must not come back negative.
    let high: number = Math.min(Math.floor(value / 2 ** 32), 2 ** 31 - 1) >>> 0;
    let low: number = value === 2 ** 63 ? 2 ** 32 - 1 : value >>> 0;
    for (; high !== 0; high >>>= 7) {
      this.output[this.position++] = low | 0x80;
      low = ((low >>> 7) | (high << 25)) >>> 0;
    }
    this.varint(low);
  }

  word(tag: number, { words }: EnumType, word: string): void {
    const index: number = words.indexOf(word);
    if (index < 0) throw invalid(`${JSON.stringify(word)} is none of ${words.join(', ')}`);
    this.uint32(tag, index + 1);
  }

  bool(tag: number, value: boolean): void {
    this.uint32(tag, value ? 1 : 0);
  }

  fixed64(tag: number, value: bigint): void {
    this.begin(tag, 0);
    this.append64(value);
  }

  fixed64s(tag: number, values: readonly bigint[]): void {
    this.begin(tag, values.length * 8);
    this.varint(values.length * 8);
    for (const value of values) this.append64(value);
  }

  double(tag: number, value: number): void {
    this.begin(tag, 0);
    this.view.setFloat64(this.position, value, true);
    this.position += 8;
  }

  bytes(tag: number, value: Uint8Array): void {
    const { length } = value;
    this.begin(tag, length);
    this.varint(length);
    const { output, position } = this;
    if (length > Room.LoopBytes) output.set(value, position);
    else for (let at: number = 0; at < length; at++) output[position + at] = value[at];
    this.position = position + length;
  }

  string(tag: number, value: string): void {
    if (typeof value !== 'string') throw notAString(value);
    const { length } = value;
    this.begin(tag, length * 3);
    if (length <= Room.LoopBytes && this.tryAscii(value)) return;
    if (!value.isWellFormed()) throw invalid('a string has a lone surrogate: it is not Unicode');
    this.varint(Buffer.byteLength(value));
    this.position += this.output.write(value, this.position);
  }

  /** `tag` must fit into one byte. */
  encoded(tag: number, items: EncodedMessages): void {
    const { chunk, start, end } = items;
    this.reserve(end - start + Room.Scalar);
    const { output, view } = this;
    const shift: number = this.position - start;
    if (end - start > 8 * Room.LoopBytes) {
      output.set(new Uint8Array(chunk.buffer, start, end - start), this.position);
    } else {
      for (let at: number = start; at < end; at += 4) {
        view.setInt32(at + shift, chunk.getInt32(at, true), true);
      }
    }
    for (let at: number = start; at < end; at = items.endOfItem(at)) output[at + shift] = tag;
    this.position = end + shift;
  }

  /** Starts a nested message, with one byte for its length. Pass the result to `close`. */
  open(tag: number): number {
    this.begin(tag, 0);
    return ++this.position;
  }

  close(start: number): void {
    const length: number = this.position - start;
    if (length < 0x80) this.output[start - 1] = length;
    else this.widenLength(start, length);
  }

  private append64(value: bigint): void {
    const { view, position } = this;
    whole[0] = value;
    view.setInt32(position, halves[0], true);
    view.setInt32(position + 4, halves[1], true);
    this.position = position + 8;
  }

  private widenLength(start: number, length: number): void {
    const extra: number = Math.floor((31 - Math.clz32(length)) / 7);
    this.reserve(extra);
    this.output.copyWithin(start + extra, start, start + length);
    this.position = start - 1;
    this.varint(length);
    this.position += length;
  }

  private tryAscii(value: string): boolean {
    const { output, position } = this;
    for (let at: number = 0; at < value.length; at++) {
      const unit: number = value.charCodeAt(at);
      if (unit >= 0x80) return false;
      output[position + 1 + at] = unit;
    }
    output[position] = value.length;
    this.position = position + 1 + value.length;
    return true;
  }

  private begin(tag: number, payloadBytes: number): void {
    this.reserve(Room.Scalar + payloadBytes);
    this.varint(tag);
  }

  private varint(value: number): void {
    if (value < 0x80) this.output[this.position++] = value;
    else this.longVarint(value);
  }

  private longVarint(value: number): void {
    const { output } = this;
    let { position } = this;
    let rest: number = value;
    for (; rest >= 0x80; rest >>>= 7) output[position++] = rest | 0x80;
    output[position] = rest;
    this.position = position + 1;
  }

  private reserve(bytes: number): void {
    if (this.position + bytes > this.output.length) this.grow(this.position + bytes);
  }

  private grow(needed: number): void {
    const larger: Buffer = Buffer.allocUnsafeSlow(Math.max(needed, this.output.length * 2));
    this.output.copy(larger, 0, 0, this.position);
    this.output = larger;
    this.view = new DataView(larger.buffer);
  }
}

function outOfRange(value: number, range: string): PinlistError {
  return invalid(`${value} is not a whole number ${range}`);
}

function notAString(value: unknown): PinlistError {
  const kind: string = value === null ? 'null' : Array.isArray(value) ? 'array' : typeof value;
  return invalid(`a name, a key or other text must be a string, but its type is ${kind}`);
}
