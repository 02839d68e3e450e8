import { Module } from '@nestjs/common';
import { APP_FILTER } from '@nestjs/core';
import { AccessModule } from '../access/access.module';
import { CallsModule } from '../calls/calls.module';
import { DispatchModule } from '../dispatch/dispatch.module';
import { PlacementModule } from '../placement/placement.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { Connections } from './connections';
import { ConsoleController } from './console.controller';
import { DocsController } from './docs.controller';
import { HttpServer } from './http-server';
import { Intake } from './intake';
import { ProblemFilter } from './problem.filter';
import { StatusController } from './status.controller';

/** The HTTP port. */
@Module({
  imports: [AccessModule, CallsModule, DispatchModule, PlacementModule, TelemetryModule],
  controllers: [ConsoleController, DocsController, StatusController],
  providers: [Connections, HttpServer, Intake, { provide: APP_FILTER, useClass: ProblemFilter }],
  exports: [HttpServer],
})
export class HttpModule {}
