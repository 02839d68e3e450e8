import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { CallsModule } from '../calls/calls.module';
import { DispatchModule } from '../dispatch/dispatch.module';
import { PlacementModule } from '../placement/placement.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { GrpcServer } from './grpc-server';
import { Health } from './health';
import { Pipelines } from './pipeline';
import { Windows } from './windows';

/** The gRPC port. */
@Module({
  imports: [AccessModule, CallsModule, DispatchModule, PlacementModule, TelemetryModule],
  providers: [GrpcServer, Health, Pipelines, Windows],
  exports: [GrpcServer],
})
export class GrpcModule {}
