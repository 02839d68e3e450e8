import { type Arena, ArenaError, type List } from '@pinlist/arena';
import { type End, refusal } from '@pinlist/protocol';
import { Counter } from './counter';
import { Deadlines, type DueEntry, type Entry } from './deadlines';
import type { Destinations } from './destinations';
import { EngineLimit } from './limits';
import { inMargin, Margin } from './margin';

/** Where a leased element came from, and where it is. */
export interface Loan {
  readonly from: string;
  readonly end: End;
  readonly into: string;
}

interface Lease extends Loan {
  /** Those that return together go back in this order, which is the one that they had. */
  readonly rank: number;
}

interface Returning extends Lease {
  readonly handle: bigint;
}

/** An element can be leased once for each link. */
const LINKS: readonly number[] = [0, 1, 2, 3];
const RETURNS_PER_STEP: number = 1000;

/** Returns elements to their lists when their workers have not acknowledged them in time. */
export class Leases {
  readonly deadlines: Deadlines;
  /** Since the engine started. */
  expired: number = 0;
  private readonly started: Counter;

  constructor(
    private readonly arena: Arena,
    private readonly destinations: Destinations,
  ) {
    this.deadlines = new Deadlines(arena, 'leases');
    this.started = new Counter(arena, 'leases started');
  }

  /** The elements must be on `into`. Workers can still claim in a full arena, within a margin. */
  start(handles: readonly bigint[], into: List<unknown>, loan: Loan, deadlineMs: number): void {
    const { arena, deadlines } = this;
    if (deadlines.size + handles.length > EngineLimit.Leases) {
      throw refusal('TOO_MANY', `a namespace can have ${EngineLimit.Leases} leases`);
    }
    const terms: string = [loan.from, loan.end, loan.into].join('\n');
    const setAll = (): void => {
      let number: number = this.started.value;
      for (const handle of handles) {
        const data: Buffer = Buffer.from(`${terms}\n${loan.end === 'back' ? -++number : ++number}`);
        deadlines.set(keyOf(handle, into.linkIndex), { deadlineMs, data });
      }
      this.started.value = number;
    };
    inMargin(arena, Margin.Draining, setAll);
  }

  renew(handle: bigint, deadlineMs: number): void {
    let isLeased: boolean = false;
    for (const link of LINKS) {
      const key: string = keyOf(handle, link);
      const entry: Entry | undefined = this.deadlines.get(key);
      if (entry === undefined || !this.isOut(handle, link, leaseIn(entry))) continue;
      this.arena.pastLimit(() => this.deadlines.set(key, { deadlineMs, data: entry.data }));
      isLeased = true;
    }
    if (!isLeased) throw refusal('NOT_LEASED', `element ${handle} has no lease`);
  }

  /** The elements were taken off `list` one by one. A range's leases lapse at their deadlines. */
  endOn(list: List<unknown>, elements: readonly { readonly handle: bigint }[]): void {
    if (this.deadlines.size === 0) return;
    for (const { handle } of elements) this.deadlines.delete(keyOf(handle, list.linkIndex));
  }

  /** The element was moved to `list`. A move within the list that it is leased into keeps it. */
  endUnlessOn(list: List<unknown>, handle: bigint): void {
    if (this.deadlines.size === 0) return;
    const key: string = keyOf(handle, list.linkIndex);
    const entry: Entry | undefined = this.deadlines.get(key);
    if (entry !== undefined && leaseIn(entry).into !== list.name) this.deadlines.delete(key);
  }

  endEverywhere(elements: readonly { readonly handle: bigint }[]): void {
    if (this.deadlines.size === 0) return;
    for (const { handle } of elements) {
      for (const link of LINKS) this.deadlines.delete(keyOf(handle, link));
    }
  }

  /** One step. Those with the same deadline stay together, so a Pop's elements keep their order. */
  returnDue(nowMs: number): void {
    const returning: Returning[] = [];
    for (let count: number = 1, untilMs: number = nowMs; ; count++) {
      const due: DueEntry | undefined = this.deadlines.takeDue(untilMs);
      if (due === undefined) break;
      if (count === RETURNS_PER_STEP) untilMs = due.deadlineMs;
      const [digits, link] = due.key.split(':');
      const handle: bigint = BigInt(digits);
      const lease: Lease = leaseIn(due);
      if (this.isOut(handle, Number(link), lease)) returning.push({ ...lease, handle });
    }
    returning.sort((a, b) => b.rank - a.rank);
    this.arena.pastLimit(() => returning.forEach((element) => this.giveBack(element)));
  }

  private isOut(handle: bigint, linkIndex: number, { into }: Loan): boolean {
    const list: List | undefined = this.arena.lists.find(into);
    return list?.linkIndex === linkIndex && list.has(handle);
  }

  /** An element stays where it is if its list cannot be made again, or is now of another kind. */
  private giveBack({ handle, from, into }: Returning): void {
    const { arena, destinations } = this;
    this.expired++;
    try {
      arena.elements.touch(handle);
      arena.atomically(() => {
        const holder: List = arena.lists.get(into);
        destinations.like(from, holder).move(handle, 'front', { from: holder });
      });
    } catch (error: unknown) {
      if (!(error instanceof ArenaError)) throw error;
    }
  }
}

function keyOf(handle: bigint, linkIndex: number): string {
  return `${handle}:${linkIndex}`;
}

function leaseIn({ data }: Entry): Lease {
  const [from, end, into, rank] = Buffer.from(data).toString().split('\n');
  return { from, end: end as End, into, rank: Number(rank) };
}
