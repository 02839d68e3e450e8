import { setImmediate as nextTurn } from 'node:timers/promises';

/** Node's timers overflow after 24.8 days, so a later deadline is reached in several sleeps. */
const LONGEST_SLEEP_MS: number = 3_600_000;
/** How long it works before requests get their turn. */
const SLICE_MS: number = 5;

/** Work that falls due, and that no request waits for. */
export interface Chores {
  /** Zero or less while there is work. */
  dueInMs(): number;
  /** Does a little of it. */
  step(): void;
  /** Called after some steps. Resolves once their changes are stored. */
  afterSteps(): Promise<unknown> | undefined;
}

/** Sleeps until chores are due, and does them in slices. */
export class Sweeper {
  private timer: NodeJS.Timeout | undefined;
  private wakesAtMs: number = Infinity;
  private isSweeping: boolean = false;

  constructor(private readonly chores: Chores) {}

  /** Call whenever chores may have become due earlier. */
  plan(): void {
    const dueInMs: number = this.chores.dueInMs();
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

  /** It stays one slice ahead of the journal at most, so that it cannot outrun the disk. */
  private async sweep(): Promise<void> {
    const { chores } = this;
    this.cancel();
    this.isSweeping = true;
    for (let stored: Promise<unknown> | undefined; chores.dueInMs() <= 0; await nextTurn()) {
      const endMs: number = performance.now() + SLICE_MS;
      do chores.step();
      while (performance.now() < endMs && chores.dueInMs() <= 0);
      const earlier: Promise<unknown> | undefined = stored;
      stored = chores.afterSteps();
      await earlier;
    }
    this.isSweeping = false;
    this.plan();
  }
}
