import type { Engine } from '@pinlist/engine';

/** A smaller difference between two clocks is not worth a write. */
const TOLERANCE_MS: number = 100;

/**
 * The time of a namespace's deadlines. It starts from the system's clock and then follows elapsed
 * time, so a step of that clock moves no deadline while the process runs.
 */
export class Clock {
  private readonly originMs: number;
  private skewMs: number;
  private schedulings: number;

  constructor(private readonly engine: Engine) {
    this.skewMs = engine.clockSkew.value;
    this.originMs = Date.now() + this.skewMs - performance.now();
    this.schedulings = engine.arena.host.schedulings;
  }

  get nowMs(): number {
    return Math.floor(this.originMs + performance.now());
  }

  /** Stores any step along with the next deadline, so that a restart reads that deadline rightly. */
  storeSkew(): void {
    const { schedulings } = this.engine.arena.host;
    if (schedulings === this.schedulings) return;
    this.schedulings = schedulings;
    const skewMs: number = this.nowMs - Date.now();
    if (Math.abs(skewMs - this.skewMs) <= TOLERANCE_MS) return;
    this.skewMs = this.engine.clockSkew.value = skewMs;
  }
}
