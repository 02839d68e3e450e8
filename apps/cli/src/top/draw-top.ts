import type {
  GetActivityResponse,
  ListSlowRequestsResponse,
  OperationActivity,
  SlowRequest,
} from '@pinlist/protocol';
import { escapeText } from '../terminal';

export interface Reading {
  readonly namespace: string;
  readonly activity: GetActivityResponse;
  readonly slowLog: ListSlowRequestsResponse;
}

const FIGURE_WIDTH: number = 9;

/** One picture, with up to `rows` rows in each table. Rates are since `before`, or else since the counts began. */
export function drawTop(now: Reading, before: Reading | undefined, rows: number): string[] {
  const { activity, slowLog } = now;
  const isComparable: boolean = before?.activity.countingSince === activity.countingSince;
  return [
    ...summaryOf(now),
    ...table(
      'Operations',
      ['ops/s', 'refused/s', 'operation'],
      rateRows(activity, isComparable ? before?.activity : undefined).slice(0, rows),
    ),
    ...table(
      'Busiest lists',
      ['ops/s', 'length', 'list'],
      activity.hotLists
        .slice(0, rows)
        .map(({ list, opsPerSecond, length }) => [short(opsPerSecond), short(length), list]),
    ),
    ...table(
      'Oldest queue fronts',
      ['age', 'length', 'list'],
      activity.queues
        .slice(0, rows)
        .map(({ list, frontAgeMs, length, paused }) => [
          time(frontAgeMs),
          short(length),
          paused ? `${list} (paused)` : list,
        ]),
    ),
    ...table(
      `Slow requests, of ${time(slowLog.thresholdMs)} or more`,
      ['UTC', 'took', 'engine', 'journal', 'what'],
      slowLog.requests.slice(0, rows).map(slowRow),
    ),
  ].map(escapeText);
}

function summaryOf({ namespace, activity }: Reading): string[] {
  const { usedBytes, allowedBytes, lists, waiters, leases, delays, deadElements } = activity;
  const counts: string = Object.entries({
    lists,
    waiters,
    leases,
    delays,
    'dead jobs': deadElements,
  })
    .map(([name, count]) => `${name} ${short(count)}`)
    .join(', ');
  const refusals: string = activity.refusals
    .map(({ reason, count }) => `${reason} ${short(count)}`)
    .join(', ');
  return [
    `${namespace}: memory ${short(usedBytes)}B of ${short(allowedBytes)}B, ${counts}`,
    `Refused in ${time(activity.elapsedMs)}: ${refusals || 'nothing'}`,
  ];
}

function rateRows(now: GetActivityResponse, before: GetActivityResponse | undefined): string[][] {
  const seconds: number = (now.elapsedMs - (before?.elapsedMs ?? 0)) / 1000;
  return now.operations
    .map(({ operation, count, refused }) => {
      const earlier: OperationActivity | undefined = before?.operations.find(
        (other) => other.operation === operation,
      );
      return {
        operation,
        count: count - (earlier?.count ?? 0),
        refused: refused - (earlier?.refused ?? 0),
      };
    })
    .filter(({ count }) => count > 0)
    .sort((a, b) => b.count - a.count)
    .map(({ operation, count, refused }) => [
      short(count / seconds),
      short(refused / seconds),
      operation,
    ]);
}

function slowRow(slow: SlowRequest): string[] {
  const what: (string | undefined)[] = [
    slow.operation ?? slow.request,
    slow.list ?? slow.table,
    slow.ops > 1 ? `(among ${slow.ops} ops)` : undefined,
    slow.reason,
    slow.traceId && `trace ${slow.traceId}`,
  ];
  return [
    slow.time.slice(11, 19),
    ...[slow.durationMs, slow.engineMs, slow.journalMs].map(time),
    what.filter((part) => part !== undefined).join(' '),
  ];
}

/** Names come last, so that no name can shift a column. */
function table(title: string, head: string[], rows: string[][]): string[] {
  if (rows.length === 0) return ['', `${title}: none`];
  const lines: string[] = [head, ...rows].map((cells) =>
    cells
      .map((cell, at) => (at < cells.length - 1 ? cell.padStart(FIGURE_WIDTH) : cell))
      .join('  '),
  );
  return ['', title, ...lines];
}

function short(value: number): string {
  const [size, suffix] = (
    [
      [1e9, 'G'],
      [1e6, 'M'],
      [1e3, 'k'],
    ] as const
  ).find(([least]) => value >= least) ?? [1, ''];
  return `${Number((value / size).toPrecision(3))}${suffix}`;
}

function time(ms: number): string {
  if (ms < 1000) return `${Number(ms.toFixed(ms < 10 ? 1 : 0))}ms`;
  if (ms < 60_000) return `${Number((ms / 1000).toFixed(1))}s`;
  const minutes: number = Math.floor(ms / 60_000);
  if (minutes < 60) return `${minutes}m ${Math.floor(ms / 1000) % 60}s`;
  return `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}
