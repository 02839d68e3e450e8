import type { Arena } from '@pinlist/arena';
import { refusal } from '@pinlist/protocol';
import { EngineLimit } from './limits';

/**
 * The work that one batch may still do. It counts only work that can be large when both the request
 * and the answer are small: visiting cursors, sampling slots and deleting expired elements.
 */
export class WorkBudget {
  /** How many more expired elements it may delete. */
  expiredLeft: number = 0;
  private sampled: number = 0;
  private limit: number = 0;

  constructor(private readonly arena: Arena) {}

  startBatch(): void {
    this.sampled = 0;
    this.expiredLeft = EngineLimit.Expired;
    this.limit = this.arena.cursorVisits + EngineLimit.Work;
  }

  addSamples(count: number): void {
    this.sampled += count;
  }

  /** Refuses the op if the batch has used its budget up. */
  require(): void {
    if (this.arena.cursorVisits + this.sampled <= this.limit) return;
    const work: string = `${EngineLimit.Work} cursors and sampled slots`;
    throw refusal('TOO_LARGE', `the request has looked at ${work}; split it up`);
  }
}
