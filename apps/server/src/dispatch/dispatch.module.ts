import { Module } from '@nestjs/common';
import { AccessModule } from '../access/access.module';
import { CallsModule } from '../calls/calls.module';
import { NamespacesModule } from '../namespaces/namespaces.module';
import { PlacementModule } from '../placement/placement.module';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { Administration } from './administration';
import { Backups } from './backups';
import { Dispatcher } from './dispatcher';
import { Insight } from './insight';
import { Watches } from './watches';

/** The way from a call of either transport to its answer. */
@Module({
  imports: [AccessModule, CallsModule, NamespacesModule, PlacementModule, TelemetryModule],
  providers: [Administration, Backups, Dispatcher, Insight, Watches],
  exports: [Backups, Dispatcher, Watches],
})
export class DispatchModule {}
