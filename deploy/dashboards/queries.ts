/** A metric of the server that is picked at the top of the dashboard. */
export function metric(name: string, ...matchers: string[]): string {
  return `${name}{${['instance="$instance"', ...matchers].join(', ')}}`;
}

export function rate(counter: string, ...matchers: string[]): string {
  return `rate(${metric(counter, ...matchers)}[$__rate_interval])`;
}

export function sumBy(labels: string, expression: string): string {
  return `sum by (${labels}) (${expression})`;
}

export function quantile(fraction: number, histogram: string, ...labels: string[]): string {
  const buckets: string = sumBy(['le', ...labels].join(', '), rate(`${histogram}_bucket`));
  return `histogram_quantile(${fraction}, ${buckets})`;
}

export function mean(histogram: string): string {
  return `${rate(`${histogram}_sum`)} / ${rate(`${histogram}_count`)}`;
}

/** Keeps a panel readable on a server with a thousand namespaces. */
export function largest(expression: string): string {
  return `topk(10, ${expression})`;
}

/** How close each namespace is to OUT_OF_MEMORY. */
export const FULLNESS: string = `${metric('pinlist_arena_used_bytes')} / ${metric('pinlist_arena_allowed_bytes')}`;
