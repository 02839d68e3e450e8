import { setTimeout as sleep } from 'node:timers/promises';
import { Database, messageOf } from '@pinlist/journal';
import { Lease } from './lease';
import { placeOrphans, planHandovers } from './placement';
import { type Node, type Ownership, readView, transfer, type Transfer, type View } from './view';

export type ClusterEvent = 'joined' | 'evicted' | 'lost' | 'acquired' | 'released';

/** What a node does with the namespaces that it owns. */
export interface Tenancy {
  /** Settles once the namespace serves, or refuses with a cause of its own. Never rejects. */
  open(name: string): Promise<void>;
  /** Stops serving at once, and then stores what is left. Never rejects. */
  drop(name: string): Promise<void>;
  sizeOf(name: string): number;
  viewed(view: View): void;
  noted(event: ClusterEvent, namespace?: string): void;
  troubled(cause: string): void;
}

export const HERE: unique symbol = Symbol('here');

/** Where a namespace is served. */
export type Route = typeof HERE | Node;

const BEATS_PER_LEASE: number = 8;
/** Requests that wait for an owner share one look at the database this often. */
const LOOK_MS: number = 20;

/** One node's part in a cluster: it keeps its lease, and serves what the database says it owns. */
export class Cluster {
  readonly lease: Lease;
  view: View = { nodes: [], namespaces: new Map() };
  private trouble: string | undefined;
  private readonly database: Database;
  private readonly serving: Set<string> = new Set();
  /** The namespaces that are being opened or let go, by when that is done. */
  private readonly changing: Map<string, Promise<unknown>> = new Map();
  private lastLook: Promise<unknown> = Promise.resolve();
  private nextLook: Promise<string | undefined> | undefined;
  private isMember: boolean = false;
  private isLeaving: boolean = false;
  private beating: Promise<void> | undefined;

  constructor(
    url: string,
    leaseMs: number,
    private readonly tenancy: Tenancy,
  ) {
    // Connections of its own, so that no snapshot can hold up a renewal.
    this.database = new Database(url, { connections: 3, timeoutMs: leaseMs / 2 });
    this.lease = new Lease(this.database, leaseMs);
  }

  /** Undefined while that is not known, or nobody can serve it. */
  routeOf(name: string): Route | undefined {
    if (this.serving.has(name)) return this.lease.isHeld ? HERE : undefined;
    const owner: Node | undefined = this.view.namespaces.get(name)?.owner;
    return owner?.id === this.lease.id ? undefined : owner;
  }

  async join(address: string): Promise<void> {
    await this.rejoin(address);
    await this.look();
    await Promise.all(this.changing.values());
    this.beating = this.beatUntilLeaving(address);
  }

  /** Waits for a look at the database that starts after this call. Returns why that failed, if it did. */
  look(): Promise<string | undefined> {
    this.nextLook ??= this.lastLook.then(async () => {
      const done: Promise<string | undefined> = this.guarded(() => this.reconcile());
      this.nextLook = undefined;
      this.lastLook = done.then(() => sleep(LOOK_MS));
      return done;
    });
    return this.nextLook;
  }

  /** Stops serving a namespace for `work`, which may give it away or remove it. */
  whileDropped(name: string, work: () => Promise<void>): Promise<void> {
    this.serving.delete(name);
    return this.change(name, this.tenancy.drop(name).then(work));
  }

  /** Its namespaces are free for the others at once, with no lease to wait out. */
  async leave(): Promise<void> {
    this.isLeaving = true;
    await this.dropAll();
    await this.guarded(() => this.lease.leave());
    await this.beating;
    await this.lastLook;
    await this.database.close();
  }

  private async beatUntilLeaving(address: string): Promise<void> {
    for (
      const beatMs: number = this.lease.durationMs / BEATS_PER_LEASE;
      !this.isLeaving;
      await sleep(beatMs)
    ) {
      await this.guarded(() => this.beat(address));
      void this.look();
    }
  }

  private async beat(address: string): Promise<void> {
    if (this.isMember && !(await this.lease.renew()) && !this.isLeaving) {
      this.isMember = false;
      this.tenancy.noted('lost');
      await this.dropAll();
    }
    if (this.isLeaving) return;
    if (!this.isMember) await this.rejoin(address);
    for (let count: number = await this.lease.evictExpired(); count > 0; count--) {
      this.tenancy.noted('evicted');
    }
  }

  private async rejoin(address: string): Promise<void> {
    await this.lease.join(address);
    this.isMember = true;
    this.tenancy.noted('joined');
  }

  private async reconcile(): Promise<void> {
    const { database, lease, tenancy } = this;
    let view: View = await readView(database);
    const adoptions: Transfer[] = placeOrphans(view, lease.durationMs);
    if (adoptions.length > 0) {
      view = await transfer(database, adoptions).then(() => readView(database));
    }
    this.view = view;
    tenancy.viewed(view);
    if (!this.isMember || this.isLeaving) return;
    const isMine = (name: string): boolean => view.namespaces.get(name)?.owner?.id === lease.id;
    for (const name of this.serving) {
      if (!isMine(name)) void this.whileDropped(name, () => Promise.resolve());
    }
    for (const name of view.namespaces.keys()) {
      if (isMine(name) && !this.serving.has(name) && !this.changing.has(name)) this.acquire(name);
    }
    if (this.changing.size > 0) return;
    for (const handover of planHandovers(view, lease.durationMs, lease.id, (name) =>
      tenancy.sizeOf(name),
    )) {
      void this.guarded(() => this.handOver(handover));
    }
  }

  private acquire(name: string): void {
    const opened: Promise<void> = this.tenancy.open(name).then(() => {
      this.serving.add(name);
      this.tenancy.noted('acquired', name);
    });
    void this.change(name, opened);
  }

  private handOver({ namespace: { name }, to }: Transfer): Promise<void> {
    return this.whileDropped(name, async () => {
      // Opening it took an epoch, which may be later than the view's.
      const namespace: Ownership | undefined = (await readView(this.database)).namespaces.get(name);
      if (namespace?.owner?.id !== this.lease.id) return;
      await transfer(this.database, [{ namespace, to }]);
      this.tenancy.noted('released', name);
      await this.look();
    });
  }

  private async dropAll(): Promise<void> {
    while (this.serving.size + this.changing.size > 0) {
      for (const name of this.serving) void this.whileDropped(name, () => Promise.resolve());
      await Promise.all(this.changing.values());
    }
  }

  private change(name: string, work: Promise<void>): Promise<void> {
    const done: Promise<unknown> = work
      .catch(() => undefined)
      .then(() => this.changing.get(name) === done && this.changing.delete(name));
    this.changing.set(name, done);
    return work;
  }

  /** Returns why `work` failed, if it did. The same cause is reported once in a row. */
  private async guarded(work: () => Promise<void>): Promise<string | undefined> {
    try {
      await work();
      this.trouble = undefined;
    } catch (error: unknown) {
      if (messageOf(error) !== this.trouble) this.tenancy.troubled(messageOf(error));
      this.trouble = messageOf(error);
    }
    return this.trouble;
  }
}
