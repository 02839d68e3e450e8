import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { CallsModule } from '../calls/calls.module';
import { DispatchModule } from '../dispatch/dispatch.module';
import { PlacementModule } from '../placement/placement.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { GrpcServer } from './grpc-server';
import { Pipelines } from './pipeline';

/** The gRPC port. */
@Module({
  imports: [AccessModule, CallsModule, DispatchModule, PlacementModule, TelemetryModule],
  providers: [GrpcServer, Pipelines],
  exports: [GrpcServer],
})
export class GrpcModule {}
