import { setTimeout as sleep } from 'node:timers/promises';
import { Database, evict, LeaseWatch, messageOf } from '@pinlist/journal';
import { Lease } from './lease';
import { placeOrphans, planHandovers } from './placement';
import { Turns } from './turns';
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
/** A dead node's lease counts from the look that saw its last renewal, so looks must be frequent. */
const LONGEST_BEAT_MS: number = 1000;
/** More would only wait for a connection, and keep the event loop from renewing the lease. */
const LOADS_AT_ONCE: number = 8;
/** A node that cannot say in this time that it leaves is evicted like a dead one. */
const FAREWELL_MS: number = 3000;
/** Requests that wait for an owner share one look at the database this often. */
const LOOK_MS: number = 20;

/** One node's part in a cluster: it keeps its lease, and serves what the database says it owns. */
export class Cluster {
  readonly lease: Lease;
  view: View = { nodes: [], namespaces: new Map() };
  private trouble: string | undefined;
  private readonly database: Database;
  /** A connection of its own, so that nothing can hold up a renewal. */
  private readonly renewals: Database;
  private readonly watch: LeaseWatch = new LeaseWatch();
  private readonly loads: Turns = new Turns(LOADS_AT_ONCE);
  private readonly serving: Set<string> = new Set();
  /** The namespaces that are being opened or let go, by when that is done. */
  private readonly changing: Map<string, Promise<unknown>> = new Map();
  private lastLook: Promise<unknown> = Promise.resolve();
  private nextLook: Promise<string | undefined> | undefined;
  private isMember: boolean = false;
  private isLeaving: boolean = false;
  private readonly stopped: AbortController = new AbortController();
  private beating: Promise<void> | undefined;

  constructor(
    url: string,
    leaseMs: number,
    private readonly tenancy: Tenancy,
  ) {
    const timeoutMs: number = leaseMs / 2;
    this.database = new Database(url, { connections: 2, timeoutMs });
    this.renewals = new Database(url, { connections: 1, timeoutMs });
    this.lease = new Lease(this.renewals, leaseMs);
  }

  /** Undefined while that is not known, or nobody can serve it. */
  routeOf(name: string): Route | undefined {
    if (this.serving.has(name)) return this.lease.isHeld ? HERE : undefined;
    const owner: Node | undefined = this.view.namespaces.get(name)?.owner;
    return owner?.id === this.lease.id ? undefined : owner;
  }

  async join(address: string): Promise<void> {
    await this.rejoin(address);
    this.beating = this.beatUntilStopped(address);
    await this.look();
    await Promise.all(this.changing.values());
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
    this.stopped.abort();
    await Promise.race([this.signOff(), sleep(FAREWELL_MS, undefined, { ref: false })]);
  }

  private async signOff(): Promise<void> {
    await this.beating;
    await this.guarded(() => this.lease.leave());
    await this.lastLook;
    await Promise.all([this.database.close(), this.renewals.close()]);
  }

  private async beatUntilStopped(address: string): Promise<void> {
    const { signal } = this.stopped;
    const beatMs: number = Math.min(this.lease.durationMs / BEATS_PER_LEASE, LONGEST_BEAT_MS);
    while (await sleep(beatMs, true, { signal }).catch(() => false)) {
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
    if (!this.isMember && !this.isLeaving) await this.rejoin(address);
  }

  private async rejoin(address: string): Promise<void> {
    await this.lease.join(address);
    this.isMember = true;
    this.tenancy.noted('joined');
  }

  private async reconcile(): Promise<void> {
    const { database, lease, tenancy, watch } = this;
    let view: View = await readView(database, watch);
    if (await this.evictSilent(view)) view = await readView(database, watch);
    const adoptions: Transfer[] = placeOrphans(view);
    if (adoptions.length > 0) {
      view = await transfer(database, adoptions).then(() => readView(database, watch));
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
    const handovers: Transfer[] = planHandovers(view, lease.id, (name) => tenancy.sizeOf(name));
    if (handovers.length > 0) this.handOver(handovers);
  }

  /** Returns whether it evicted any. After an outage of the database, all get time to renew first. */
  private async evictSilent({ nodes }: View): Promise<boolean> {
    const { id, heldForMs } = this.lease;
    const silent: Node[] = nodes.filter(
      (node) => node.id !== id && node.leftMs === 0 && heldForMs > node.leaseMs / 2,
    );
    const count: number = await evict(this.database, silent);
    for (let left: number = count; left > 0; left--) this.tenancy.noted('evicted');
    return count > 0;
  }

  private acquire(name: string): void {
    const { id } = this.lease;
    const opened: Promise<void> = this.loads.run(async () => {
      if (this.isLeaving || !this.isMember || this.lease.id !== id) return;
      await this.tenancy.open(name);
      this.serving.add(name);
      this.tenancy.noted('acquired', name);
    });
    void this.change(name, opened);
  }

  /** All go in one statement, however many they are. */
  private handOver(handovers: readonly Transfer[]): void {
    const names: string[] = handovers.map(({ namespace }) => namespace.name);
    for (const name of names) this.serving.delete(name);
    const given: Promise<unknown> = Promise.all(names.map((name) => this.tenancy.drop(name))).then(
      () => this.guarded(() => this.giveAway(handovers)),
    );
    for (const name of names) void this.change(name, given);
  }

  private async giveAway(handovers: readonly Transfer[]): Promise<void> {
    // Opening a namespace took an epoch, which may be later than the view's.
    const { namespaces } = await readView(this.database, this.watch);
    const transfers: Transfer[] = handovers.flatMap(({ namespace: { name }, to }) => {
      const namespace: Ownership | undefined = namespaces.get(name);
      return namespace?.owner?.id === this.lease.id ? [{ namespace, to }] : [];
    });
    await transfer(this.database, transfers);
    for (const { namespace } of transfers) this.tenancy.noted('released', namespace.name);
    await this.look();
  }

  private async dropAll(): Promise<void> {
    while (this.serving.size + this.changing.size > 0) {
      for (const name of this.serving) void this.whileDropped(name, () => Promise.resolve());
      await Promise.all(this.changing.values());
    }
  }

  private change<Result>(name: string, work: Promise<Result>): Promise<Result> {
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
