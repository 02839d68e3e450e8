import type { End } from '@pinlist/protocol';

export interface Waiter {
  readonly lists: readonly string[];
  /** Of a Pop. */
  readonly end?: End;
  readonly into?: string;
  /** Only a cursor's read has this. It takes no turn among the Pops, and is served before them. */
  readonly canRead?: () => boolean;
  /** Its idempotency key. */
  readonly key: string | undefined;
  /** Answers it with what there is now. It has left the queues by then. */
  serve(): void;
}

/** What the waiters ask about the lists. */
export interface Lists {
  offers(list: string, end: End): boolean;
  hasRoom(source: string, into: string): boolean;
}

/** Sets by name, each in the order of its arrivals. An empty one takes no room. */
class Queues extends Map<string, Set<Waiter>> {
  join(name: string, waiter: Waiter): void {
    this.set(name, (this.get(name) ?? new Set<Waiter>()).add(waiter));
  }

  leave(name: string, waiter: Waiter): void {
    const queue: Set<Waiter> | undefined = this.get(name);
    if (queue?.delete(waiter) === true && queue.size === 0) this.delete(name);
  }
}

/** A list that may have an element, and the ticket that its next waiter had at last sight. */
interface Candidate {
  readonly list: string;
  readonly ticket: number;
}

/** The Pops and the cursors' reads that wait. Between two requests, none of them could take an element. */
export class Waiters {
  /** The places that they take in all the queues. */
  places: number = 0;
  private readonly tickets: Map<Waiter, number> = new Map();
  private readonly byList: Queues = new Queues();
  private readonly readersByList: Queues = new Queues();
  private readonly byKey: Queues = new Queues();
  /** For each full list, the lists whose waiters need room in it. */
  private readonly heldUp: Map<string, Set<string>> = new Map();
  private nextTicket: number = 0;
  private readonly changed: Set<string> = new Set();
  /** The earliest ticket is last. */
  private readonly candidates: Candidate[] = [];

  constructor(private readonly lists: Lists) {}

  get size(): number {
    return this.tickets.size;
  }

  add(waiter: Waiter): void {
    this.tickets.set(waiter, this.nextTicket++);
    this.places += waiter.lists.length;
    for (const list of waiter.lists) this.queuesOf(waiter).join(list, waiter);
    if (waiter.key !== undefined) this.byKey.join(waiter.key, waiter);
    // It may be waiting for room, and not for an element.
    if (waiter.into !== undefined) for (const list of waiter.lists) this.changed.add(list);
  }

  remove(waiter: Waiter): void {
    if (this.tickets.delete(waiter)) this.places -= waiter.lists.length;
    for (const list of waiter.lists) this.queuesOf(waiter).leave(list, waiter);
    if (waiter.key !== undefined) this.byKey.leave(waiter.key, waiter);
    if (this.size === 0) this.heldUp.clear();
  }

  /** The retries of a waiter whose key now has its answer must get that too. */
  serveRetries(key: string): void {
    const retries: Waiter[] = [...(this.byKey.get(key) ?? [])];
    for (const retry of retries) this.remove(retry);
    for (const retry of retries) retry.serve();
  }

  /** Call when a list has changed. */
  notice(list: string): void {
    if (this.byList.has(list) || this.readersByList.has(list)) this.changed.add(list);
    if (this.heldUp.size === 0) return;
    for (const source of this.heldUp.get(list) ?? []) this.changed.add(source);
    this.heldUp.delete(list);
  }

  /** Serves, in order of arrival, all who can be. One that is served may feed another. */
  serveReady(): void {
    while (this.changed.size > 0 || this.candidates.length > 0) {
      for (const list of this.changed) {
        this.changed.delete(list);
        this.serveReaders(list);
        this.nominate(list);
      }
      const { list, ticket } = this.candidates.pop() ?? { list: '', ticket: 0 };
      const waiter: Waiter | undefined = this.nextFor(list);
      if (waiter === undefined) continue;
      if (this.tickets.get(waiter) === ticket) {
        this.remove(waiter);
        waiter.serve();
      }
      this.changed.add(list);
    }
  }

  private queuesOf({ canRead }: Waiter): Queues {
    return canRead === undefined ? this.byList : this.readersByList;
  }

  private serveReaders(list: string): void {
    for (const reader of this.readersByList.get(list) ?? []) {
      if (reader.canRead?.() !== true) continue;
      this.remove(reader);
      reader.serve();
    }
  }

  /** The earliest Pop that can take from `list` now. One whose `into` is full keeps its place. */
  private nextFor(list: string): Waiter | undefined {
    const full: Set<string> = new Set();
    for (const waiter of this.byList.get(list) ?? []) {
      const { into } = waiter;
      if (into !== undefined && full.has(into)) continue;
      if (!this.lists.offers(list, waiter.end ?? 'front')) return undefined;
      if (into === undefined || this.lists.hasRoom(list, into)) return waiter;
      full.add(into);
      this.heldUp.set(into, (this.heldUp.get(into) ?? new Set<string>()).add(list));
    }
    return undefined;
  }

  private nominate(list: string): void {
    const waiter: Waiter | undefined = this.nextFor(list);
    if (waiter === undefined) return;
    const ticket: number = this.tickets.get(waiter) as number;
    const at: number = this.candidates.findLastIndex((other) => other.ticket > ticket) + 1;
    this.candidates.splice(at, 0, { list, ticket });
  }
}
