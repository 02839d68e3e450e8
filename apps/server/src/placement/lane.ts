import { type Peer, PeerPipeline } from '@pinlist/cluster';
import { type Caller, callerGone, type Headers, namespaceOf } from '../calls/call';
import { forwardedMetadata } from './forwarding';
import type { Placement, Search } from './placement';

/** The stream that a lane serves. */
export interface Traffic {
  /** Settles once all earlier batches are answered. */
  answered(): Promise<void>;
  /** While the lane is closed, no further batch may be read. */
  setClosed(isClosed: boolean): void;
}

const MOVED: Error = new Error('the lane no longer leads to the owner');

/**
 * Where one Pipeline's batches go: to this process, or down a stream to the owner. It never tries a
 * batch again, as that would break their order.
 */
export class Lane implements Search<PeerPipeline> {
  upstream: PeerPipeline | undefined;
  private place: 'here' | Peer = 'here';
  private isRerouting: boolean = false;
  private readonly namespace: string;

  constructor(
    private readonly placement: Placement,
    private readonly call: Caller & Headers,
    private readonly traffic: Traffic,
  ) {
    this.namespace = namespaceOf(call);
  }

  owner(): 'here' | PeerPipeline {
    const place: 'here' | Peer | undefined = this.placement.placeOf(this.namespace);
    if (place !== this.place || this.upstream?.isBroken === true) throw MOVED;
    if (this.isRerouting) this.setRerouting(false);
    return this.upstream ?? 'here';
  }

  /** It waits for the earlier answers, so that no batch can overtake another. */
  async retry(error: unknown): Promise<void> {
    if (error !== MOVED) throw error;
    try {
      if (!this.isRerouting) {
        this.setRerouting(true);
        await this.traffic.answered();
      }
      await this.reroute();
    } catch (refusal: unknown) {
      this.setRerouting(false);
      throw refusal;
    }
  }

  close(): void {
    this.upstream?.close();
  }

  private async reroute(): Promise<void> {
    const { namespace, call } = this;
    for (const search: Search<Peer> = this.placement.search({ namespace, call }); ;) {
      try {
        const place: 'here' | Peer = search.owner();
        if (call.isGone()) throw callerGone();
        this.close();
        this.upstream =
          place === 'here' ? undefined : new PeerPipeline(place, forwardedMetadata(call));
        this.place = place;
        return;
      } catch (error: unknown) {
        await search.retry(error);
      }
    }
  }

  private setRerouting(isRerouting: boolean): void {
    this.isRerouting = isRerouting;
    this.traffic.setClosed(isRerouting);
  }
}
