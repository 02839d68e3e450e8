import { Injectable } from '@nestjs/common';
import type { Peer } from '@pinlist/cluster';
import { noOwner, type PinlistError, type WatchRequest } from '@pinlist/protocol';
import { Gate } from '../access/gate';
import { type Call, callerGone, namespaceOf, type Outlet } from '../calls/call';
import { Readiness, shuttingDown } from '../calls/readiness';
import { Namespaces } from '../namespaces/namespaces';
import { Forwarder } from '../placement/forwarder';
import { Placement, type Search } from '../placement/placement';
import { type Observation, Observer } from '../telemetry/observer';

/** A node that is cut off from the database learns of no new owner, so its watchers check this often. */
const OWNER_CHECK_MS: number = 1000;

/** The way of a Watch, which lasts until its caller goes or something ends it. */
@Injectable()
export class Watches {
  constructor(
    private readonly readiness: Readiness,
    private readonly gate: Gate,
    private readonly placement: Placement,
    private readonly forwarder: Forwarder,
    private readonly namespaces: Namespaces,
    private readonly observer: Observer,
  ) {}

  /** Resolves once the caller has gone. Rejects only with a `Reported` refusal. */
  async stream(call: Call<unknown>, outlet: Outlet): Promise<void> {
    const observation: Observation = this.observer.begin(call);
    const ending: AbortController = new AbortController();
    const stop = (): void => ending.abort(shuttingDown());
    const unwatch: () => void = this.gate.watch(call, 'read', (reason) => ending.abort(reason));
    this.readiness.on('stopping', stop);
    call.onGone(() => ending.abort(callerGone()));
    try {
      this.readiness.require();
      this.gate.authorize(call, 'read');
      const request: WatchRequest = call.decode() as WatchRequest;
      await observation.idle(this.watchAtOwner(request, observation, outlet, ending), 'watch');
    } catch (thrown: unknown) {
      if (!outlet.hasSent || (thrown as PinlistError).reason !== 'CANCELLED') {
        throw observation.fail(thrown);
      }
      observation.succeed(undefined);
    } finally {
      this.readiness.off('stopping', stop);
      unwatch();
    }
  }

  private async watchAtOwner(
    request: WatchRequest,
    observation: Observation,
    outlet: Outlet,
    ending: AbortController,
  ): Promise<never> {
    const { call } = observation;
    const namespace: string = namespaceOf(call);
    for (const search: Search<Peer> = this.placement.search({ namespace, call }); ;) {
      try {
        ending.signal.throwIfAborted();
        const owner: 'here' | Peer = search.owner();
        return await (owner === 'here'
          ? this.watchHere(namespace, request, outlet, ending)
          : this.forwarder.watch(owner, request, observation, outlet, ending.signal));
      } catch (error: unknown) {
        // A stream has one owner. Its caller starts a new one for the next.
        if (outlet.hasSent || ending.signal.aborted) throw error;
        await search.retry(error);
      }
    }
  }

  private async watchHere(
    namespace: string,
    request: WatchRequest,
    outlet: Outlet,
    ending: AbortController,
  ): Promise<never> {
    const check: NodeJS.Timeout = setInterval(() => {
      if (this.placement.placeOf(namespace) === 'here') return;
      ending.abort(noOwner(namespace, 'this node has lost its lease'));
    }, OWNER_CHECK_MS);
    try {
      return await this.namespaces.get(namespace).audience.watch(request, outlet, ending.signal);
    } finally {
      clearInterval(check);
    }
  }
}
