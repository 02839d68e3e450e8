import type { Meter } from '@pinlist/engine';
import type { Op, PinlistError } from '@pinlist/protocol';
import type { Transport } from '../calls/call';
import { isBulky } from './blame';
import type { Ledger } from './ledger';
import type { Tally } from './tally';

/** Timing an op costs almost as much as running it. A prime does not fall in step with a batch's size. */
export const BATCH_SAMPLE_INTERVAL: number = 61;

/** Counts the ops of one request. It times a sample of them, and all the bulky ones. */
export class OpMeter implements Meter {
  failures: number = 0;
  lastFailure: PinlistError | undefined;
  /** The milliseconds of each bulky op, if there was one. */
  bulkyMs: Map<Op, number> | undefined;
  hasPops: boolean = false;
  private tally: Tally | undefined;
  /** Ops of two kinds often take turns, and then neither is looked up again. */
  private tallyBefore: Tally | undefined;
  /** The op that is running, if it is being timed. */
  private timed: Op | undefined;
  private isSample: boolean = false;
  private startedAtMs: number = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly transport: Transport,
    private readonly isBatch: boolean,
  ) {}

  start(op: Op): void {
    const name: string = op.case ?? 'other';
    const tally: Tally = this.tally?.operation === name ? this.tally : this.changeTally(name);
    if (!this.isBatch) {
      this.startClock(op, true);
    } else if (tally.untilSample-- === 0) {
      tally.untilSample = BATCH_SAMPLE_INTERVAL - 1;
      this.startClock(op, true);
    } else if (isBulky(op)) {
      this.startClock(op, false);
    }
  }

  finish(failure: PinlistError | undefined): void {
    const tally: Tally = this.tally as Tally;
    if (this.timed !== undefined) this.stopClock(this.timed, tally, 1);
    if (failure === undefined) return tally.succeed();
    tally.fail(failure.code);
    this.ledger.countRefusal(failure.reason);
    this.failures++;
    this.lastFailure = failure;
  }

  finishMany(count: number): void {
    const tally: Tally = this.tally as Tally;
    if (this.timed !== undefined) this.stopClock(this.timed, tally, count);
    tally.untilSample = Math.max(0, tally.untilSample - (count - 1));
    tally.succeed(count);
  }

  private changeTally(name: string): Tally {
    const { tallyBefore } = this;
    this.hasPops ||= name === 'pop';
    this.tallyBefore = this.tally;
    this.tally =
      tallyBefore?.operation === name
        ? tallyBefore
        : this.ledger.operations.of(name, this.transport);
    return this.tally;
  }

  private startClock(op: Op, isSample: boolean): void {
    this.timed = op;
    this.isSample = isSample;
    this.startedAtMs = performance.now();
  }

  /** Only the sample goes into the histogram, which the bulky ops would skew. */
  private stopClock(op: Op, tally: Tally, count: number): void {
    const ms: number = performance.now() - this.startedAtMs;
    this.timed = undefined;
    if (this.isSample && count > 0) tally.time(ms / count);
    if (this.isBatch && isBulky(op)) (this.bulkyMs ??= new Map()).set(op, ms);
  }
}
