import { Injectable } from '@nestjs/common';
import { encodeBackup } from '@pinlist/journal';
import {
  accessOf,
  type BatchRequest,
  type Operation,
  type PopRequest,
  roleFor,
} from '@pinlist/protocol';
import { Gate, requireRole } from '../access/gate';
import type { Grant } from '../access/token-file';
import { Namespaces } from '../namespaces/namespaces';
import { Readiness } from '../readiness';
import { type Observation, Observer } from '../telemetry/observer';
import { Forwarder } from '../topology/forwarder';
import { Topology } from '../topology/topology';
import { Administration } from './administration';
import { batchOf } from './batches';
import { type Call, type Caller, type Headers, namespaceOf } from './call';
import { LocalRunner, waitingPopIn } from './local-runner';

/** The one way from a transport to an answer: access, then the owner, its engine and its journal. */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly gate: Gate,
    private readonly topology: Topology,
    private readonly local: LocalRunner,
    private readonly forwarder: Forwarder,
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
        ? this.administer(operation, call, observation)
        : this.runBatch(operation, call, observation));
    } catch (thrown: unknown) {
      throw observation.fail(thrown);
    } finally {
      observation.end();
    }
  }

  /** The chunks of a backup. Throws a `PinlistError` only. */
  async *backup(call: Caller & Headers): AsyncGenerator<Uint8Array, void> {
    const namespace: string = namespaceOf(call);
    const check = (): void => {
      this.readiness.require();
      this.gate.authorize(call, 'admin');
    };
    try {
      check();
      const chunks: AsyncIterable<Uint8Array> = await this.topology.run<AsyncIterable<Uint8Array>>({
        namespace,
        call,
        waits: false,
        isRepeatable: () => true,
        here: () => Promise.resolve(encodeBackup(this.namespaces.get(namespace))),
        there: (peer) => Promise.resolve(this.forwarder.backup(peer, call)),
      });
      for await (const chunk of chunks) {
        check();
        yield chunk;
      }
    } catch (thrown: unknown) {
      throw this.observer.log.toRefusal(thrown);
    }
  }

  private async administer<Answer>(
    operation: Operation,
    call: Call<Answer>,
    observation: Observation,
  ): Promise<Answer> {
    const grant: Grant = this.gate.authenticate(call.header('authorization'));
    requireRole(grant, 'admin');
    return call.encode(await this.administration.run(operation, call, grant, observation));
  }

  private runBatch<Answer>(
    operation: Operation,
    call: Call<Answer>,
    observation: Observation,
  ): Promise<Answer> {
    const grant: Grant = this.gate.authorize(call, roleFor(operation.access));
    const batch: BatchRequest = batchOf(operation, call);
    if (grant.role === 'read') requireRole(grant, roleFor(accessOf(batch.ops)));
    // A Pipeline finds the owner itself, and tries no batch again, as that would break their order.
    if (operation.name === 'pipeline') return this.local.run(operation, batch, call, observation);
    const pop: PopRequest | undefined = waitingPopIn(operation, batch);
    const request: object = operation.name === 'batch' ? batch : (batch.ops[0].value as object);
    return this.topology.run({
      namespace: namespaceOf(call),
      call,
      waits: pop !== undefined,
      isRepeatable: () => batch.idempotencyKey !== undefined || accessOf(batch.ops) === 'read',
      here: () => this.local.run(operation, batch, call, observation),
      there: async (peer) => {
        const answer: Promise<object> = this.forwarder.unary(
          peer,
          operation,
          request,
          call,
          observation,
          pop !== undefined,
        );
        return call.encode(await (pop === undefined ? answer : observation.idle(answer)));
      },
    });
  }
}
