import { requireElement } from '../api/checks';
import type { List } from '../api/list';
import type { End } from '../api/types';
import { type Address, type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import type { Store } from '../store/store';
import { TimerKind } from '../timer/records';

/** @internal What lies at one end of a list, once its expired elements are gone. */
export interface Clearing {
  /** How many elements can be taken from there. */
  readonly live: number;
  readonly deleted: number;
  /** More expired elements lie behind the live ones. */
  readonly isCutShort: boolean;
}

/** @internal From its deadline on, no handle or key finds an element. It is deleted soon after. */
export class Expiries {
  constructor(private readonly store: Store) {}

  get mayBeOverdue(): boolean {
    return this.store.timers.mayHaveExpired;
  }

  /** The deadline must lie ahead. With none, the element stays for good. */
  set(handle: bigint, deadlineMs: number | undefined): void {
    const { timers } = this.store;
    const element: ElementAddress = requireElement(this.store, handle, 'element');
    if (deadlineMs === undefined) timers.end(timers.find(element, TimerKind.Expiry));
    else timers.set(element, TimerKind.Expiry, deadlineMs);
  }

  deadlineOf(handle: bigint): number | undefined {
    const { timers } = this.store;
    const timer: Address = timers.find(
      requireElement(this.store, handle, 'element'),
      TimerKind.Expiry,
    );
    return timer === NIL ? undefined : timers.deadlineOf(timer);
  }

  /** Deletes the element that expired first. Returns whether there was one. */
  deleteFirstDue(): boolean {
    const { timers, holders } = this.store;
    const timer: Address = timers.firstDue(TimerKind.Expiry);
    if (timer !== NIL) holders.expire(timers.elementOf(timer));
    return timer !== NIL;
  }

  /** Deletes up to `most` expired elements that lie among the `count` live ones at one end. */
  clearEnd({ access }: List<unknown>, end: End, count: number, most: number): Clearing {
    const { timers, holders } = this.store;
    const reverse: boolean = end === 'back';
    let live: number = 0;
    let deleted: number = 0;
    let link: LinkAddress = access.linkFrom(access.gapAt(end, 'end'), reverse);
    while (link !== NIL && live < count) {
      const element: ElementAddress = access.elementOf(link);
      link = access.linkFrom(access.gapPast(link, reverse), reverse);
      if (!timers.isExpired(element)) {
        live++;
      } else {
        if (deleted === most) return { live, deleted, isCutShort: true };
        holders.expire(element);
        deleted++;
      }
    }
    return { live, deleted, isCutShort: false };
  }
}
