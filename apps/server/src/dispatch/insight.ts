import { Injectable } from '@nestjs/common';
import type { Peer } from '@pinlist/cluster';
import type {
  GetActivityResponse,
  GetCallerResponse,
  ListSlowRequestsResponse,
} from '@pinlist/protocol';
import { covers, Gate } from '../access/gate';
import type { Grant } from '../access/token-file';
import { type Call, namespaceOf } from '../calls/call';
import { Settings } from '../config/settings';
import { reportActivity } from '../namespaces/activity-report';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import { Forwarder } from '../placement/forwarder';
import { type Errand, Placement, type Search } from '../placement/placement';
import type { Observation } from '../telemetry/observer';
import { storageFailed } from './administration';

/** The operations that tell who is calling, and what a namespace is doing. */
@Injectable()
export class Insight {
  constructor(
    private readonly settings: Settings,
    private readonly gate: Gate,
    private readonly placement: Placement,
    private readonly namespaces: Namespaces,
    private readonly forwarder: Forwarder,
  ) {}

  async run(call: Call<unknown>, observation: Observation): Promise<object> {
    if (call.operation.name === 'getCaller') return this.describeCaller(call);
    this.gate.authorize(call, 'read');
    const request: object = call.decode();
    const errand: Errand = { namespace: namespaceOf(call), call, isRepeatable: () => true };
    for (const search: Search<Peer> = this.placement.search(errand); ;) {
      try {
        const owner: 'here' | Peer = search.owner();
        return await (owner === 'here'
          ? this.report(call)
          : this.forwarder.unary(owner, call.operation, request, observation, false));
      } catch (error: unknown) {
        await search.retry(error);
      }
    }
  }

  private async describeCaller(call: Call<unknown>): Promise<GetCallerResponse> {
    const { hasTokens } = this.gate;
    const grant: Grant = this.gate.authenticate(call.header('authorization'));
    // This refuses a malformed request.
    call.decode();
    const names: string[] = await this.placement.names().catch(storageFailed);
    return {
      role: grant.role,
      namespaces: names.filter((name) => covers(grant, name)),
      allNamespaces: covers(grant, '*'),
      tokensInUse: hasTokens,
      name: hasTokens ? grant.name : undefined,
    };
  }

  private async report(
    call: Call<unknown>,
  ): Promise<GetActivityResponse | ListSlowRequestsResponse> {
    const namespace: Namespace = this.namespaces.get(namespaceOf(call));
    if (call.operation.name === 'listSlowRequests') {
      return { requests: [...namespace.ledger.slowLog], thresholdMs: this.settings.slowRequest };
    }
    const activity: GetActivityResponse = reportActivity(namespace);
    // The lengths in it may not be durable yet.
    await namespace.settled();
    return activity;
  }
}
