import { Injectable } from '@nestjs/common';
import type { Arena } from '@pinlist/arena';
import { Settings } from '../settings';

/** `--max-memory`, for all arenas together. An arena keeps what it once took. */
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

/** One arena's part of the budget. */
export class MemoryShare {
  private isReleased: boolean = false;
  private countedBytes: number = 0;
  private allowedBytes: number;

  constructor(
    private readonly budget: MemoryBudget,
    private readonly arena: Arena,
  ) {
    this.allowedBytes = budget.mostBytes;
  }

  /** Tells the budget what the arena has taken, and the arena what it may take. */
  settle(quota: number): void {
    if (this.isReleased) return;
    const { budget, arena } = this;
    const { reservedBytes } = arena;
    budget.reservedBytes += reservedBytes - this.countedBytes;
    this.countedBytes = reservedBytes;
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
  }
}
