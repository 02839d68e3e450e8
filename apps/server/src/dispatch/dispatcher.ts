import { Injectable } from '@nestjs/common';
import type { Meter } from '@pinlist/engine';
import { encodeBackup } from '@pinlist/journal';
import {
  accessOf,
  type BatchRequest,
  type BatchResponse,
  type Operation,
  type PinlistError,
  type PopRequest,
  type Role,
  roleFor,
} from '@pinlist/protocol';
import { Gate, requireCover, requireRole } from '../access/gate';
import type { Grant } from '../access/token-file';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import { Readiness } from '../readiness';
import { type Observation, Observer } from '../telemetry/observer';
import { Administration } from './administration';
import { answerIn, batchOf } from './batches';
import { type Call, type Headers, namespaceOf } from './call';

/** The one way from a transport to an answer. Calls take effect in the order they are made. */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly gate: Gate,
    private readonly namespaces: Namespaces,
    private readonly administration: Administration,
    private readonly readiness: Readiness,
    private readonly observer: Observer,
  ) {}

  /** Rejects with a `PinlistError` only. */
  async dispatch<Answer>(operation: Operation, call: Call<Answer>): Promise<Answer> {
    const observation: Observation = this.observer.begin(operation, call);
    try {
      this.readiness.require();
      return await (operation.access === 'admin'
        ? this.administer(operation, call)
        : this.runBatch(operation, call, observation));
    } catch (thrown: unknown) {
      throw observation.fail(thrown);
    } finally {
      observation.end();
    }
  }

  /** The chunks of a backup. Throws a `PinlistError` only. */
  async *backup(call: Headers): AsyncGenerator<Buffer, void> {
    try {
      this.readiness.require();
      this.authorize(call, 'admin');
      for await (const chunk of encodeBackup(this.namespaces.get(namespaceOf(call)))) {
        this.readiness.require();
        this.authorize(call, 'admin');
        yield chunk;
      }
    } catch (thrown: unknown) {
      throw this.observer.log.toRefusal(thrown);
    }
  }

  /** Refuses a caller who does not have the role in the namespace that the call names. */
  authorize(call: Headers, role: Role): Grant {
    const grant: Grant = this.gate.authenticate(call.header('authorization'));
    requireCover(grant, namespaceOf(call));
    requireRole(grant, role);
    return grant;
  }

  /** Ends an open call once its token no longer has the role. Returns the function to stop watching. */
  watch(call: Headers, role: Role, end: (reason: PinlistError) => void): () => void {
    return this.gate.watch(() => this.authorize(call, role), end);
  }

  private async administer<Answer>({ name }: Operation, call: Call<Answer>): Promise<Answer> {
    const grant: Grant = this.gate.authenticate(call.header('authorization'));
    requireRole(grant, 'admin');
    return call.encode(await this.administration.run(name, call.decode(), grant));
  }

  private async runBatch<Answer>(
    operation: Operation,
    call: Call<Answer>,
    observation: Observation,
  ): Promise<Answer> {
    const grant: Grant = this.authorize(call, roleFor(operation.access));
    const batch: BatchRequest = batchOf(operation, call);
    if (grant.role === 'read') requireRole(grant, roleFor(accessOf(batch.ops)));
    const namespace: Namespace = this.namespaces.get(namespaceOf(call));
    const meter: Meter = observation.meterFor(batch.ops);
    try {
      const waiting: Promise<BatchResponse> | undefined =
        operation.name === 'pop' ? this.waitIfAsked(namespace, batch, meter, call) : undefined;
      const response: BatchResponse =
        waiting === undefined ? namespace.execute(batch, meter) : await observation.idle(waiting);
      return call.encode(answerIn(operation, response));
    } finally {
      // A refusal reveals the state too.
      const stored: Promise<void> | undefined = namespace.settled();
      if (stored !== undefined) await observation.during('wait for the journal', stored);
    }
  }

  private waitIfAsked(
    namespace: Namespace,
    batch: BatchRequest,
    meter: Meter,
    call: Call<unknown>,
  ): Promise<BatchResponse> | undefined {
    const pop: PopRequest = batch.ops[0].value as PopRequest;
    if (pop.waitMs === 0) return undefined;
    let unwatch: (() => void) | undefined;
    return namespace
      .wait(batch, pop, meter, {
        isGone: () => call.isGone(),
        onGone: (listener) => {
          call.onGone(listener);
          unwatch = this.watch(call, 'write', listener);
        },
      })
      ?.finally(() => unwatch?.());
  }
}
