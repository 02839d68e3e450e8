import { Injectable } from '@nestjs/common';
import { encodeBackup } from '@pinlist/journal';
import {
  type BatchRequest,
  type Code,
  errorOf,
  type Op,
  type Operation,
  type PinlistError,
  type Result,
} from '@pinlist/protocol';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import { Readiness } from '../readiness';
import { Log } from '../telemetry/log';
import { RequestMetrics } from '../telemetry/request-metrics';
import type { Call } from './call';

/** The one way from a transport to an answer. Calls take effect in the order they are made. */
@Injectable()
export class Dispatcher {
  constructor(
    private readonly namespaces: Namespaces,
    private readonly readiness: Readiness,
    private readonly metrics: RequestMetrics,
    private readonly log: Log,
  ) {}

  /** Rejects with a `PinlistError` only. */
  async dispatch<Answer>(operation: Operation, call: Call<Answer>): Promise<Answer> {
    const startedAtMs: number = performance.now();
    let code: Code = 'OK';
    try {
      const namespace: Namespace = this.namespaceFor(call);
      try {
        return call.encode(this.run(namespace, operation, call));
      } finally {
        // A refusal reveals the state too.
        await namespace.settled();
      }
    } catch (thrown: unknown) {
      const error: PinlistError = this.log.toRefusal(thrown);
      code = error.code;
      throw error;
    } finally {
      this.metrics.recordRequest(
        operation.name,
        call.transport,
        code,
        performance.now() - startedAtMs,
      );
    }
  }

  /** The chunks of a backup. Throws a `PinlistError` only. */
  async *backup(call: Call<unknown>): AsyncGenerator<Buffer, void> {
    try {
      yield* encodeBackup(this.namespaceFor(call));
    } catch (thrown: unknown) {
      throw this.log.toRefusal(thrown);
    }
  }

  private namespaceFor(call: Call<unknown>): Namespace {
    this.readiness.require();
    return this.namespaces.get(call.header('pinlist-namespace'));
  }

  private run(namespace: Namespace, { name }: Operation, call: Call<unknown>): object {
    const request: object = call.decode();
    if (name === 'batch' || name === 'pipeline') {
      const batch: BatchRequest = request as BatchRequest;
      return namespace.execute(batch, this.metrics.meterFor(call.transport, batch.ops.length));
    }
    const ops: Op[] = [{ case: name, value: request } as Op];
    const result: Result = namespace.execute({ ops }, this.metrics.meterFor(call.transport, 1))
      .results[0];
    if (result.case === 'error') throw errorOf(result.value);
    return result.value as object;
  }
}
