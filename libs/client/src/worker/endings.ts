import type { PinlistError } from '@pinlist/protocol';
import type { RequeueOptions } from '../elements';
import type { Batcher } from '../transport/batcher';
import { Transaction } from '../transport/transaction';
import type { Failure } from './attempt';
import { removeJobs, requeue, shorten } from './calls';
import { isPassing, stemsFrom, textOf } from './errors';
import type { Lease } from './lease';
import type { Settings } from './settings';

/** With these, the job's version is still the claim's, so no other worker has had it. */
const TAKEN_OFF: readonly string[] = ['NOT_IN_LIST', 'NOT_LEASED', 'LIST_NOT_FOUND'];

/** @internal Passes an error to `onError`. It never throws. */
export type Report = (error: unknown, lease?: Lease) => void;

/** @internal The ways in which a worker ends a claim. None rejects: what goes wrong is reported. */
export class Endings {
  constructor(
    private readonly batcher: Batcher,
    private readonly settings: Settings,
    private readonly report: Report,
  ) {}

  /** One op for all of them. It is refused as a whole, and then each goes alone. */
  async acknowledge(leases: readonly Lease[]): Promise<void> {
    try {
      await this.remove(leases);
    } catch (error: unknown) {
      if (leases.length > 1 && !isPassing(error)) {
        await Promise.all(leases.map((lease) => this.acknowledge([lease])));
      } else for (const lease of leases) this.reportRefusal(error, lease);
    }
  }

  /** After an attempt that failed, or whose signal aborted. Such a job is never acknowledged. */
  async settle(lease: Lease, failure: Failure | undefined): Promise<void> {
    const { loss, isEnded, element } = lease;
    const error: unknown = failure?.error;
    const isOverTime: boolean = loss?.reason === 'TIME_LIMIT';
    const isLost: boolean = loss !== undefined && !isOverTime;
    if (failure !== undefined && !(isLost && stemsFrom(error, loss))) this.report(error, lease);
    if (isEnded) return;
    if (isLost) {
      this.reportRefusal(loss, lease);
      // The server may not have ended the lease yet.
      await shorten(this.batcher, lease, 0).catch(() => undefined);
    } else if (isOverTime || element.attempts !== undefined) {
      await this.requeueFailed(lease, error);
    } else {
      // Where nothing is counted, the job waits on the working list and returns to the front.
      await shorten(this.batcher, lease, this.settings.retryDelayMs).catch((refusal: unknown) =>
        this.reportRefusal(refusal, lease),
      );
    }
  }

  /** This changes the job's version, so that nothing can acknowledge the attempt afterwards. */
  requeueFailed(lease: Lease, error: unknown): Promise<void> {
    const { attempts = 0 } = lease.element;
    const dead: boolean = attempts >= this.settings.maxAttempts;
    const delayMs: number = dead ? 0 : this.backoffMs(lease, attempts, error);
    return this.requeue(lease, { dead, delayMs, error: textOf(error) });
  }

  /** Each goes to the front of its list, so the last goes first, and they have their old order. */
  async putBack(unstarted: readonly Lease[]): Promise<void> {
    await Promise.all(
      unstarted.toReversed().map((lease) => this.requeue(lease, { unstarted: true })),
    );
  }

  /** It is no error that a job was moved or deleted while it was this worker's. */
  reportRefusal(error: unknown, lease: Lease): void {
    const { reason } = error as PinlistError;
    const wasDeleted: boolean = reason === 'ELEMENT_NOT_FOUND' && lease.sureForMs > 0;
    const wasMoved: boolean = TAKEN_OFF.includes(reason) || (lease.wasMoved && !isPassing(error));
    if (!wasDeleted && !wasMoved) this.report(error, lease);
  }

  private requeue(lease: Lease, how: RequeueOptions): Promise<void> {
    return requeue(this.batcher, lease, how).catch((error: unknown) =>
      this.reportRefusal(error, lease),
    );
  }

  private backoffMs(lease: Lease, attempt: number, error: unknown): number {
    try {
      return this.settings.backoffMs(attempt, error);
    } catch (fault: unknown) {
      this.report(fault, lease);
      return this.settings.retryDelayMs;
    }
  }

  private remove(leases: readonly Lease[]): Promise<unknown> {
    if (!this.settings.freeKey) return removeJobs(this.batcher, this.settings, leases);
    const transaction: Transaction = new Transaction(this.batcher, this.settings.callOptions);
    return Promise.all([removeJobs(transaction, this.settings, leases), transaction.finish()]);
  }
}
