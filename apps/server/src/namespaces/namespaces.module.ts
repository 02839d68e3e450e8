import { Module } from '@nestjs/common';
import { CallsModule } from '../calls/calls.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { ActivityMetrics } from './activity-metrics';
import { MemoryBudget } from './memory-budget';
import { NamespaceMetrics } from './namespace-metrics';
import { Namespaces } from './namespaces';
import { SizeMetrics } from './size-metrics';
import { StorageMetrics } from './storage-metrics';

/** The namespaces in this process, each with its engine, its timers and its journal. */
@Module({
  imports: [CallsModule, TelemetryModule],
  providers: [
    ActivityMetrics,
    MemoryBudget,
    NamespaceMetrics,
    Namespaces,
    SizeMetrics,
    StorageMetrics,
  ],
  exports: [MemoryBudget, Namespaces],
})
export class NamespacesModule {}
