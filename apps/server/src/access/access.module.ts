import { Module } from '@nestjs/common';
import { CallsModule } from '../calls/calls.module';
import { Settings } from '../config/settings';
import { TelemetryModule } from '../telemetry/telemetry.module';
import { Admission } from './admission';
import { Exposure, exposureFor } from './exposure';
import { Gate } from './gate';

/** Who may reach the server, and what each caller may do. */
@Module({
  imports: [CallsModule, TelemetryModule],
  providers: [Admission, Gate, { provide: Exposure, useFactory: exposureFor, inject: [Settings] }],
  exports: [Admission, Exposure, Gate],
})
export class AccessModule {}
