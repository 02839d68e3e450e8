import type { PopResponse } from '@pinlist/protocol';
import type { Sender, SendOptions } from '../transport/sender';
import { Lease } from './lease';
import type { Settings } from './settings';

const enum Wait {
  LeastMs = 1000,
  MostMs = 20_000,
}

/** @internal Takes jobs from a worker's lists. */
export class Claimer {
  /** The last claim got less than it asked for, so the next one should wait. */
  isDry: boolean = false;
  /** In the order in which they are tried next. */
  private lists: readonly string[];
  /** A lease is counted from the start of the wait, so this leaves most of it. */
  private readonly waitMs: number;

  constructor(
    private readonly sender: Sender,
    private readonly settings: Settings,
    private readonly stop: AbortSignal,
  ) {
    this.lists = settings.lists;
    this.waitMs = Math.min(Math.max(Math.floor(settings.leaseMs / 4), Wait.LeastMs), Wait.MostMs);
  }

  /** A stop ends a wait. Any jobs that were taken are still returned. */
  async claim(count: number, waits: boolean): Promise<Lease[]> {
    const { sender, settings } = this;
    const { into, leaseMs, countAttempts, callOptions } = settings;
    const [first, ...orLists] = this.lists;
    const waitMs: number = waits ? this.waitMs : 0;
    const options: SendOptions = waits
      ? { ...callOptions, signal: this.stop }
      : { timeoutMs: callOptions.timeoutMs };
    const askedAtMs: number = performance.now();
    const { list, elements, truncated }: PopResponse = await sender.send(
      'pop',
      () => ({ list: first, orLists, count, waitMs, into, leaseMs, countAttempts }),
      (response) => response,
      options,
    );
    this.isDry = elements.length === 0 || (elements.length < count && !truncated);
    if (settings.isFair && elements.length > 0) this.sendToBack(list);
    const leases: Lease[] = elements.map(
      (element) => new Lease(sender, settings, element, list, askedAtMs),
    );
    // After a long wait or a slow answer, too little of the lease is certain to start on.
    if (performance.now() - askedAtMs > leaseMs / 3 && !this.stop.aborted) {
      await Promise.all(leases.map((lease) => lease.renew()));
    }
    return leases;
  }

  private sendToBack(served: string): void {
    this.lists = [...this.lists.filter((list) => list !== served), served];
  }
}
