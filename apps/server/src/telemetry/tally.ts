import type { Code } from '@pinlist/protocol';
import type { Transport } from '../calls/call';
import { Latencies } from './latencies';
import type { Sample } from './registry';

/** Exact counts by result code, and a latency histogram, of one operation on one transport. */
export class Tally {
  succeeded: number = 0;
  readonly failed: Map<Code, number> = new Map();
  readonly latencies: Latencies;
  /** How many more ops of batches pass before one is timed. */
  untilSample: number = 0;

  constructor(
    readonly operation: string,
    readonly transport: Transport,
    /** A namespace's tally also counts in the whole server's, which outlives it. */
    private readonly total: Tally | undefined,
  ) {
    this.latencies = new Latencies({ operation, transport });
  }

  succeed(count: number = 1): void {
    this.succeeded += count;
    if (this.total !== undefined) this.total.succeeded += count;
  }

  fail(code: Code): void {
    this.failed.set(code, (this.failed.get(code) ?? 0) + 1);
    this.total?.fail(code);
  }

  time(ms: number): void {
    this.latencies.observe(ms / 1000);
    this.total?.time(ms);
  }

  *samples(): Generator<Sample, void> {
    const { operation, transport } = this;
    yield [{ operation, transport, code: 'OK' }, this.succeeded];
    for (const [code, count] of this.failed) yield [{ operation, transport, code }, count];
  }
}

/** A tally for each operation and transport that has been seen. */
export class Tallies {
  private readonly tallies: Record<Transport, Map<string, Tally>> = {
    http: new Map(),
    grpc: new Map(),
  };

  constructor(private readonly totals?: Tallies) {}

  get all(): Tally[] {
    return Object.values(this.tallies).flatMap((each) => [...each.values()]);
  }

  of(operation: string, transport: Transport): Tally {
    let tally: Tally | undefined = this.tallies[transport].get(operation);
    if (tally === undefined) {
      tally = new Tally(operation, transport, this.totals?.of(operation, transport));
      this.tallies[transport].set(operation, tally);
    }
    return tally;
  }
}
