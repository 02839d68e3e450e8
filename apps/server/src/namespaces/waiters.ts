export interface Waiter {
  readonly lists: readonly string[];
  /** Its idempotency key. */
  readonly key: string | undefined;
  /** Answers it with what there is now. It has left the queues by then. */
  serve(): void;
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

  first(name: string): Waiter | undefined {
    return this.get(name)?.values().next().value;
  }
}

/** A list that may have an element, and the ticket that its first waiter had at last sight. */
interface Candidate {
  readonly list: string;
  readonly ticket: number;
}

/** The Pops that wait. Between two requests, no list that one waits for has an element. */
export class Waiters {
  /** The places that they take in all the queues. */
  places: number = 0;
  private readonly tickets: Map<Waiter, number> = new Map();
  private readonly byList: Queues = new Queues();
  private readonly byKey: Queues = new Queues();
  private nextTicket: number = 0;
  private readonly grown: Set<string> = new Set();
  /** The earliest ticket is last. */
  private readonly candidates: Candidate[] = [];

  constructor(private readonly hasElements: (list: string) => boolean) {}

  get size(): number {
    return this.tickets.size;
  }

  add(waiter: Waiter): void {
    this.tickets.set(waiter, this.nextTicket++);
    this.places += waiter.lists.length;
    for (const list of waiter.lists) this.byList.join(list, waiter);
    if (waiter.key !== undefined) this.byKey.join(waiter.key, waiter);
  }

  remove(waiter: Waiter): void {
    if (this.tickets.delete(waiter)) this.places -= waiter.lists.length;
    for (const list of waiter.lists) this.byList.leave(list, waiter);
    if (waiter.key !== undefined) this.byKey.leave(waiter.key, waiter);
  }

  /** The retries of a waiter whose key now has its answer must get that too. */
  serveRetries(key: string): void {
    const retries: Waiter[] = [...(this.byKey.get(key) ?? [])];
    for (const retry of retries) this.remove(retry);
    for (const retry of retries) retry.serve();
  }

  notice(list: string): void {
    if (this.tickets.size > 0 && this.byList.has(list)) this.grown.add(list);
  }

  /** Serves, in order of arrival, all who can be. One that is served may feed another. */
  serveReady(): void {
    while (this.grown.size > 0 || this.candidates.length > 0) {
      for (const list of this.grown) this.nominate(list);
      this.grown.clear();
      const { list, ticket } = this.candidates.pop() ?? { list: '', ticket: 0 };
      const waiter: Waiter | undefined = this.byList.first(list);
      if (waiter === undefined || !this.hasElements(list)) continue;
      if (this.tickets.get(waiter) === ticket) {
        this.remove(waiter);
        waiter.serve();
      }
      this.grown.add(list);
    }
  }

  private nominate(list: string): void {
    const waiter: Waiter | undefined = this.byList.first(list);
    if (waiter === undefined) return;
    const ticket: number = this.tickets.get(waiter) as number;
    const at: number = this.candidates.findLastIndex((other) => other.ticket > ticket) + 1;
    this.candidates.splice(at, 0, { list, ticket });
  }
}
