import { setTimeout as sleep } from 'node:timers/promises';
import { invalid, type PinlistError } from '@pinlist/protocol';
import type { Codec } from '../codecs';
import { withToJson } from '../messages';
import { Batcher } from '../transport/batcher';
import { onAbort } from '../transport/on-abort';
import type { Sender } from '../transport/sender';
import { Attempt, type Failure } from './attempt';
import { Claimer } from './claimer';
import { Endings } from './endings';
import { isPassing, lapsed, outOfAttempts } from './errors';
import type { Lease } from './lease';
import { type Settings, settingsOf } from './settings';
import type { JobHandler, WorkOptions } from './types';

/** The most jobs in one claim, or in one acknowledgement. */
const GROUP: number = 500;

/** @internal Rejects, once the running jobs are done, on an error that will not pass. */
export async function work<Value>(
  sender: Sender,
  list: string,
  codec: Codec<Value>,
  handler: JobHandler<Value>,
  options: WorkOptions,
): Promise<void> {
  if (!(sender instanceof Batcher)) throw invalid('a worker cannot be part of an atomic batch');
  if (typeof handler !== 'function') throw invalid('the handler must be a function');
  const { signal, onError = (error) => console.error(error) } = options;
  const worker: Worker<Value> = new Worker(
    sender,
    settingsOf(list, options),
    codec,
    handler,
    onError,
  );
  if (signal?.aborted === true) return;
  const unwatch: (() => void) | undefined = signal && onAbort(signal, () => worker.stop());
  await worker.run().finally(unwatch);
}

/**
 * Keeps its slots full. Once in a turn of the event loop, it acknowledges the jobs that are done and
 * claims one for each free slot. Both go in one batch, so a slot waits for one round trip.
 */
class Worker<Value> {
  private readonly stopping: AbortController = new AbortController();
  private readonly claimer: Claimer;
  private readonly endings: Endings;
  /** The slots that neither run a job nor have one asked for. */
  private freeSlots: number;
  private readonly done: Lease[] = [];
  private readonly unstarted: Lease[] = [];
  private claimsUnderWay: number = 0;
  /** A claim waits for jobs, or for its turn after an error. Another would get nothing either. */
  private isWaiting: boolean = false;
  /** After an error it is 1, as a server that is short of room may still have enough for that. */
  private mostPerClaim: number = GROUP;
  private isScheduled: boolean = false;
  /** Claims, attempts and endings. The worker is over when it has stopped and has none. */
  private tasks: number = 0;
  private finish: () => void = () => undefined;
  private fatal: Failure | undefined;

  constructor(
    private readonly batcher: Batcher,
    private readonly settings: Settings,
    private readonly codec: Codec<Value>,
    private readonly handler: JobHandler<Value>,
    private readonly onError: NonNullable<WorkOptions['onError']>,
  ) {
    this.claimer = new Claimer(batcher, settings, this.stopping.signal);
    this.endings = new Endings(batcher, settings, (error, lease) => this.report(error, lease));
    this.freeSlots = settings.concurrency;
  }

  async run(): Promise<void> {
    await new Promise<void>((resolve) => {
      this.finish = resolve;
      this.step();
    });
    if (this.fatal !== undefined) throw this.fatal.error;
  }

  stop(): void {
    this.stopping.abort();
  }

  private get isStopped(): boolean {
    return this.stopping.signal.aborted || this.batcher.isClosing;
  }

  private step(): void {
    const { done, unstarted, endings } = this;
    while (done.length > 0) this.spawn(endings.acknowledge(done.splice(0, GROUP)));
    // They keep their order only if all go back together.
    if (unstarted.length > 0 && (this.claimsUnderWay === 0 || !this.isStopped)) {
      this.spawn(endings.putBack(unstarted.splice(0)));
    }
    while (this.freeSlots > 0 && !this.isWaiting && !this.isStopped) this.spawn(this.claim());
    if (this.tasks === 0) this.finish();
  }

  private spawn(task: Promise<void>): void {
    this.tasks++;
    void task.then(this.afterTask, (error: unknown) => {
      this.giveUp(error);
      this.afterTask();
    });
  }

  private readonly afterTask = (): void => {
    this.tasks--;
    if (this.isScheduled) return;
    this.isScheduled = true;
    setImmediate(() => {
      this.isScheduled = false;
      this.step();
    });
  };

  private async claim(): Promise<void> {
    const count: number = Math.min(this.freeSlots, this.mostPerClaim);
    const waits: boolean = this.claimer.isDry;
    let leases: Lease[] = [];
    this.freeSlots -= count;
    this.claimsUnderWay++;
    this.isWaiting = waits;
    try {
      leases = await this.claimer.claim(count, waits);
      this.mostPerClaim = GROUP;
    } catch (error: unknown) {
      await this.recover(error);
    }
    if (waits) this.isWaiting = false;
    this.claimsUnderWay--;
    this.freeSlots += count;
    for (const lease of leases) this.start(lease);
  }

  private async recover(error: unknown): Promise<void> {
    // An abort, or the client's closing, is the normal end.
    if ((error as PinlistError).code === 'CANCELLED') return this.stop();
    if (!isPassing(error)) return this.giveUp(error);
    this.report(error);
    this.mostPerClaim = 1;
    this.claimer.isDry = true;
    const { signal } = this.stopping;
    await sleep(this.settings.retryDelayMs, undefined, { signal }).catch(() => undefined);
  }

  /** The handler before this one may have stopped the worker, or blocked it for long. */
  private start(lease: Lease): void {
    const { handle, attempts = 0, lastError } = lease.element;
    const { maxAttempts } = this.settings;
    if (lease.loss !== undefined) this.endings.reportRefusal(lease.loss, lease);
    else if (this.isStopped) this.unstarted.push(lease);
    else if (lease.sureForMs <= 0) {
      this.report(lapsed(handle), lease);
      this.unstarted.push(lease);
    } else if (attempts > maxAttempts) {
      const error: PinlistError = outOfAttempts(handle, maxAttempts, lastError);
      this.report(error, lease);
      this.spawn(this.endings.requeueFailed(lease, error));
    } else this.spawn(this.attempt(lease));
  }

  private async attempt(lease: Lease): Promise<void> {
    this.freeSlots--;
    const attempt: Attempt<Value> = new Attempt(lease);
    const failure: Failure | undefined = await attempt.run(this.batcher, this.codec, this.handler);
    this.freeSlots++;
    if (failure === undefined && lease.loss === undefined) {
      if (!lease.isEnded) this.done.push(lease);
    } else this.spawn(this.endings.settle(lease, failure));
  }

  private report(error: unknown, lease?: Lease): void {
    try {
      if (lease === undefined) return this.onError(error);
      const { handle, table, key, attempts, lastError } = lease.element;
      const { version, list } = lease;
      this.onError(error, withToJson({ handle, version, table, key, attempts, lastError, list }));
    } catch (thrown: unknown) {
      this.giveUp(thrown);
    }
  }

  private giveUp(error: unknown): void {
    this.fatal ??= { error };
    this.stop();
  }
}
