import type { ChannelCredentials } from '@grpc/grpc-js';
import { type Cluster, HERE, Peer, type Route, type View } from '@pinlist/cluster';
import {
  namespaceNotFound,
  noOwner,
  type PinlistError,
  requireNamespaceName,
} from '@pinlist/protocol';
import { shuttingDown } from '../calls/readiness';

/** Knows the node that serves each namespace, and keeps a connection to it. */
export class Router {
  isStopped: boolean = false;
  private readonly peers: Map<string, Peer> = new Map();

  constructor(
    private readonly cluster: Cluster,
    private readonly security: ChannelCredentials,
  ) {}

  get leaseMs(): number {
    return this.cluster.lease.durationMs;
  }

  placeOf(name: string): 'here' | Peer | undefined {
    const route: Route | undefined = this.cluster.routeOf(name);
    if (route === HERE) return 'here';
    if (route !== undefined && !this.peers.has(route.id)) {
      this.peers.set(route.id, new Peer(route.address, this.security));
    }
    return route && this.peers.get(route.id);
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
  async lookAgain(namespace: string): Promise<PinlistError> {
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
