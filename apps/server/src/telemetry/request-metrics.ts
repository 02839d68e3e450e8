import { Injectable } from '@nestjs/common';
import type { Meter } from '@pinlist/engine';
import type { Code, OpName, PinlistError, RpcName } from '@pinlist/protocol';
import type { Transport } from '../calls/call';
import { Latencies } from './latencies';
import { MetricsRegistry, type Sample } from './registry';

/** Timing an op costs as much as running it. A prime does not fall in step with a batch's size. */
const BATCH_SAMPLE_INTERVAL: number = 61;

type Labels = 'operation' | 'transport';

/** One operation on one transport. Counts gather here, and go to prom-client at a scrape. */
class Tally {
  succeeded: number = 0;
  readonly failed: Map<Code, number> = new Map();
  untilSample: number = 0;

  readonly latencies: Latencies;

  constructor(readonly labels: Record<Labels, string>) {
    this.latencies = new Latencies(labels);
  }

  count(code: Code): void {
    if (code === 'OK') this.succeeded++;
    else this.failed.set(code, (this.failed.get(code) ?? 0) + 1);
  }

  *samples(): Generator<Sample, void> {
    yield [{ ...this.labels, code: 'OK' }, this.succeeded];
    for (const [code, count] of this.failed) yield [{ ...this.labels, code }, count];
  }
}

/** Exact counts by result code, and a latency histogram, by operation and transport. */
class Family {
  private readonly tallies: Record<Transport, Map<string, Tally>> = {
    http: new Map(),
    grpc: new Map(),
  };

  constructor(registry: MetricsRegistry, noun: string, countHelp: string, latencyHelp: string) {
    const labels: Labels[] = ['operation', 'transport'];
    const all = (): Tally[] => Object.values(this.tallies).flatMap((each) => [...each.values()]);
    registry.read(`pinlist_${noun}s_total`, countHelp, [...labels, 'code'], () =>
      all().flatMap((tally) => [...tally.samples()]),
    );
    registry.readLatencies(`pinlist_${noun}_duration_seconds`, latencyHelp, () =>
      all().map(({ latencies }) => latencies),
    );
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

/** Counts and times the ops of one request. */
export class OpMeter implements Meter {
  failures: number = 0;
  lastFailure: PinlistError | undefined;
  private tally: Tally | undefined;
  private startedAtMs: number = 0;

  constructor(
    private readonly family: Family,
    private readonly transport: Transport,
    private readonly interval: number,
  ) {}

  start(name: OpName | 'other'): void {
    if (this.tally?.labels.operation !== name) this.tally = this.family.tally(name, this.transport);
    if (this.interval === 1 || this.tally.untilSample-- === 0) {
      this.tally.untilSample = this.interval - 1;
      this.startedAtMs = performance.now();
    }
  }

  finish(failure: PinlistError | undefined): void {
    const tally: Tally = this.tally as Tally;
    tally.count(failure?.code ?? 'OK');
    if (failure !== undefined) {
      this.failures++;
      this.lastFailure = failure;
    }
    if (this.startedAtMs === 0) return;
    tally.latencies.observe((performance.now() - this.startedAtMs) / 1000);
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
      'Requests served, forwarded, refused or cut off. A batch, or a message of a pipeline, is one.',
      'From the whole request to its stored answer, without the time that a Pop waits for an element.',
    );
    this.operations = new Family(
      registry,
      'operation',
      'Operations run by the engine, alone or inside a batch.',
      `Time in the engine. Inside batches, 1 operation in ${BATCH_SAMPLE_INTERVAL} is timed.`,
    );
  }

  meterFor(transport: Transport, opCount: number): OpMeter {
    return new OpMeter(this.operations, transport, opCount > 1 ? BATCH_SAMPLE_INTERVAL : 1);
  }

  recordRequest(
    operation: RpcName | 'other',
    transport: Transport,
    code: Code,
    durationMs: number,
  ): void {
    const tally: Tally = this.requests.tally(operation, transport);
    tally.count(code);
    tally.latencies.observe(durationMs / 1000);
  }
}
