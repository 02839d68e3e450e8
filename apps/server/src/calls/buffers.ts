import { Injectable } from '@nestjs/common';
import { buffersFull } from '@pinlist/protocol';
import { ServerLimit } from '../config/limits';
import { Settings } from '../config/settings';

const enum Budget {
  LeastBytes = 32 * 1024 * 1024,
  MostBytes = 256 * 1024 * 1024,
}

/** Ticks and not the time, as no client can get anything done while the event loop is busy. */
const enum Tick {
  EveryMs = 250,
  /** When buffers are short, a client that has got nothing done for more ticks is cut off. */
  Stale = 8,
}

/** What one connection or stream has in memory, from a request's first byte to its answer's last. */
export class Holding {
  bytes: number = 0;
  wasCutOff: boolean = false;
  private isClosed: boolean = false;

  constructor(
    private readonly buffers: Buffers,
    private readonly disconnect: () => void,
  ) {}

  get isLarge(): boolean {
    return this.bytes > ServerLimit.SmallBytes;
  }

  /** Whether it must get rid of answers before it may ask for more, however small. */
  get mustDrain(): boolean {
    return this.isLarge && this.buffers.room < Infinity;
  }

  /** Whether it must not even queue another request. */
  get mustStop(): boolean {
    return this.mustDrain && this.buffers.isOverrun;
  }

  add(bytes: number): void {
    if (this.isClosed) return;
    this.bytes += bytes;
    this.buffers.count(this, bytes);
  }

  release(bytes: number): void {
    this.add(-Math.min(bytes, this.bytes));
  }

  /** Holds a message of a stream until `write` calls back. Refuses one that there is no room for. */
  whileSending(bytes: number, write: (sent: () => void) => void): Promise<void> {
    if (bytes > this.buffers.room) return Promise.reject(buffersFull());
    this.add(bytes);
    return new Promise((resolve) =>
      write(() => {
        this.release(bytes);
        resolve();
      }),
    );
  }

  close(): void {
    this.release(this.bytes);
    this.isClosed = true;
  }

  cutOff(): void {
    this.wasCutOff = true;
    this.close();
    this.disconnect();
  }
}

/** Bounds the requests and answers under way. Over the budget, only small ones get through. */
@Injectable()
export class Buffers {
  readonly mostBytes: number;
  bytes: number = 0;
  /** Small holdings are never cut off, so they must not use up the budget. */
  private largeBytes: number = 0;
  /** The large holdings, with the tick of their last progress, earliest first. */
  private readonly large: Map<Holding, number> = new Map();
  private tick: number = 0;

  constructor({ maxMemory }: Settings) {
    this.mostBytes = Math.min(Budget.MostBytes, Math.max(Budget.LeastBytes, maxMemory / 4));
    setInterval(() => this.tick++, Tick.EveryMs).unref();
  }

  /** How large a request or an answer may be now. */
  get room(): number {
    if (this.largeBytes > this.mostBytes) this.cutOffStale();
    return this.largeBytes > this.mostBytes ? ServerLimit.SmallBytes : Infinity;
  }

  /** Small requests that queue up have taken the budget a second time. */
  get isOverrun(): boolean {
    return this.largeBytes > 2 * this.mostBytes;
  }

  count(holding: Holding, change: number): void {
    this.bytes += change;
    const before: number = holding.bytes - change;
    if (before > ServerLimit.SmallBytes) this.largeBytes -= before;
    if (change < 0) this.large.delete(holding);
    if (!holding.isLarge) return;
    this.largeBytes += holding.bytes;
    if (!this.large.has(holding)) this.large.set(holding, this.tick);
  }

  private cutOffStale(): void {
    for (const [holding, since] of this.large) {
      if (this.tick - since <= Tick.Stale) return;
      holding.cutOff();
    }
  }
}
