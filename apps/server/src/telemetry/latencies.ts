/** From a microsecond to ten seconds. */
export const LATENCY_BUCKETS: number[] = [-6, -5, -4, -3, -2, -1, 0]
  .flatMap((exponent) => [1, 2.5, 5].map((step) => Number(`${step}e${exponent}`)))
  .concat(10);

export interface Series {
  readonly metricName: string;
  readonly labels: Record<string, string | number>;
  readonly value: number;
}

/** One histogram series on the request path, where prom-client's would hash its labels each time. */
export class Latencies {
  /** The last is for what is above every bucket. */
  readonly counts: Float64Array = new Float64Array(LATENCY_BUCKETS.length + 1);
  private sum: number = 0;

  constructor(private readonly labels: Record<string, string>) {}

  observe(seconds: number): void {
    let bucket: number = 0;
    while (bucket < LATENCY_BUCKETS.length && seconds > LATENCY_BUCKETS[bucket]) bucket++;
    this.counts[bucket]++;
    this.sum += seconds;
  }

  *series(name: string): Generator<Series, void> {
    const { labels } = this;
    let count: number = 0;
    for (const [bucket, le] of [...LATENCY_BUCKETS, '+Inf'].entries()) {
      count += this.counts[bucket];
      yield { metricName: `${name}_bucket`, labels: { le, ...labels }, value: count };
    }
    yield { metricName: `${name}_sum`, labels, value: this.sum };
    yield { metricName: `${name}_count`, labels, value: count };
  }
}
