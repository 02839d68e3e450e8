import { buffersFull, Limit, type PinlistError, refusal } from '@pinlist/protocol';

/** Upper bounds on protobuf sizes. */
export const enum Bytes {
  /** The fixed fields of any result, or an error without its detail. */
  Result = 64,
  /** An element without its value, key and table name. */
  Element = 42,
  Handle = 8,
  Slot = 12,
  /** The tag and length of a string, with the numbers that go with it. */
  Text = 12,
}

/** The bytes that one batch's answer may still take. An op that cannot take its bytes fails. */
export class AnswerBudget {
  left: number = 0;
  /** With less than this left, the answer would be legal, but the host could not buffer it now. */
  private floor: number = 0;
  /** Whether `admit` has turned an element down since `startOp`. */
  private isFull: boolean = false;

  /** Sets aside what every op needs to answer at all. */
  startBatch(opCount: number, answerRoom: number): void {
    this.left = Limit.MessageBytes - opCount * Bytes.Result;
    this.floor = Math.max(0, Limit.MessageBytes - answerRoom);
    if (this.left < this.floor) throw buffersFull();
  }

  /** Returns what is left, to go back to if the op fails. */
  startOp(): number {
    this.isFull = false;
    return this.left;
  }

  /** For the arena's reads: takes the bytes for one more element, if there is any. */
  readonly admit = (bytes: number): boolean => this.tryTake(Bytes.Element + bytes);

  tryTake(bytes: number): boolean {
    if (bytes > this.left) this.isFull = true;
    else if (!this.takeIfSpare(bytes)) throw buffersFull();
    return !this.isFull;
  }

  takeIfSpare(bytes: number): boolean {
    if (this.left - bytes < this.floor) return false;
    this.left -= bytes;
    return true;
  }

  take(bytes: number): void {
    if (!this.tryTake(bytes)) throw answerTooLarge();
  }

  /** Whether a read that got `count` items was cut short. Getting none that way is an error. */
  wasTruncated(count: number): boolean {
    if (this.isFull && count === 0) throw answerTooLarge();
    return this.isFull;
  }
}

/** A UTF-16 unit takes three bytes of UTF-8 at most. */
export function textBytes(text: string): number {
  return Bytes.Text + text.length * 3;
}

export function answerTooLarge(): PinlistError {
  return refusal('TOO_LARGE', 'the answer would be over 4 MiB; ask for less, or set omitValues');
}
