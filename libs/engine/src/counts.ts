import { type Host, Tally, TimerKind } from '@pinlist/arena';
import type { Context } from './context';

export interface EngineCounts {
  readonly cursors: number;
  readonly leases: number;
  readonly delays: number;
  readonly expiries: number;
  /** Kept for idempotency keys. */
  readonly answerBytes: number;
  /** These count from the engine's start. */
  readonly expiredLeases: number;
  readonly expiredElements: number;
  readonly droppedElements: number;
  readonly deadElements: number;
  readonly capRefusals: number;
}

const TALLIES: readonly Tally[] = [Tally.Expired, Tally.Dropped, Tally.Dead, Tally.LapsedLeases];

/** What the metrics read. */
export class Counts {
  private readonly host: Host;
  private readonly lastRead: number[];
  private readonly totals: number[] = TALLIES.map(() => 0);

  constructor(private readonly context: Context) {
    this.host = context.host;
    this.lastRead = TALLIES.map((tally) => this.host.tallyOf(tally));
  }

  read(): EngineCounts {
    const { host } = this;
    return {
      cursors: host.timerCount(TimerKind.Cursor),
      leases: host.timerCount(TimerKind.Lease),
      delays: host.timerCount(TimerKind.Delay),
      expiries: host.timerCount(TimerKind.Expiry),
      answerBytes: host.answers.bytes,
      expiredLeases: this.totalOf(Tally.LapsedLeases),
      expiredElements: this.totalOf(Tally.Expired),
      droppedElements: this.totalOf(Tally.Dropped),
      deadElements: this.totalOf(Tally.Dead),
      capRefusals: this.context.caps.refusals,
    };
  }

  /** The arena's tallies wrap, so this adds up their steps. */
  private totalOf(tally: Tally): number {
    const now: number = this.host.tallyOf(tally);
    this.totals[tally] += (now - this.lastRead[tally]) >>> 0;
    this.lastRead[tally] = now;
    return this.totals[tally];
  }
}
