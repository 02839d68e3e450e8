import { Injectable } from '@nestjs/common';
import type { Counter, Histogram } from 'prom-client';
import { MetricsRegistry } from '../telemetry/registry';

/** Of all namespaces together, since they share the disk. The log names the namespace. */
@Injectable()
export class StorageMetrics {
  readonly syncSeconds: Histogram;
  readonly writtenBytes: Counter;
  readonly failures: Counter;
  readonly snapshotSeconds: Histogram;
  readonly snapshotFailures: Counter;

  constructor(registry: MetricsRegistry) {
    this.syncSeconds = registry.seconds(
      'pinlist_journal_sync_duration_seconds',
      'Writing and syncing one group of changes.',
    );
    this.writtenBytes = registry.counter(
      'pinlist_journal_written_bytes_total',
      'Changes written to journals.',
    );
    this.failures = registry.counter('pinlist_journal_failures_total', 'Failed writes and syncs.');
    this.snapshotSeconds = registry.seconds(
      'pinlist_snapshot_duration_seconds',
      'Writing one snapshot.',
      [],
      [0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100],
    );
    this.snapshotFailures = registry.counter(
      'pinlist_snapshot_failures_total',
      'Snapshots that could not be written.',
    );
  }
}
