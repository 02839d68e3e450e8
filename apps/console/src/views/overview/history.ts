import type { Answer } from '../../api/json';

export type Activity = Answer<'getActivity'>;
type Counts = Activity['operations'][number];
type Bucket = Counts['latencies'][number];

const HISTORY_MS: number = 5 * 60_000;

/** Adds the latest answer. Counts from before a restart or a change of owner cannot be compared. */
export function extend(history: readonly Activity[], latest: Activity): Activity[] {
  const isKept = ({ countingSince, elapsedMs }: Activity): boolean =>
    countingSince === latest.countingSince &&
    elapsedMs < latest.elapsedMs &&
    elapsedMs >= latest.elapsedMs - HISTORY_MS;
  return [...history.filter(isKept), latest];
}

/** The latest answer that is at least `ms` older than `now`. */
export function before(
  history: readonly Activity[],
  now: Activity,
  ms: number,
): Activity | undefined {
  return history.findLast(({ elapsedMs }) => elapsedMs <= now.elapsedMs - ms);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** What happened between two answers. Without `from`, that is all since the counts began. */
export class Period {
  constructor(
    private readonly from: Activity | undefined,
    private readonly to: Activity,
  ) {}

  /** Without `name`, of all operations together. */
  opsPerSecond(name?: string): number {
    return this.rate(({ operations }) => sum(named(operations, name).map(({ count }) => count)));
  }

  requestsPerSecond(name?: string): number {
    return this.rate(({ requests }) => sum(named(requests, name).map(({ count }) => count)));
  }

  refusalsPerSecond(name?: string): number {
    return this.rate(({ refusals }) =>
      sum(refusals.filter(({ reason }) => (name ?? reason) === reason).map(({ count }) => count)),
    );
  }

  /** Estimated within its bucket. Undefined if nothing was timed. */
  latencyMs(kind: 'requests' | 'operations', quantile: number, name?: string): number | undefined {
    const buckets: Map<number, Bucket> = new Map();
    const add = (activity: Activity, sign: number): void => {
      for (const bucket of named(activity[kind], name).flatMap(({ latencies }) => latencies)) {
        const count: number = (buckets.get(bucket.fromMs)?.count ?? 0) + sign * bucket.count;
        buckets.set(bucket.fromMs, { ...bucket, count });
      }
    };
    add(this.to, 1);
    if (this.from !== undefined) add(this.from, -1);

    const rising: Bucket[] = [...buckets.values()].sort((a, b) => a.fromMs - b.fromMs);
    let rank: number = quantile * sum(rising.map(({ count }) => count));
    for (const { fromMs, toMs = fromMs, count } of rising) {
      if (count > 0 && rank <= count) return fromMs + ((toMs - fromMs) * rank) / count;
      rank -= count;
    }
    return undefined;
  }

  private rise(count: (activity: Activity) => number): number {
    return count(this.to) - (this.from === undefined ? 0 : count(this.from));
  }

  private rate(count: (activity: Activity) => number): number {
    return (
      (1000 * this.rise(count)) /
      Math.max(
        1,
        this.rise(({ elapsedMs }) => elapsedMs),
      )
    );
  }
}

function named(all: Counts[], name: string | undefined): Counts[] {
  return name === undefined ? all : all.filter(({ operation }) => operation === name);
}
