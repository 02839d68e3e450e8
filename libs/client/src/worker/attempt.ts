import type { PinlistError } from '@pinlist/protocol';
import type { Codec } from '../codecs';
import type { Sender } from '../transport/sender';
import { overTimeLimit, undecodable } from './errors';
import { RunningJob } from './job';
import type { Holder, Lease } from './lease';
import { makePunctual } from './punctual-signal';
import type { JobHandler } from './types';

/** @internal An attempt that did not succeed. It is a box because `undefined` can be thrown too. */
export interface Failure {
  readonly error: unknown;
}

/** @internal One run of a handler, under its lease and its time limit. */
export class Attempt<Value> implements Holder {
  private readonly controller: AbortController = new AbortController();
  private job: RunningJob<Value> | undefined;
  private limitAtMs: number = Infinity;
  private reachLimit: (() => void) | undefined;

  constructor(private readonly lease: Lease) {}

  /** Resolves after the handler and its calls on the job, or at the time limit. It never rejects. */
  async run(
    sender: Sender,
    codec: Codec<Value>,
    handler: JobHandler<Value>,
  ): Promise<Failure | undefined> {
    const { lease } = this;
    try {
      this.job = new RunningJob(sender, codec, lease);
    } catch (cause: unknown) {
      return { error: undecodable(lease.handle, cause) };
    }
    const { job } = this;
    const { timeLimitMs } = lease.settings;
    const handle = (): unknown => handler(job, makePunctual(this.controller.signal, this));
    let failure: Failure | undefined;
    lease.keep(this);
    try {
      await (timeLimitMs === undefined ? handle() : this.within(timeLimitMs, handle));
    } catch (error: unknown) {
      failure = { error };
    }
    while (lease.ownCalls !== undefined) await lease.ownCalls;
    lease.checkClock();
    lease.drop();
    return failure;
  }

  checkClock(): void {
    if (this.reachLimit !== undefined && performance.now() >= this.limitAtMs) this.reachLimit();
    this.lease.checkClock();
  }

  lost(reason: PinlistError): void {
    this.controller.abort(reason);
  }

  updated(version: bigint): void {
    if (this.job !== undefined) this.job.version = version;
  }

  /** Rejects at the limit, though the handler may go on. */
  private async within(timeLimitMs: number, handle: () => unknown): Promise<void> {
    const timer: NodeJS.Timeout = setTimeout(() => this.reachLimit?.(), timeLimitMs);
    this.limitAtMs = performance.now() + timeLimitMs;
    try {
      await new Promise((resolve, reject) => {
        this.reachLimit = (): void => {
          const error: PinlistError = overTimeLimit(this.lease.handle, timeLimitMs);
          this.reachLimit = undefined;
          reject(error);
          this.lease.lose(error);
          this.controller.abort(error);
        };
        new Promise((done) => done(handle()))
          .finally(() => this.checkClock())
          .then(resolve, reject);
      });
    } finally {
      this.reachLimit = undefined;
      clearTimeout(timer);
    }
  }
}
