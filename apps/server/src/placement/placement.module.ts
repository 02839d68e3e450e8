import { Module } from '@nestjs/common';
import { ModuleRef } from '@nestjs/core';
import { AccessModule } from '../access/access.module';
import { CallsModule } from '../calls/calls.module';
import { Settings } from '../config/settings';
import { NamespacesModule } from '../namespaces/namespaces.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { ClusterMetrics } from './cluster-metrics';
import { ClusterNode } from './cluster-node';
import { Forwarder } from './forwarder';
import { Placement } from './placement';
import { SingleNode } from './single-node';

function createPlacement({ databaseUrl }: Settings, module: ModuleRef): Promise<Placement> {
  return module.create<Placement>(databaseUrl === undefined ? SingleNode : ClusterNode);
}

/** Where each namespace is served, and the way to the node that serves it. */
@Module({
  imports: [AccessModule, CallsModule, NamespacesModule, TelemetryModule],
  providers: [
    ClusterMetrics,
    Forwarder,
    { provide: Placement, useFactory: createPlacement, inject: [Settings, ModuleRef] },
  ],
  exports: [Forwarder, Placement],
})
export class PlacementModule {}
