import { Injectable } from '@nestjs/common';
import type { Meter } from '@pinlist/engine';
import { encodeBackup } from '@pinlist/journal';
import type {
  BatchRequest,
  BatchResponse,
  Code,
  Operation,
  PinlistError,
  PopRequest,
} from '@pinlist/protocol';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import { Readiness } from '../readiness';
import { Log } from '../telemetry/log';
import { RequestMetrics } from '../telemetry/request-metrics';
import { answerIn, batchOf } from './batches';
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
    let startedAtMs: number = performance.now();
    let code: Code = 'OK';
    try {
      const namespace: Namespace = this.namespaceFor(call);
      const batch: BatchRequest = batchOf(operation, call);
      const meter: Meter = this.metrics.meterFor(call.transport, batch.ops.length);
      const pop: PopRequest | undefined =
        operation.name === 'pop' ? (batch.ops[0].value as PopRequest) : undefined;
      try {
        const waiting: Promise<BatchResponse> | undefined =
          pop !== undefined && pop.waitMs > 0 ? namespace.wait(batch, pop, meter, call) : undefined;
        const response: BatchResponse =
          waiting === undefined
            ? namespace.execute(batch, meter)
            : await waiting.finally(() => (startedAtMs = performance.now()));
        return call.encode(answerIn(operation, response));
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
}
