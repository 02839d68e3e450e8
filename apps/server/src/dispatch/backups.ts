import { Injectable } from '@nestjs/common';
import type { Peer } from '@pinlist/cluster';
import { encodeBackup } from '@pinlist/journal';
import { Gate } from '../access/gate';
import { type Call, callerGone, namespaceOf } from '../calls/call';
import { Readiness } from '../calls/readiness';
import { Namespaces } from '../namespaces/namespaces';
import { Forwarder } from '../placement/forwarder';
import { Placement, type Search } from '../placement/placement';
import { type Observation, Observer } from '../telemetry/observer';

/** The way of a Backup, whose answer is a stream. */
@Injectable()
export class Backups {
  constructor(
    private readonly readiness: Readiness,
    private readonly gate: Gate,
    private readonly placement: Placement,
    private readonly forwarder: Forwarder,
    private readonly namespaces: Namespaces,
    private readonly observer: Observer,
  ) {}

  /** `send` resolves once the caller has room for more. Rejects only with a `Reported` refusal. */
  async stream(call: Call<unknown>, send: (chunk: Uint8Array) => Promise<void>): Promise<void> {
    const observation: Observation = this.observer.begin(call);
    const sendAll = async (): Promise<void> => {
      this.check(call);
      for await (const chunk of await this.open(observation)) {
        this.check(call);
        await send(chunk);
        if (call.isGone()) throw callerGone();
      }
    };
    try {
      await observation.idle(sendAll(), 'send the backup');
      observation.succeed(undefined);
    } catch (thrown: unknown) {
      throw observation.fail(thrown);
    }
  }

  private check(call: Call<unknown>): void {
    this.readiness.require();
    this.gate.authorize(call, 'admin');
    if (call.isGone()) throw callerGone();
  }

  private async open(observation: Observation): Promise<AsyncIterable<Uint8Array>> {
    const { call } = observation;
    const namespace: string = namespaceOf(call);
    for (const search: Search<Peer> = this.placement.search({ namespace, call }); ;) {
      try {
        const owner: 'here' | Peer = search.owner();
        if (owner === 'here') return encodeBackup(this.namespaces.get(namespace));
        return this.forwarder.backup(owner, observation);
      } catch (error: unknown) {
        await search.retry(error);
      }
    }
  }
}
