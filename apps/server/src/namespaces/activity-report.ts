import type {
  GetActivityResponse,
  HotList,
  LatencyBucket,
  OperationActivity,
} from '@pinlist/protocol';
import { LATENCY_BUCKETS } from '../telemetry/latencies';
import type { Tallies, Tally } from '../telemetry/tally';
import type { Namespace } from './namespace';

/** A list that had one op is no longer called busy about half a minute later. */
const LEAST_PER_SECOND: number = 0.005;
const BOUNDS_MS: number[] = LATENCY_BUCKETS.map((seconds) =>
  Number((seconds * 1000).toPrecision(2)),
);

export function reportActivity(namespace: Namespace): GetActivityResponse {
  const { arena, ledger } = namespace;
  const { leases, delays, deadElements, droppedElements, expiredElements, expiredLeases } =
    namespace.engine.counts;
  return {
    countingSince: ledger.openedAt.toISOString(),
    elapsedMs: ledger.elapsedMs,
    requests: byOperation(ledger.requests),
    operations: byOperation(ledger.operations),
    refusals: [...ledger.refusals]
      .map(([reason, count]) => ({ reason, count }))
      .sort((a, b) => b.count - a.count),
    hotLists: hotListsOf(namespace),
    queues: namespace.activity.oldestFronts(),
    deadLists: namespace.activity.longestDeadLists(),
    liveBytes: arena.liveBytes,
    usedBytes: arena.usedBytes,
    allowedBytes: namespace.allowedBytes,
    lists: arena.lists.size,
    tables: arena.tables.size,
    waiters: namespace.waiting.size,
    watchers: namespace.audience.size,
    leases,
    delays,
    deadElements,
    droppedElements,
    expiredElements,
    expiredLeases,
    slowRequests: ledger.slowRequests,
  };
}

function hotListsOf({ activity, arena }: Namespace): HotList[] {
  return activity
    .hottest()
    .filter(({ perSecond }) => perSecond >= LEAST_PER_SECOND)
    .map(({ list, perSecond }) => ({
      list,
      opsPerSecond: perSecond,
      length: arena.lists.find(list)?.length ?? 0,
    }));
}

/** Adds up the two transports. */
function byOperation({ all }: Tallies): OperationActivity[] {
  return [...new Set(all.map(({ operation }) => operation))].sort().map((operation) => {
    const tallies: Tally[] = all.filter((tally) => tally.operation === operation);
    const refused: number = sum(tallies.flatMap(({ failed }) => [...failed.values()]));
    const count: number = refused + sum(tallies.map(({ succeeded }) => succeeded));
    return { operation, count, refused, latencies: bucketsOf(tallies) };
  });
}

function bucketsOf(tallies: Tally[]): LatencyBucket[] {
  return [0, ...BOUNDS_MS]
    .map((fromMs, index) => ({
      fromMs,
      toMs: BOUNDS_MS.at(index),
      count: sum(tallies.map(({ latencies }) => latencies.counts[index])),
    }))
    .filter(({ count }) => count > 0);
}

function sum(counts: number[]): number {
  return counts.reduce((total, count) => total + count, 0);
}
