import type { PinlistError } from '@pinlist/protocol';
import type { CallOptions } from '../types';
import { onAbort } from './on-abort';
import { aborted, type Pending, timedOut } from './sender';
import { LONGEST_TIMEOUT_MS } from './timeouts';
import type { Trace } from './trace';

/** @internal One op of a batch. */
export interface Entry extends Pending {
  readonly options: CallOptions | undefined;
  /** Where its encoding ends in the batch's. */
  readonly end: number;
}

/** @internal A batch from when it is encoded until all of its callers have their answers. */
export class Batch {
  /** After more than one, a copy may still be on its way. */
  attempts: number = 0;
  isRetried: boolean = true;
  failingSinceMs: number | undefined;
  lastError: PinlistError | undefined;
  /** The entries that have timed out or been aborted. */
  private readonly abandoned: Set<Entry> = new Set();
  private readonly cleanups: (() => void)[] = [];

  constructor(
    readonly bytes: Buffer,
    readonly entries: readonly Entry[],
    /** The client's own key, if it has one. */
    readonly key: string | undefined,
    /** Whether its ops came together by chance, and may be sent again apart. */
    readonly isShared: boolean,
    readonly trace?: Trace,
  ) {}

  get isWanted(): boolean {
    return this.abandoned.size < this.entries.length;
  }

  /** Ops with the same timeout share a timer, and those with the same signal a listener. */
  watch(defaultTimeoutMs: number): void {
    const timeoutOf = ({ options }: Entry): number => options?.timeoutMs ?? defaultTimeoutMs;
    const timeouts: Set<number> = new Set();
    const signals: Set<AbortSignal> = new Set();
    for (const entry of this.entries) {
      timeouts.add(timeoutOf(entry));
      if (entry.options?.signal !== undefined) signals.add(entry.options.signal);
    }
    for (const timeoutMs of timeouts) {
      if (timeoutMs > LONGEST_TIMEOUT_MS) continue;
      const expire = (): void =>
        this.abandon(
          (entry) => timeoutOf(entry) === timeoutMs,
          timedOut(timeoutMs, this.lastError),
        );
      const timer: NodeJS.Timeout = setTimeout(expire, timeoutMs);
      this.cleanups.push(() => clearTimeout(timer));
    }
    for (const signal of signals) {
      const abort = (): void =>
        this.abandon(({ options }) => options?.signal === signal, aborted(signal));
      this.cleanups.push(onAbort(signal, abort));
      if (signal.aborted) abort();
    }
  }

  /** That op as a batch of its own; undefined if nobody waits for it any more. */
  cutOut(index: number): Buffer | undefined {
    const { entries } = this;
    if (this.abandoned.has(entries[index])) return undefined;
    return this.bytes.subarray(index === 0 ? 0 : entries[index - 1].end, entries[index].end);
  }

  fail(error: PinlistError): void {
    this.abandon(() => true, error);
  }

  unwatch(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }

  private abandon(isMeant: (entry: Entry) => boolean, error: PinlistError): void {
    for (const entry of this.entries.filter(isMeant)) {
      this.abandoned.add(entry);
      entry.reject(error);
    }
    if (!this.isWanted) this.unwatch();
  }
}
