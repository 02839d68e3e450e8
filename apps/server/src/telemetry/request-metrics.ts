import { Injectable } from '@nestjs/common';
import { Ledger } from './ledger';
import { BATCH_SAMPLE_INTERVAL } from './op-meter';
import { MetricsRegistry } from './registry';
import { Tallies } from './tally';

/** The counts and latencies of the whole server, and a ledger for each namespace that it holds. */
@Injectable()
export class RequestMetrics {
  readonly requests: Tallies;
  private readonly operations: Tallies;
  private readonly ledgers: Map<string, Ledger> = new Map();

  constructor(private readonly registry: MetricsRegistry) {
    this.requests = this.register(
      'request',
      'Requests served, forwarded, refused or cut off. A batch, or a message of a pipeline, is one.',
      'From the whole request to its stored answer, without the time that a Pop waits for an element.',
    );
    this.operations = this.register(
      'operation',
      'Operations run by the engine, alone or inside a batch.',
      `Time in the engine. Inside batches, at most 1 operation in ${BATCH_SAMPLE_INTERVAL} is timed.`,
    );
  }

  /** It takes the place of any earlier one. */
  openLedger(namespace: string): Ledger {
    const ledger: Ledger = new Ledger(this.requests, this.operations);
    this.ledgers.set(namespace, ledger);
    return ledger;
  }

  findLedger(namespace: string): Ledger | undefined {
    return this.ledgers.get(namespace);
  }

  closeLedger(namespace: string): void {
    this.ledgers.delete(namespace);
  }

  private register(noun: string, countHelp: string, latencyHelp: string): Tallies {
    const tallies: Tallies = new Tallies();
    this.registry.read(
      `pinlist_${noun}s_total`,
      countHelp,
      ['operation', 'transport', 'code'],
      () => tallies.all.flatMap((tally) => [...tally.samples()]),
    );
    this.registry.readLatencies(`pinlist_${noun}_duration_seconds`, latencyHelp, () =>
      tallies.all.map(({ latencies }) => latencies),
    );
    return tallies;
  }
}
