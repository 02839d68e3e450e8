import { Injectable } from '@nestjs/common';
import type { Meter } from '@pinlist/engine';
import type { Code, OpName, RpcName } from '@pinlist/protocol';
import { Counter, Histogram } from 'prom-client';
import type { Transport } from '../dispatch/call';
import { MetricsRegistry } from './registry';

/** From a microsecond to ten seconds. */
export const LATENCY_BUCKETS: number[] = [-6, -5, -4, -3, -2, -1, 0]
  .flatMap((exponent) => [1, 2.5, 5].map((step) => Number(`${step}e${exponent}`)))
  .concat(10);

/** Timing an op costs as much as running it. A prime does not fall in step with a batch's size. */
const BATCH_SAMPLE_INTERVAL: number = 61;

type Labels = 'operation' | 'transport';

/** One operation on one transport. Counts gather here, and go to prom-client at a scrape. */
class Tally {
  succeeded: number = 0;
  readonly failed: Map<Code, number> = new Map();
  untilSample: number = 0;

  constructor(readonly labels: Record<Labels, string>) {}

  count(code: Code): void {
    if (code === 'OK') this.succeeded++;
    else this.failed.set(code, (this.failed.get(code) ?? 0) + 1);
  }

  drainInto(counter: Counter<Labels | 'code'>): void {
    counter.inc({ ...this.labels, code: 'OK' }, this.succeeded);
    for (const [code, count] of this.failed) counter.inc({ ...this.labels, code }, count);
    this.succeeded = 0;
    this.failed.clear();
  }
}

/** Exact counts by result code, and a latency histogram, by operation and transport. */
class Family {
  readonly latency: Histogram<Labels>;
  private readonly tallies: Record<Transport, Map<string, Tally>> = {
    http: new Map(),
    grpc: new Map(),
  };

  constructor(registry: MetricsRegistry, noun: string, countHelp: string, latencyHelp: string) {
    const counter: Counter<Labels | 'code'> = new Counter({
      name: `pinlist_${noun}s_total`,
      help: countHelp,
      labelNames: ['operation', 'transport', 'code'],
      registers: [registry],
      collect: () => {
        for (const tallies of Object.values(this.tallies)) {
          for (const tally of tallies.values()) tally.drainInto(counter);
        }
      },
    });
    this.latency = new Histogram({
      name: `pinlist_${noun}_duration_seconds`,
      help: latencyHelp,
      labelNames: ['operation', 'transport'],
      buckets: LATENCY_BUCKETS,
      registers: [registry],
    });
  }

  tally(operation: string, transport: Transport): Tally {
    let tally: Tally | undefined = this.tallies[transport].get(operation);
    if (tally === undefined) {
      tally = new Tally({ operation, transport });
      this.tallies[transport].set(operation, tally);
    }
    return tally;
  }
}

class OpMeter implements Meter {
  private tally: Tally | undefined;
  private startedAtMs: number = 0;

  constructor(
    private readonly family: Family,
    private readonly transport: Transport,
    private readonly interval: number,
  ) {}

  start(name: OpName): void {
    if (this.tally?.labels.operation !== name) this.tally = this.family.tally(name, this.transport);
    if (this.interval === 1 || this.tally.untilSample-- === 0) {
      this.tally.untilSample = this.interval - 1;
      this.startedAtMs = performance.now();
    }
  }

  finish(code: Code): void {
    const tally: Tally = this.tally as Tally;
    tally.count(code);
    if (this.startedAtMs === 0) return;
    this.family.latency.observe(tally.labels, (performance.now() - this.startedAtMs) / 1000);
    this.startedAtMs = 0;
  }
}

@Injectable()
export class RequestMetrics {
  private readonly requests: Family;
  private readonly operations: Family;

  constructor(registry: MetricsRegistry) {
    this.requests = new Family(
      registry,
      'request',
      'Requests answered. A batch, or a message of a pipeline, is one.',
      'From a decoded request to its answer, without the time that a Pop waits for an element.',
    );
    this.operations = new Family(
      registry,
      'operation',
      'Operations run by the engine, alone or inside a batch.',
      `Time in the engine. Inside batches, 1 operation in ${BATCH_SAMPLE_INTERVAL} is timed.`,
    );
  }

  meterFor(transport: Transport, opCount: number): Meter {
    return new OpMeter(this.operations, transport, opCount > 1 ? BATCH_SAMPLE_INTERVAL : 1);
  }

  recordRequest(operation: RpcName, transport: Transport, code: Code, durationMs: number): void {
    const tally: Tally = this.requests.tally(operation, transport);
    tally.count(code);
    this.requests.latency.observe(tally.labels, durationMs / 1000);
  }
}
