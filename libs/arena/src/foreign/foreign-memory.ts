import { isAnyArrayBuffer } from 'node:util/types';
import { ArenaError } from '../errors';

/** A buffer, a view of one such as a `Buffer`, or a `WebAssembly.Memory`. */
export type MemorySource = ArrayBufferLike | ArrayBufferView | { readonly buffer: ArrayBufferLike };

/** Another program's little-endian memory, read by that program's addresses. */
export class ForeignMemory {
  private readonly base: bigint;
  private latest: DataView = new DataView(new ArrayBuffer(0));

  /** `base` is the address of the first byte of `source`. */
  constructor(
    private readonly source: MemorySource,
    readonly pointerBytes: number,
    base: number | bigint,
  ) {
    if (!isAnyArrayBuffer(source) && !isAnyArrayBuffer((Object(source) as DataView).buffer)) {
      throw invalid('memory must be a WebAssembly.Memory, a buffer, or a view of one');
    }
    if (pointerBytes !== 4 && pointerBytes !== 8) {
      throw invalid(`pointerBytes must be 4 or 8, not ${pointerBytes}`);
    }
    this.base = this.addressFrom(base, 'base');
  }

  /** All of the memory as it is now. A WebAssembly memory has a new buffer each time that it grows. */
  get view(): DataView {
    const { source } = this;
    const buffer: ArrayBufferLike = isAnyArrayBuffer(source) ? source : source.buffer;
    if (buffer.byteLength === 0) {
      throw invalid('the memory is empty or detached; if it can grow, pass the WebAssembly.Memory');
    }
    const { byteOffset, byteLength } = ArrayBuffer.isView(source)
      ? source
      : { byteOffset: 0, byteLength: buffer.byteLength };
    if (this.latest.buffer !== buffer || this.latest.byteLength !== byteLength) {
      this.latest = new DataView(buffer, byteOffset, byteLength);
    }
    return this.latest;
  }

  /** Its addresses, for a message. */
  get extent(): string {
    return `${hex(this.base)} to ${hex(this.base + BigInt(this.view.byteLength))}`;
  }

  /** WebAssembly returns pointers as signed integers, so a negative one stands for the upper half. */
  addressFrom(given: number | bigint, field: string): bigint {
    const bits: number = this.pointerBytes * 8;
    if (typeof given === 'bigint' || Number.isSafeInteger(given)) {
      const whole: bigint = BigInt(given);
      const address: bigint = BigInt.asUintN(bits, whole);
      if (whole === address || whole === BigInt.asIntN(bits, whole)) return address;
    }
    const forms: string = 'as a bigint or a safe integer';
    throw invalid(`${field} must be an address of ${bits} bits, ${forms}, not ${String(given)}`);
  }

  holds(address: bigint, bytes: number): boolean {
    return address >= this.base && this.offsetOf(address) + bytes <= this.view.byteLength;
  }

  offsetOf(address: bigint): number {
    return Number(address - this.base);
  }

  /** The pointer with that index among those that start at `address`, which the memory must hold. */
  pointerAt(address: bigint, index: number): bigint {
    const offset: number = this.offsetOf(address) + index * this.pointerBytes;
    return this.pointerBytes === 8
      ? this.view.getBigUint64(offset, true)
      : BigInt(this.view.getUint32(offset, true));
  }
}

export function hex(address: bigint): string {
  return address < 0n ? `-${hex(-address)}` : `0x${address.toString(16)}`;
}

function invalid(message: string): ArenaError {
  return new ArenaError('INVALID_ARGUMENT', message);
}
