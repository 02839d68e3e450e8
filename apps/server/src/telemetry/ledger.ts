import type { SlowRequest } from '@pinlist/protocol';
import { Tallies } from './tally';

const SLOW_LOG_LENGTH: number = 100;

/** What the requests to one namespace have done since it started on this node. */
export class Ledger {
  readonly openedAt: Date = new Date();
  readonly requests: Tallies;
  readonly operations: Tallies;
  /** By reason. */
  readonly refusals: Map<string, number> = new Map();
  /** The newest comes first. */
  readonly slowLog: SlowRequest[] = [];
  slowRequests: number = 0;
  private readonly openedAtMs: number = performance.now();

  constructor(allRequests: Tallies, allOperations: Tallies) {
    this.requests = new Tallies(allRequests);
    this.operations = new Tallies(allOperations);
  }

  get elapsedMs(): number {
    return performance.now() - this.openedAtMs;
  }

  countRefusal(reason: string): void {
    this.refusals.set(reason, (this.refusals.get(reason) ?? 0) + 1);
  }

  addSlowRequest(request: SlowRequest): void {
    this.slowRequests++;
    if (this.slowLog.unshift(request) > SLOW_LOG_LENGTH) this.slowLog.pop();
  }
}
