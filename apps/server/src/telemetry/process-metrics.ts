import { Injectable } from '@nestjs/common';
import { collectDefaultMetrics, type Histogram } from 'prom-client';
import { Buffers } from '../calls/buffers';
import { VERSION } from '../config/package-info';
import { MetricsRegistry } from './registry';

const TICK_MS: number = 20;
const DELAY_BUCKETS: number[] = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 5];

/** Of prom-client's own, some break Prometheus's rules for names, and some repeat the delay below. */
const UNWANTED: RegExp = /^nodejs_(active_|eventloop_)/;

@Injectable()
export class ProcessMetrics {
  constructor(registry: MetricsRegistry, buffers: Buffers) {
    collectDefaultMetrics({ register: registry, eventLoopMonitoringPrecision: 60_000 });
    for (const { name } of registry.getMetricsAsArray()) {
      if (UNWANTED.test(name)) registry.removeSingleMetric(name);
    }
    registry.read('pinlist_build_info', 'Always 1.', ['version'], () => [
      [{ version: VERSION }, 1],
    ]);
    registry.read(
      'pinlist_buffer_bytes',
      'Requests that are arriving, and answers not yet sent.',
      [],
      () => [[{}, buffers.bytes]],
    );
    const delay: Histogram = registry.seconds(
      'pinlist_event_loop_delay_seconds',
      `How late a timer of ${TICK_MS} ms fires.`,
      [],
      DELAY_BUCKETS,
    );
    let lastMs: number = performance.now();
    setInterval(() => {
      const nowMs: number = performance.now();
      delay.observe(Math.max(0, nowMs - lastMs - TICK_MS) / 1000);
      lastMs = nowMs;
    }, TICK_MS).unref();
  }
}
