import { type DynamicModule, Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { Exposure } from './access/exposure';
import { Gate } from './access/gate';
import { Administration } from './dispatch/administration';
import { Admission } from './dispatch/admission';
import { Buffers } from './dispatch/buffers';
import { Dispatcher } from './dispatch/dispatcher';
import { LocalRunner } from './dispatch/local-runner';
import { GrpcServer } from './grpc/grpc-server';
import { Pipelines } from './grpc/pipeline';
import { DocsController } from './http/docs.controller';
import { HttpServer } from './http/http-server';
import { Intake } from './http/intake';
import { ProblemFilter } from './http/problem.filter';
import { StatusController } from './http/status.controller';
import { Lifecycle } from './lifecycle';
import { MemoryBudget } from './namespaces/memory-budget';
import { Namespaces } from './namespaces/namespaces';
import { Readiness } from './readiness';
import { Settings } from './settings';
import { ClusterMetrics } from './telemetry/cluster-metrics';
import { Log } from './telemetry/log';
import { NamespaceMetrics } from './telemetry/namespace-metrics';
import { Observer } from './telemetry/observer';
import { ProcessMetrics } from './telemetry/process-metrics';
import { MetricsRegistry } from './telemetry/registry';
import { RequestMetrics } from './telemetry/request-metrics';
import { SizeMetrics } from './telemetry/size-metrics';
import { StorageMetrics } from './telemetry/storage-metrics';
import { Tracing } from './telemetry/tracing';
import { ClusterNode } from './topology/cluster-node';
import { Forwarder } from './topology/forwarder';
import { SingleNode } from './topology/single-node';
import { Topology } from './topology/topology';

@Module({
  controllers: [StatusController, DocsController],
  providers: [
    Lifecycle,
    Readiness,
    HttpServer,
    GrpcServer,
    Intake,
    Gate,
    Admission,
    Buffers,
    Dispatcher,
    LocalRunner,
    Forwarder,
    Pipelines,
    Administration,
    ClusterMetrics,
    MemoryBudget,
    Namespaces,
    Log,
    MetricsRegistry,
    RequestMetrics,
    NamespaceMetrics,
    SizeMetrics,
    StorageMetrics,
    ProcessMetrics,
    Tracing,
    Observer,
    { provide: APP_FILTER, useClass: ProblemFilter },
  ],
})
export class AppModule {
  static with(settings: Settings, exposure: Exposure): DynamicModule {
    return {
      module: AppModule,
      providers: [
        { provide: Settings, useValue: settings },
        { provide: Exposure, useValue: exposure },
        {
          provide: Topology,
          useClass: settings.databaseUrl === undefined ? SingleNode : ClusterNode,
        },
      ],
    };
  }
}
