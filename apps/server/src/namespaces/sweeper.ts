import { setImmediate as nextTurn } from 'node:timers/promises';

/** Node's timers overflow after 24.8 days, so a later deadline is reached in several sleeps. */
const LONGEST_SLEEP_MS: number = 3_600_000;
/** How long it works before requests get their turn. An answer that waits for the journal takes several turns. */
const SLICE_MS: number = 2;
/** A chore that has failed is likely to fail again. */
const PAUSE_MS: number = 10_000;

/** Work that falls due, and that no request waits for. */
export interface Chores {
  /** Zero or less while there is work. */
  dueInMs(): number;
  /** Does a little of it. */
  step(): void;
  /** Called after some steps. Resolves once their changes are stored. */
  afterSteps(): Promise<unknown> | undefined;
  /** Called when one has thrown. They all rest for `pauseMs`. */
  failed(error: unknown, pauseMs: number): void;
}

/** Sleeps until chores are due, and does them in slices. */
export class Sweeper {
  private timer: NodeJS.Timeout | undefined;
  private wakesAtMs: number = Infinity;
  private isSweeping: boolean = false;
  private resumesAtMs: number = -Infinity;

  constructor(private readonly chores: Chores) {}

  /** Call whenever chores may have become due earlier. */
  plan(): void {
    const dueInMs: number = this.dueInMs();
    if (this.isSweeping || dueInMs === Infinity) return;
    const sleepMs: number = Math.min(Math.max(0, dueInMs), LONGEST_SLEEP_MS);
    const wakesAtMs: number = performance.now() + sleepMs;
    // The chores count whole milliseconds.
    if (wakesAtMs > this.wakesAtMs - 1) return;
    this.cancel();
    this.wakesAtMs = wakesAtMs;
    this.timer = setTimeout(() => void this.sweep(), sleepMs);
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.wakesAtMs = Infinity;
  }

  /** Does a chore, unless they are paused. If it throws, they are. */
  attempt(chore: () => void): void {
    if (performance.now() < this.resumesAtMs) return;
    try {
      chore();
    } catch (error: unknown) {
      this.pause(error);
    }
  }

  private pause(error: unknown): void {
    this.resumesAtMs = performance.now() + PAUSE_MS;
    this.chores.failed(error, PAUSE_MS);
  }

  private dueInMs(): number {
    const dueInMs: number = this.chores.dueInMs();
    if (this.resumesAtMs === -Infinity) return dueInMs;
    return Math.max(dueInMs, Math.ceil(this.resumesAtMs - performance.now()));
  }

  private async sweep(): Promise<void> {
    this.cancel();
    this.isSweeping = true;
    try {
      await this.workInSlices();
    } catch (error: unknown) {
      this.pause(error);
    }
    this.isSweeping = false;
    this.plan();
  }

  /** It stays one slice ahead of the journal at most, so that it cannot outrun the disk. */
  private async workInSlices(): Promise<void> {
    const { chores } = this;
    for (let stored: Promise<unknown> | undefined; this.dueInMs() <= 0; await nextTurn()) {
      const endMs: number = performance.now() + SLICE_MS;
      do this.attempt(() => chores.step());
      while (performance.now() < endMs && this.dueInMs() <= 0);
      const earlier: Promise<unknown> | undefined = stored;
      stored = chores.afterSteps();
      await earlier;
    }
  }
}
