import { Module } from '@nestjs/common';
import { CallsModule } from '../calls/calls.module';
import { Log } from './log';
import { Observer } from './observer';
import { ProcessMetrics } from './process-metrics';
import { MetricsRegistry } from './registry';
import { RequestMetrics } from './request-metrics';
import { Tracing } from './tracing';

/** Metrics, the log and traces. Every request leaves through the `Observer`. */
@Module({
  imports: [CallsModule],
  providers: [Log, MetricsRegistry, Observer, ProcessMetrics, RequestMetrics, Tracing],
  exports: [Log, MetricsRegistry, Observer, RequestMetrics],
})
export class TelemetryModule {}
