import { Injectable } from '@nestjs/common';
import { ServerLimit } from '../limits';
import { Settings } from '../settings';

const enum Budget {
  LeastBytes = 32 * 1024 * 1024,
  MostBytes = 256 * 1024 * 1024,
  /** When buffers are short, a client that has got nothing done for this long is cut off. */
  StaleMs = 2000,
}

/** What one connection or stream has in memory, from a request's first byte to its answer's last. */
export class Holding {
  bytes: number = 0;
  private isClosed: boolean = false;

  constructor(
    private readonly buffers: Buffers,
    readonly cutOff: () => void,
  ) {}

  add(bytes: number): void {
    if (this.isClosed) return;
    this.bytes += bytes;
    this.buffers.count(this, bytes);
  }

  release(bytes: number): void {
    this.add(-Math.min(bytes, this.bytes));
  }

  close(): void {
    this.release(this.bytes);
    this.isClosed = true;
  }
}

/** Bounds the requests and answers under way. Over the budget, only small ones get through. */
@Injectable()
export class Buffers {
  bytes: number = 0;
  private readonly mostBytes: number;
  /** The large holdings, with the time of their last progress, earliest first. */
  private readonly large: Map<Holding, number> = new Map();

  constructor({ maxMemory }: Settings) {
    this.mostBytes = Math.min(Budget.MostBytes, Math.max(Budget.LeastBytes, maxMemory / 4));
  }

  /** How large a request or an answer may be now. */
  get room(): number {
    if (this.bytes > this.mostBytes) this.cutOffStale();
    return this.bytes > this.mostBytes ? ServerLimit.SmallBytes : Infinity;
  }

  count(holding: Holding, change: number): void {
    this.bytes += change;
    if (change < 0) this.large.delete(holding);
    if (holding.bytes > ServerLimit.SmallBytes && !this.large.has(holding)) {
      this.large.set(holding, performance.now());
    }
  }

  private cutOffStale(): void {
    for (const [holding, sinceMs] of this.large) {
      if (performance.now() - sinceMs < Budget.StaleMs) return;
      holding.close();
      holding.cutOff();
    }
  }
}
