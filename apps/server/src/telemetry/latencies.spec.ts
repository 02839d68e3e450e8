import { Latencies } from './latencies';
import { MetricsRegistry } from './registry';

test("a scrape reads as prom-client's own histogram does", async () => {
  const labels = { operation: 'pop' };
  const [ours, theirs] = [new MetricsRegistry(), new MetricsRegistry()];
  const latencies = new Latencies(labels);
  ours.readLatencies('took_seconds', 'Help.', () => [latencies]);
  const histogram = theirs.seconds('took_seconds', 'Help.', ['operation']);
  for (const seconds of [0, 1e-6, 0.0025, 0.0026, 10, 11]) {
    latencies.observe(seconds);
    histogram.observe(labels, seconds);
  }
  expect(await ours.metrics()).toBe(await theirs.metrics());
});
