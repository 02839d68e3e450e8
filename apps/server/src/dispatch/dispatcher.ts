import { Injectable } from '@nestjs/common';
import type { Peer, PeerPipeline } from '@pinlist/cluster';
import type { Meter } from '@pinlist/engine';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  isInsight,
  roleFor,
} from '@pinlist/protocol';
import { Gate, requireRole } from '../access/gate';
import type { Grant } from '../access/token-file';
import { type Call, namespaceOf, type StreamedCall } from '../calls/call';
import { Readiness } from '../calls/readiness';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import { Forwarder } from '../placement/forwarder';
import type { Lane } from '../placement/lane';
import { Placement, type Search } from '../placement/placement';
import { type Observation, Observer } from '../telemetry/observer';
import type { OpMeter } from '../telemetry/op-meter';
import { Administration } from './administration';
import { answerIn, batchOf, isRepeatable, requestIn, waitsIn } from './batches';
import { Insight } from './insight';

/**
 * The one way from a transport to an answer: access, placement, the engine and the journal. Its
 * methods reject only with a `Reported` refusal.
 */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly readiness: Readiness,
    private readonly gate: Gate,
    private readonly placement: Placement,
    private readonly forwarder: Forwarder,
    private readonly namespaces: Namespaces,
    private readonly administration: Administration,
    private readonly insight: Insight,
    private readonly observer: Observer,
  ) {}

  /** A call with one request and one answer. */
  async dispatch<Answer>(call: Call<Answer>): Promise<Answer> {
    const observation: Observation = this.observer.begin(call);
    try {
      this.readiness.require();
      if (call.operation.access === 'admin') {
        return observation.succeed(call.encode(await this.administration.run(call, observation)));
      }
      if (isInsight(call.operation)) {
        return observation.succeed(call.encode(await this.insight.run(call, observation)));
      }
      const grant: Grant = this.gate.authorize(call, roleFor(call.operation.access));
      const batch: BatchRequest = admittedBatch(call, grant, observation);
      const waits: boolean = waitsIn(call, batch);
      const search: Search<Peer> = this.placement.search({
        namespace: namespaceOf(call),
        call,
        waits,
        isRepeatable: () => isRepeatable(batch),
      });
      for (;;) {
        try {
          const owner: 'here' | Peer = search.owner();
          if (owner === 'here') {
            return observation.succeed(await this.runHere(call, batch, observation));
          }
          const request: object = requestIn(call, batch);
          const answer: object = await this.forwarder.unary(
            owner,
            call.operation,
            request,
            observation,
            waits,
          );
          return observation.succeed(call.encode(answer));
        } catch (error: unknown) {
          await search.retry(error);
        }
      }
    } catch (thrown: unknown) {
      throw observation.fail(thrown);
    }
  }

  /** One batch of a Pipeline. On its way to another node it is not even decoded. */
  async dispatchInLane(call: StreamedCall, lane: Lane): Promise<Buffer> {
    const observation: Observation = this.observer.begin(call);
    try {
      this.readiness.require();
      const grant: Grant = this.gate.authorize(call, 'read');
      for (;;) {
        try {
          const owner: 'here' | PeerPipeline = lane.owner();
          const answer: Promise<Buffer> =
            owner === 'here'
              ? this.runHere(call, admittedBatch(call, grant, observation), observation)
              : this.forwarder.batch(owner, call, observation);
          return observation.succeed(await answer);
        } catch (error: unknown) {
          await lane.retry(error);
        }
      }
    } catch (thrown: unknown) {
      throw observation.fail(thrown);
    }
  }

  /** The batch has run, or waits, by the time this returns. */
  private async runHere<Answer>(
    call: Call<Answer>,
    batch: BatchRequest,
    observation: Observation,
  ): Promise<Answer> {
    const namespace: Namespace = this.namespaces.get(namespaceOf(call));
    const meter: OpMeter = observation.enterEngine(namespace.ledger);
    try {
      const outcome: BatchResponse | Promise<BatchResponse> = waitsIn(call, batch)
        ? this.executeOrWait(namespace, call, batch, meter)
        : namespace.execute(batch, meter);
      observation.leaveEngine();
      namespace.activity.note(batch.ops, meter.hasPops);
      const response: BatchResponse =
        outcome instanceof Promise ? await observation.idle(outcome) : outcome;
      return call.encode(answerIn(call, response));
    } finally {
      // A refusal reveals the state too.
      const stored: Promise<void> | undefined = namespace.settled();
      if (stored !== undefined) await observation.awaitJournal(stored);
    }
  }

  /** A caller whose token is revoked stops waiting. */
  private executeOrWait(
    namespace: Namespace,
    call: Call<unknown>,
    batch: BatchRequest,
    meter: Meter,
  ): BatchResponse | Promise<BatchResponse> {
    let unwatch: (() => void) | undefined;
    const outcome: BatchResponse | Promise<BatchResponse> = namespace.executeOrWait(batch, meter, {
      isGone: () => call.isGone(),
      onGone: (listener) => {
        call.onGone(listener);
        unwatch = this.gate.watch(call, roleFor(accessOf(batch.ops)), listener);
      },
    });
    return outcome instanceof Promise ? outcome.finally(() => unwatch?.()) : outcome;
  }
}

/** Decodes the call, and refuses ops that are beyond the caller's role. */
function admittedBatch(call: Call<unknown>, grant: Grant, observation: Observation): BatchRequest {
  const batch: BatchRequest = batchOf(call);
  observation.batch = batch;
  if (grant.role === 'read') requireRole(grant, roleFor(accessOf(batch.ops)));
  return batch;
}
