import type { Element as ElementMessage, PinlistError } from '@pinlist/protocol';
import type { HeldJob } from '../transport/held-jobs';
import type { Sender } from '../transport/sender';
import { LONGEST_TIMEOUT_MS } from '../transport/timeouts';
import type { Handle } from '../types';
import { givenBack, isPassing, lapsed } from './errors';
import type { Timed } from './punctual-signal';
import type { Settings } from './settings';

/** The rest of a lease is a margin for a late timer, and for clocks that run at different rates. */
const TRUSTED_SHARE: number = 0.9;

/** @internal Hears what becomes of a lease while it is kept. */
export interface Holder extends Timed {
  lost(reason: PinlistError): void;
  updated(version: bigint): void;
}

/**
 * @internal What a worker knows of its claim on one job. The server starts or renews a lease only
 * after it was asked to, so time is counted from the asking, and runs out here first.
 *
 *   asked ──── granted ─────────────── sureUntilMs ──── the server's deadline
 *     └──────── nine tenths of leaseMs ───────┘
 */
export class Lease implements HeldJob {
  readonly handle: Handle;
  version: bigint;
  /** Why the job may be another worker's now. It never changes again. */
  loss: PinlistError | undefined;
  /** The handler has acknowledged the job, or given it back. */
  isEnded: boolean = false;
  /** The handler has moved or removed the job, so that a refusal is no surprise. */
  wasMoved: boolean = false;
  /** Settles after the handler's calls on the job. Undefined if none is under way. */
  ownCalls: Promise<unknown> | undefined;
  private sureUntilMs: number;
  private updates: number = 0;
  private holder: Holder | undefined;
  private renewer: NodeJS.Timeout | undefined;
  private alarm: NodeJS.Timeout | undefined;

  constructor(
    private readonly sender: Sender,
    readonly settings: Settings,
    /** As it was claimed. */
    readonly element: ElementMessage,
    readonly list: string,
    askedAtMs: number,
  ) {
    this.handle = element.handle;
    this.version = element.version;
    this.sureUntilMs = askedAtMs + settings.leaseMs * TRUSTED_SHARE;
  }

  /** For how long no other worker can have the job. */
  get sureForMs(): number {
    return this.sureUntilMs - performance.now();
  }

  /** Renews it and watches the clock, until `drop`. */
  keep(holder: Holder): void {
    this.holder = holder;
    this.sender.held.add(this);
    const { leaseMs } = this.settings;
    this.renewer = setInterval(() => void this.renew(), leaseMs / 3);
    if (this.sureForMs < leaseMs / 2) void this.renew();
  }

  drop(): void {
    this.holder = undefined;
    this.sender.held.delete(this);
    this.stopTimers();
  }

  /** Only a lease that is kept can lapse. Before that nothing relies on it, and a renewal can save it. */
  checkClock(): void {
    if (this.holder === undefined || this.loss !== undefined || this.sureForMs > 0) return;
    this.lose(lapsed(this.handle));
  }

  requireHeld(): void {
    this.holder?.checkClock();
    if (this.loss !== undefined) throw this.loss;
    if (this.holder === undefined || this.isEnded) throw givenBack(this.handle);
  }

  /** It never rejects. */
  renew(): Promise<void> {
    this.checkClock();
    if (this.loss !== undefined || this.isEnded) return Promise.resolve();
    // A lease can lapse only after a renewal was due, so a quick job needs no alarm.
    if (this.holder !== undefined && this.alarm === undefined) this.setAlarm();
    const { leaseMs, callOptions } = this.settings;
    const askedAtMs: number = performance.now();
    // An update that is under way changes the version to one that is not known yet.
    const ifVersion: bigint | undefined = this.updates === 0 ? this.version : undefined;
    return this.sender
      .send(
        'renew',
        () => ({ handle: this.handle, ifVersion, leaseMs, omitValues: true }),
        () => undefined,
        callOptions,
      )
      .then(
        () => {
          this.checkClock();
          this.sureUntilMs = Math.max(this.sureUntilMs, askedAtMs + leaseMs * TRUSTED_SHARE);
        },
        (error: unknown) => {
          if (!isPassing(error)) this.lose(error as PinlistError);
        },
      );
  }

  /**
   * Follows an update to its new version. A renewal goes just ahead of it, and proves that the job
   * was still this worker's: otherwise that version belongs to another's claim.
   */
  followUpdate<Result extends { readonly version: bigint }>(
    update: () => Promise<Result>,
  ): Promise<Result> {
    void this.renew();
    const call: Promise<Result> = update();
    this.updates++;
    this.awaitOwn(
      call.then(
        ({ version }) => {
          this.updates--;
          if (this.loss !== undefined) return;
          this.version = version;
          this.holder?.updated(version);
        },
        () => this.updates--,
      ),
    );
    return call;
  }

  followAck(call: Promise<unknown>): void {
    this.awaitOwn(call.then(() => this.end()));
  }

  followMove(call: Promise<unknown>): void {
    this.awaitOwn(call.then(() => (this.wasMoved = true)));
  }

  /** Has the worker wait for a call of the handler's before it decides what is left to do. */
  awaitOwn(call: Promise<unknown>): void {
    const all: Promise<unknown> = Promise.allSettled([this.ownCalls, call]).then(() => {
      if (this.ownCalls === all) this.ownCalls = undefined;
    });
    this.ownCalls = all;
  }

  end(): void {
    this.isEnded = true;
    this.stopTimers();
  }

  lose(reason: PinlistError): void {
    if (this.loss !== undefined || this.isEnded) return;
    this.loss = reason;
    this.stopTimers();
    this.holder?.lost(reason);
  }

  private setAlarm(): void {
    const ring = (): void => {
      this.checkClock();
      if (this.loss === undefined) this.setAlarm();
    };
    this.alarm = setTimeout(ring, Math.min(Math.ceil(this.sureForMs), LONGEST_TIMEOUT_MS));
  }

  private stopTimers(): void {
    clearInterval(this.renewer);
    clearTimeout(this.alarm);
  }
}
