import {
  type DynamicModule,
  Module,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
} from '@nestjs/common';
import { CallsModule } from './calls/calls.module';
import { Readiness } from './calls/readiness';
import { ConfigModule } from './config/config.module';
import type { Settings } from './config/settings';
import { GrpcServer } from './grpc/grpc-server';
import { GrpcModule } from './grpc/grpc.module';
import { HttpServer } from './http/http-server';
import { HttpModule } from './http/http.module';
import { Placement } from './placement/placement';
import { PlacementModule } from './placement/placement.module';
import { Log } from './telemetry/log';
import { TelemetryModule } from './telemetry/telemetry.module';

/**
 * Nest starts each module after those that it imports, and stops it before them. So these hooks are
 * the last of a start, and the first of a stop.
 */
@Module({ imports: [HttpModule, GrpcModule, PlacementModule, TelemetryModule, CallsModule] })
export class AppModule implements OnApplicationBootstrap, OnModuleDestroy {
  constructor(
    private readonly http: HttpServer,
    private readonly grpc: GrpcServer,
    private readonly placement: Placement,
    private readonly readiness: Readiness,
    private readonly log: Log,
  ) {}

  static with(settings: Settings): DynamicModule {
    return { module: AppModule, imports: [ConfigModule.with(settings)] };
  }

  /** The ports are open by now, so probes get their answers during a long recovery. */
  async onApplicationBootstrap(): Promise<void> {
    const addresses: object = { http: this.http.address, grpc: this.grpc.address };
    this.log.info(addresses, 'listening');
    await this.placement.start(this.grpc.address);
    this.readiness.set('ready');
    this.log.info({ ...addresses, console: this.http.consoleUrl }, 'ready');
  }

  onModuleDestroy(): void {
    this.log.info({}, 'draining');
    this.readiness.set('stopping');
  }
}
