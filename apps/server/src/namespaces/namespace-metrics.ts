import { Injectable } from '@nestjs/common';
import type { LayoutUse } from '@pinlist/arena';
import { MemoryBudget } from './memory-budget';
import type { Namespace } from './namespace';
import { Namespaces } from './namespaces';
import { MetricsRegistry, type Sample } from '../telemetry/registry';

type Reading = readonly [
  name: string,
  help: string,
  read: (namespace: Namespace) => number | undefined,
];

const BY_NAMESPACE: Reading[] = [
  ['arena_used_bytes', 'Slabs that hold anything.', ({ arena }) => arena.usedBytes],
  [
    'arena_live_bytes',
    'Slots in use, without the free room between them.',
    ({ arena }) => arena.liveBytes,
  ],
  [
    'arena_reserved_bytes',
    'Used bytes, and emptied slabs that have not gone back yet.',
    ({ arena }) => arena.reservedBytes,
  ],
  [
    'arena_allowed_bytes',
    'The quota, or what --max-memory leaves.',
    (namespace) => namespace.allowedBytes,
  ],
  ['lists', 'Lists that exist.', ({ arena }) => arena.lists.size],
  ['tables', 'Tables that exist.', ({ arena }) => arena.tables.size],
  ['cursors', 'Open cursors.', ({ engine }) => engine.counts.cursors],
  ['waiters', 'Pops and cursor reads that wait for an element.', ({ waiting }) => waiting.size],
  ['watchers', 'Open Watch streams.', ({ audience }) => audience.size],
  ['leases', 'Leases that have not ended.', ({ engine }) => engine.counts.leases],
  ['lease_expiries_total', 'Leases that ran out.', ({ engine }) => engine.counts.expiredLeases],
  ['delays', 'Delays that have not ended.', ({ engine }) => engine.counts.delays],
  ['expiries', 'Elements that have an expiry.', ({ engine }) => engine.counts.expiries],
  [
    'expired_elements_total',
    'Elements deleted at their expiry.',
    ({ engine }) => engine.counts.expiredElements,
  ],
  [
    'dropped_elements_total',
    'Elements dropped for a cap or for memory.',
    ({ engine }) => engine.counts.droppedElements,
  ],
  ['dead_elements_total', 'Jobs sent to a dead list.', ({ engine }) => engine.counts.deadElements],
  ['cap_refusals_total', 'Ops refused with LIST_FULL.', ({ engine }) => engine.counts.capRefusals],
  ['slow_requests_total', 'Requests over --slow-request.', ({ ledger }) => ledger.slowRequests],
  ['idempotency_bytes', 'Answers kept for their keys.', ({ engine }) => engine.counts.answerBytes],
  ['stored_bytes', 'The snapshot, and most of the journal.', ({ journal }) => journal?.storedBytes],
  [
    'snapshot_timestamp_seconds',
    'When the snapshot was written.',
    ({ journal }) => journal && journal.snapshotAtMs / 1000,
  ],
];

const BY_LAYOUT: [name: string, help: string, field: Exclude<keyof LayoutUse, 'layout'>][] = [
  ['slabs', 'Slabs of 32 KiB that hold elements.', 'slabs'],
  ['elements', 'Elements, with those that wait to be freed.', 'elements'],
  [
    'straddling_elements',
    'Elements that touch more cache lines than their size needs; an estimate.',
    'straddling',
  ],
];

/** What the namespaces hold, read at each scrape. */
@Injectable()
export class NamespaceMetrics {
  private uses: LayoutUse[][] = [];

  constructor(
    registry: MetricsRegistry,
    private readonly namespaces: Namespaces,
    budget: MemoryBudget,
  ) {
    for (const [name, help, read] of BY_NAMESPACE) {
      registry.read(`pinlist_${name}`, help, ['namespace'], () => this.byNamespace(read));
    }
    registry.beforeScrape(() => {
      this.uses = namespaces.running().map(({ arena }) => arena.statistics.layouts());
    });
    for (const [name, help, field] of BY_LAYOUT) {
      registry.read(`pinlist_${name}`, help, ['layout'], () => this.byLayout(field));
    }
    registry.read('pinlist_max_memory_bytes', '--max-memory.', [], () => [[{}, budget.mostBytes]]);
    registry.read(
      'pinlist_namespace_writable',
      'Whether a namespace takes writes: 0 while it is damaged, or its storage fails.',
      ['namespace'],
      () => this.writable(),
    );
    registry.read(
      'pinlist_table_resizes_total',
      "Buckets split or merged, in tables and in the server's own indexes.",
      ['namespace', 'direction'],
      () => this.resizes(),
    );
  }

  private byNamespace(read: Reading[2]): Sample[] {
    return this.namespaces.running().flatMap((namespace): Sample[] => {
      const value: number | undefined = read(namespace);
      return value === undefined ? [] : [[{ namespace: namespace.name }, value]];
    });
  }

  private byLayout(field: (typeof BY_LAYOUT)[number][2]): Sample[] {
    return (this.uses.at(0) ?? []).map(({ layout }, index) => [
      { layout },
      Math.round(this.uses.reduce((sum, uses) => sum + uses[index][field], 0)),
    ]);
  }

  private writable(): Sample[] {
    const running: Namespace[] = this.namespaces.running();
    const names: Set<string> = new Set(
      running.filter((each) => each.takesWrites).map(({ name }) => name),
    );
    return this.namespaces
      .names()
      .map((namespace) => [{ namespace }, names.has(namespace) ? 1 : 0]);
  }

  private resizes(): Sample[] {
    return this.namespaces.running().flatMap(({ name: namespace, arena }): Sample[] => [
      [{ namespace, direction: 'split' }, arena.statistics.resizes.splits],
      [{ namespace, direction: 'merge' }, arena.statistics.resizes.merges],
    ]);
  }
}
