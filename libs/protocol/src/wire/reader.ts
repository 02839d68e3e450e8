import { isUtf8 } from 'node:buffer';
import { invalid, type PinlistError, tooManyItems } from '../errors';
import { Limit } from '../limits';
import type { EnumType } from '../schema';
import { halves, whole } from './halves';

const NO_BYTES: Uint8Array = new Uint8Array(0);

const enum Wire {
  Varint = 0,
  Fixed64 = 1,
  Delimited = 2,
  StartGroup = 3,
  EndGroup = 4,
  Fixed32 = 5,
}

/** Keeps the stack small. */
const MAX_GROUP_DEPTH: number = 100;

const enum Recent {
  Fields = 8,
  MaxBytes = 255,
}

/** Reads protobuf's wire format. Bytes that it returns are views of its input. */
export class Reader {
  position: number = 0;
  private itemCount: number = 0;
  private readonly view: DataView;
  private readonly memory: ArrayBufferLike;
  private readonly base: number;
  /** The last ASCII string of each field number. A batch names the same list again and again. */
  private readonly recent: string[] = new Array<string>(Recent.Fields).fill('');

  constructor(
    readonly input: Buffer,
    private readonly isAnswer: boolean = false,
  ) {
    this.memory = input.buffer;
    this.base = input.byteOffset;
    this.view = new DataView(this.memory, this.base, input.length);
  }

  hasMore(end: number): boolean {
    if (this.position > end) throw malformed('a field runs past the end of its message');
    return this.position < end;
  }

  tag(): number {
    const first: number = this.input[this.position++];
    return first < 0x80 ? first : this.longTag();
  }

  /** The low 32 bits of a varint. */
  uint32(): number {
    const first: number = this.input[this.position++];
    return first < 0x80 ? first : this.longVarint();
  }

  int32(): number {
    return this.uint32() | 0;
  }

  int64(): number {
    const start: number = this.position;
    const low: number = this.uint32();
    // The fifth byte has bits 28 to 34.
    let high: number = this.position - start > 4 ? (this.input[start + 4] & 0x7f) >> 4 : 0;
    for (let at: number = start + 5, shift: number = 3; at < this.position; at++, shift += 7) {
      high |= (this.input[at] & 0x7f) << shift;
    }
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  bool(): boolean {
    return this.int64() !== 0;
  }

  fixed64(): bigint {
    const start: number = this.advance(8);
    halves[0] = this.view.getInt32(start, true);
    halves[1] = this.view.getInt32(start + 4, true);
    return whole[0];
  }

  fixed32(): number {
    return this.view.getUint32(this.advance(4), true);
  }

  double(): number {
    return this.view.getFloat64(this.advance(8), true);
  }

  bytes(): Uint8Array {
    const length: number = this.uint32();
    if (length === 0) return NO_BYTES;
    return new Uint8Array(this.memory, this.base + this.advance(length), length);
  }

  string(fieldNumber: number, field: string): string {
    const { input } = this;
    const length: number = this.uint32();
    const start: number = this.advance(length);
    const recent: string = this.recent[fieldNumber % Recent.Fields];
    if (recent.length === length) {
      let at: number = length - 1;
      while (at >= 0 && recent.charCodeAt(at) === input[start + at]) at--;
      if (at < 0) return recent;
    }
    let bits: number = 0;
    for (let at: number = start; at < start + length; at++) bits |= input[at];
    if (bits >= 0x80 && !isUtf8(input.subarray(start, start + length))) {
      throw invalid(`${field} is not valid UTF-8`);
    }
    const text: string = input.toString(bits < 0x80 ? 'latin1' : 'utf8', start, start + length);
    if (bits < 0x80 && length <= Recent.MaxBytes) this.recent[fieldNumber % Recent.Fields] = text;
    return text;
  }

  word<Word extends string>(type: EnumType<Word>, field: string): Word | undefined {
    const number: number = this.uint32();
    if (number === 0) return undefined;
    if (number <= type.words.length) return type.words[number - 1];
    if (this.isAnswer) return undefined;
    throw invalid(`${field}: ${number | 0} is no ${type.name}`);
  }

  required<Word>(word: Word | undefined, field: string): Word {
    if (word === undefined) throw invalid(`${field} must not be unspecified`);
    return word;
  }

  /** Reads a length, and returns where that many bytes end. */
  delimit(): number {
    const length: number = this.uint32();
    if (length > this.input.length - this.position) throw malformed('it is cut short');
    return this.position + length;
  }

  /** Passes so many bytes, and returns where they start. */
  advance(length: number): number {
    const start: number = this.position;
    if (length > this.input.length - start) throw malformed('it is cut short');
    this.position = start + length;
    return start;
  }

  append<Item>(items: Item[], item: Item, field: string): Item[] {
    // A push would make room for 17, and most arrays hold one.
    if (items.length === 0) return [item];
    if (!this.isAnswer) {
      if (items.length === Limit.Items) throw tooManyItems(`the number of ${field}`, Limit.Items);
      if (++this.itemCount > Limit.AllItems) {
        throw tooManyItems('the number of all items', Limit.AllItems);
      }
    }
    items.push(item);
    return items;
  }

  skip(tag: number, depth: number = 0): void {
    const wireType: number = tag & 7;
    if (tag < 8) throw malformed('a field has the number 0');
    if (wireType === Wire.Varint) this.uint32();
    else if (wireType === Wire.Fixed64) this.advance(8);
    else if (wireType === Wire.Delimited) this.advance(this.uint32());
    else if (wireType === Wire.Fixed32) this.advance(4);
    else if (wireType === Wire.StartGroup) this.skipGroup(tag, depth + 1);
    else if (wireType === Wire.EndGroup) throw malformed('a group ends that was not started');
    else throw malformed(`a field has the wire type ${wireType}`);
  }

  private skipGroup(startTag: number, depth: number): void {
    if (depth > MAX_GROUP_DEPTH) throw malformed('its groups are nested too deeply');
    const endTag: number = startTag - Wire.StartGroup + Wire.EndGroup;
    for (let tag: number = this.tag(); tag !== endTag; tag = this.tag()) this.skip(tag, depth);
  }

  private longTag(): number {
    const fifth: number = this.position + 3;
    const tag: number = this.longVarint();
    if (this.position > fifth && this.input[fifth] > 0x0f) {
      throw malformed('a tag has over 32 bits');
    }
    return tag;
  }

  private longVarint(): number {
    this.position--;
    let value: number = 0;
    for (let shift: number = 0; shift < 70; shift += 7) {
      const byte: number = this.input[this.advance(1)];
      if (shift < 32) value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value >>> 0;
    }
    throw malformed('a varint has more than ten bytes');
  }
}

function malformed(cause: string): PinlistError {
  return invalid(`the message is not valid protobuf: ${cause}`);
}
