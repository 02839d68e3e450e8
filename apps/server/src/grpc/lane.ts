import { type Peer, PeerPipeline } from '@pinlist/cluster';
import { refusal } from '@pinlist/protocol';
import { type Caller, type Headers, namespaceOf } from '../dispatch/call';
import { forwardedMetadata } from '../topology/forwarding';
import type { Topology } from '../topology/topology';

/** Where one Pipeline's batches go: to this process, or down a stream to the owner. */
export class Lane {
  upstream: PeerPipeline | undefined;
  private place: 'here' | Peer = 'here';
  private readonly namespace: string;

  constructor(
    private readonly topology: Topology,
    private readonly call: Caller & Headers,
  ) {
    this.namespace = namespaceOf(call);
  }

  get isCurrent(): boolean {
    return this.topology.placeOf(this.namespace) === this.place && this.upstream?.isBroken !== true;
  }

  /**
   * Finds the owner, and calls `start` in the same turn. No earlier batch may be unanswered, so that
   * none can be overtaken.
   */
  reroute(start: () => void): Promise<void> {
    const settle = (place: 'here' | Peer): Promise<void> => {
      if (this.call.isGone()) throw refusal('CANCELLED', 'the caller has gone');
      this.close();
      this.upstream =
        place === 'here' ? undefined : new PeerPipeline(place, forwardedMetadata(this.call));
      this.place = place;
      return Promise.resolve(start());
    };
    const { namespace, call } = this;
    return this.topology.run({
      namespace,
      call,
      waits: false,
      isRepeatable: () => true,
      here: () => settle('here'),
      there: settle,
    });
  }

  close(): void {
    this.upstream?.close();
  }
}
