import type { Arena } from '@pinlist/arena';
import { refusal } from '@pinlist/protocol';
import { EngineLimit } from './limits';

/** Bounds the work of a batch that neither its request nor its answer bounds. */
export class Effort {
  /** How many more expired elements it may delete. */
  expiredLeft: number = 0;
  private sampled: number = 0;
  private limit: number = 0;

  constructor(private readonly arena: Arena) {}

  startBatch(): void {
    this.sampled = 0;
    this.expiredLeft = EngineLimit.Expired;
    this.limit = this.arena.cursorVisits + EngineLimit.Effort;
  }

  addSamples(count: number): void {
    this.sampled += count;
  }

  require(): void {
    if (this.arena.cursorVisits + this.sampled <= this.limit) return;
    const work: string = `${EngineLimit.Effort} cursors and sampled slots`;
    throw refusal('TOO_LARGE', `the request has looked at ${work}; split it up`);
  }
}
