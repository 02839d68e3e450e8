import { Injectable } from '@nestjs/common';
import type { Arena } from '@pinlist/arena';
import { Settings } from '../config/settings';
import { discardPages } from './pages';

/** `--max-memory`, for all arenas together. Emptied room counts until it has gone back. */
@Injectable()
export class MemoryBudget {
  readonly mostBytes: number;
  reservedBytes: number = 0;

  constructor({ maxMemory }: Settings) {
    this.mostBytes = maxMemory;
  }

  get freeBytes(): number {
    return Math.max(0, this.mostBytes - this.reservedBytes);
  }
}

/** Emptied room is kept this long, so that a queue that fills and drains does not fault it in anew. */
const KEEP_MS: number = 5000;
/** A few milliseconds of work. */
const STEP_BYTES: number = 32 * 1024 * 1024;

/** One arena's part of the budget. It gives emptied room back to the budget and to the system. */
export class MemoryShare {
  private isReleased: boolean = false;
  private countedBytes: number = 0;
  private allowedBytes: number;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly budget: MemoryBudget,
    private readonly arena: Arena,
  ) {
    this.allowedBytes = budget.mostBytes;
    // Replaying a journal touches slabs that are free by its end.
    arena.giveBack(Infinity, discardPages);
  }

  /** Tells the budget what the arena has taken, and the arena what it may take. */
  settle(quota: number): void {
    if (this.isReleased) return;
    const { budget, arena } = this;
    const reservedBytes: number = this.count(KEEP_MS);
    // It may reuse this even when margins have overdrawn the budget. Its own margin is no part of it.
    const grantedBytes: number = Math.min(reservedBytes, this.allowedBytes);
    const leftByOthers: number = budget.mostBytes - budget.reservedBytes + reservedBytes;
    this.allowedBytes = Math.max(grantedBytes, leftByOthers);
    arena.maxBytes = Math.min(quota, this.allowedBytes);
  }

  release(): void {
    this.budget.reservedBytes -= this.countedBytes;
    this.countedBytes = 0;
    this.isReleased = true;
    clearTimeout(this.timer);
  }

  /** Returns the arena's reserved bytes. Those that it does not use start to go back in `delayMs`. */
  private count(delayMs: number): number {
    const { reservedBytes, usedBytes } = this.arena;
    this.budget.reservedBytes += reservedBytes - this.countedBytes;
    this.countedBytes = reservedBytes;
    if (reservedBytes > usedBytes) {
      this.timer ??= setTimeout(() => this.giveBack(), delayMs).unref();
    }
    return reservedBytes;
  }

  private giveBack(): void {
    this.timer = undefined;
    this.arena.giveBack(STEP_BYTES, discardPages);
    this.count(0);
  }
}
