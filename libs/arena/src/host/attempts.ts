import { requireElement } from '../api/checks';
import { Limit } from '../limits';
import { type Address, type ElementAddress, NIL } from '../memory/address';
import type { Store } from '../store/store';
import { AttemptsField, TimerKind } from '../timer/records';

/** @internal */
export interface History {
  readonly attempts: number;
  /** A caller's text, or the number of the attempt whose lease ran out. */
  readonly lastError: string | number | undefined;
}

const CLEAN: History = { attempts: 0, lastError: undefined };
const MOST_ATTEMPTS: number = 2 ** 31 - 1;

/** @internal How often each link of an element has been leased, and why it last came back. */
export class Attempts {
  constructor(private readonly store: Store) {}

  of(handle: bigint, link: number): History {
    const { memory, blobs } = this.store;
    const record: Address = this.find(handle, link);
    if (record === NIL) return CLEAN;
    const error: number = memory.get(record, AttemptsField.LastError);
    return {
      attempts: memory.get(record, AttemptsField.Count),
      lastError:
        error > NIL ? blobs.read(error as Address).toString() : error === NIL ? undefined : -error,
    };
  }

  countOf(handle: bigint, link: number): number {
    const record: Address = this.find(handle, link);
    return record === NIL ? 0 : this.store.memory.get(record, AttemptsField.Count);
  }

  /** Of the first link that has any. */
  ofAnyLink(handle: bigint): History {
    for (let link: number = 0; link < Limit.LinksPerClass; link++) {
      if (this.find(handle, link) !== NIL) return this.of(handle, link);
    }
    return CLEAN;
  }

  /** Without a `lastError`, the one before stays. */
  set(handle: bigint, link: number, attempts: number, lastError?: string | number): void {
    const { memory, blobs, timers } = this.store;
    let record: Address = this.find(handle, link);
    if (record === NIL) {
      if (attempts === 0 && lastError === undefined) return;
      record = timers.create(
        requireElement(this.store, handle, 'element'),
        TimerKind.Attempts,
        link,
      );
      memory.set(record, AttemptsField.LastError, NIL);
    }
    memory.set(record, AttemptsField.Count, Math.min(attempts, MOST_ATTEMPTS));
    if (lastError !== undefined) {
      blobs.free(timers.blobOf(record));
      const word: number =
        typeof lastError === 'string' ? blobs.create(Buffer.from(lastError), 0) : -lastError;
      memory.set(record, AttemptsField.LastError, word);
    }
    if (attempts === 0 && memory.get(record, AttemptsField.LastError) === NIL) timers.end(record);
  }

  private find(handle: bigint, link: number): Address {
    const element: ElementAddress = requireElement(this.store, handle, 'element');
    return this.store.timers.find(element, TimerKind.Attempts, link);
  }
}
