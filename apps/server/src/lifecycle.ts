import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { GrpcServer } from './grpc/grpc-server';
import { HttpServer } from './http/http-server';
import { Readiness } from './readiness';
import { Log } from './telemetry/log';

/** How long requests that are under way get to finish. */
const DRAIN_MS: number = 5000;

/** Starts and stops the server's parts, in order. */
@Injectable()
export class Lifecycle {
  constructor(
    private readonly http: HttpServer,
    private readonly grpc: GrpcServer,
    private readonly readiness: Readiness,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    const http: string = await this.http.listen();
    const grpc: string = await this.grpc.listen();
    this.readiness.set('ready');
    this.log.info({ http, grpc }, 'ready');
  }

  async stop(): Promise<void> {
    this.log.info({}, 'draining');
    this.readiness.set('stopping');
    await Promise.race([Promise.all([this.http.drain(), this.grpc.drain()]), sleep(DRAIN_MS)]);
    this.log.info({}, 'stopped');
  }
}
