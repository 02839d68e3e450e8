import { Injectable } from '@nestjs/common';
import { Counter, Gauge, Histogram, Registry } from 'prom-client';
import { LATENCY_BUCKETS, type Latencies } from './latencies';

export type Sample = readonly [labels: Record<string, string>, value: number];

@Injectable()
export class MetricsRegistry extends Registry {
  private readonly preparations: (() => void)[] = [];

  /** For work that several metrics share. */
  beforeScrape(prepare: () => void): void {
    this.preparations.push(prepare);
  }

  override metrics(): Promise<string> {
    for (const prepare of this.preparations) prepare();
    return super.metrics();
  }

  /** A metric that is read at each scrape. A name that ends in `_total` makes a counter. */
  read(name: string, help: string, labelNames: string[], samples: () => Iterable<Sample>): void {
    const collect = (): void => {
      metric.reset();
      for (const [labels, value] of samples()) {
        if (metric instanceof Gauge) metric.set(labels, value);
        else metric.inc(labels, value);
      }
    };
    const Metric: typeof Counter | typeof Gauge = name.endsWith('_total') ? Counter : Gauge;
    const metric: Counter | Gauge = new Metric({
      name,
      help,
      labelNames,
      registers: [this],
      collect,
    });
  }

  /** A histogram that is read at each scrape. The registry asks a metric only for `get`. */
  readLatencies(name: string, help: string, all: () => Latencies[]): void {
    const get = (): object => ({
      name,
      help,
      type: 'histogram',
      values: all().flatMap((latencies) => [...latencies.series(name)]),
    });
    this.registerMetric({ name, get } as unknown as Histogram);
  }

  counter(name: string, help: string, labelNames: string[] = []): Counter {
    return new Counter({ name, help, labelNames, registers: [this] });
  }

  seconds(
    name: string,
    help: string,
    labelNames: string[] = [],
    buckets: number[] = LATENCY_BUCKETS,
  ): Histogram {
    return new Histogram({ name, help, labelNames, buckets, registers: [this] });
  }
}
