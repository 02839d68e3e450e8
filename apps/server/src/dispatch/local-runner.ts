import { Injectable } from '@nestjs/common';
import type { Meter } from '@pinlist/engine';
import type { BatchRequest, BatchResponse, Operation, PopRequest } from '@pinlist/protocol';
import { Gate } from '../access/gate';
import type { Namespace } from '../namespaces/namespace';
import { Namespaces } from '../namespaces/namespaces';
import type { Observation } from '../telemetry/observer';
import { answerIn } from './batches';
import { type Call, namespaceOf } from './call';

/** The Pop that a call is, if it may wait. One inside a batch never does. */
export function waitingPopIn({ name }: Operation, { ops }: BatchRequest): PopRequest | undefined {
  const pop: PopRequest | undefined = name === 'pop' ? (ops[0].value as PopRequest) : undefined;
  return pop !== undefined && pop.waitMs > 0 ? pop : undefined;
}

/** Runs a batch on a namespace of this process. It has run, or waits, by the time `run` returns. */
@Injectable()
export class LocalRunner {
  constructor(
    private readonly namespaces: Namespaces,
    private readonly gate: Gate,
  ) {}

  async run<Answer>(
    operation: Operation,
    batch: BatchRequest,
    call: Call<Answer>,
    observation: Observation,
  ): Promise<Answer> {
    const namespace: Namespace = this.namespaces.get(namespaceOf(call));
    const meter: Meter = observation.meterFor(batch.ops);
    const pop: PopRequest | undefined = waitingPopIn(operation, batch);
    try {
      const waiting: Promise<BatchResponse> | undefined =
        pop && this.wait(namespace, batch, pop, meter, call);
      const response: BatchResponse =
        waiting === undefined ? namespace.execute(batch, meter) : await observation.idle(waiting);
      return call.encode(answerIn(operation, response));
    } finally {
      // A refusal reveals the state too.
      const stored: Promise<void> | undefined = namespace.settled();
      if (stored !== undefined) await observation.during('wait for the journal', stored);
    }
  }

  private wait(
    namespace: Namespace,
    batch: BatchRequest,
    pop: PopRequest,
    meter: Meter,
    call: Call<unknown>,
  ): Promise<BatchResponse> | undefined {
    let unwatch: (() => void) | undefined;
    return namespace
      .wait(batch, pop, meter, {
        isGone: () => call.isGone(),
        onGone: (listener) => {
          call.onGone(listener);
          unwatch = this.gate.watch(call, 'write', listener);
        },
      })
      ?.finally(() => unwatch?.());
  }
}
