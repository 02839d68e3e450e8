import type { ChannelCredentials } from '@grpc/grpc-js';
import { type Cluster, HERE, Peer, type Route, type View } from '@pinlist/cluster';
import { namespaceNotFound, noOwner, PinlistError, requireNamespaceName } from '@pinlist/protocol';
import { shuttingDown } from '../readiness';
import { FORWARDED } from './forwarding';
import type { Errand } from './topology';

/** How long a request waits for an owner, beyond the lease of a dead one. */
const PATIENCE_MS: number = 4000;
/** After these, the request has not run. */
const UNTOUCHED: readonly string[] = ['NO_OWNER', 'STARTING', 'SHUTTING_DOWN'];
/** These turn one try away before its key is looked up, so they say nothing of an earlier one. */
const TURNED_AWAY: readonly string[] = [
  'STORAGE_FAILED',
  'TOO_MANY',
  'UNAUTHENTICATED',
  'PERMISSION_DENIED',
];

/** Takes a request to its namespace's owner, and sees it through a change of owner where that is safe. */
export class Router {
  private readonly peers: Map<string, Peer> = new Map();
  private isStopped: boolean = false;

  constructor(
    private readonly cluster: Cluster,
    private readonly security: ChannelCredentials,
  ) {}

  placeOf(name: string): 'here' | Peer | undefined {
    const route: Route | undefined = this.cluster.routeOf(name);
    if (route === HERE) return 'here';
    if (route !== undefined && !this.peers.has(route.id)) {
      this.peers.set(route.id, new Peer(route.address, this.security));
    }
    return route && this.peers.get(route.id);
  }

  async run<Result>(errand: Errand<Result>): Promise<Result> {
    const { namespace, call } = errand;
    const isForwarded: boolean = call.header(FORWARDED) !== undefined;
    let failure: PinlistError | undefined;
    let giveUpAtMs: number | undefined;
    for (;;) {
      const place: 'here' | Peer | undefined = this.placeOf(namespace);
      const startedAtMs: number = performance.now();
      try {
        if (place === 'here') return await errand.here();
        if (place !== undefined && !isForwarded) {
          place.requireConnection(namespace);
          return await errand.there(place);
        }
      } catch (error: unknown) {
        if (!(error instanceof PinlistError)) throw error;
        // Once a write is in doubt, no later refusal may say that it has not run.
        if (failure?.reason !== 'OUTCOME_UNKNOWN') failure = error;
        if (!mayTryAgain(error, errand)) throw TURNED_AWAY.includes(error.reason) ? failure : error;
      }
      const patienceMs: number = this.cluster.lease.durationMs + PATIENCE_MS;
      // A Pop that has waited for long starts afresh.
      if (
        giveUpAtMs === undefined ||
        (errand.waits && performance.now() - startedAtMs > PATIENCE_MS)
      ) {
        giveUpAtMs = performance.now() + patienceMs;
      }
      const obstacle: PinlistError = await this.lookAgain(namespace);
      // The node that forwarded it looks for the owner itself, so a request makes one hop at most.
      const isElsewhere: boolean = isForwarded && this.placeOf(namespace) instanceof Peer;
      if (obstacle.reason !== 'NO_OWNER' && failure?.reason !== 'OUTCOME_UNKNOWN') throw obstacle;
      if (isElsewhere || this.isStopped || call.isGone() || performance.now() > giveUpAtMs) {
        throw failure ?? obstacle;
      }
    }
  }

  forgetDeparted({ nodes }: View): void {
    for (const [id, peer] of this.peers) {
      if (nodes.some((node) => node.id === id)) continue;
      this.peers.delete(id);
      peer.retire();
    }
  }

  stop(): void {
    this.isStopped = true;
  }

  /** Returns what to tell a caller who will wait no longer. */
  private async lookAgain(namespace: string): Promise<PinlistError> {
    requireNamespaceName(namespace);
    if (this.isStopped) return shuttingDown();
    const trouble: string | undefined = await this.cluster.look();
    // Without a lease, what this node sees may not have reached the database's standby.
    const isSure: boolean = trouble === undefined && this.cluster.lease.isHeld;
    if (isSure && !this.cluster.view.namespaces.has(namespace)) {
      return namespaceNotFound(namespace);
    }
    return noOwner(namespace, trouble ?? 'it is moving');
  }
}

function mayTryAgain({ reason }: PinlistError, errand: Errand<unknown>): boolean {
  return UNTOUCHED.includes(reason) || (reason === 'OUTCOME_UNKNOWN' && errand.isRepeatable());
}
