import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable } from '@nestjs/common';
import { Exposure } from './access/exposure';
import { Gate } from './access/gate';
import { GrpcServer } from './grpc/grpc-server';
import { HttpServer } from './http/http-server';
import { Namespaces } from './namespaces/namespaces';
import { Readiness } from './readiness';
import { StartupError } from './settings';
import { Log } from './telemetry/log';
import { Tracing } from './telemetry/tracing';
import { Topology } from './topology/topology';

/** How long requests that are under way get to finish. */
const DRAIN_MS: number = 5000;
/** How long storage gets after that. */
const CLOSE_MS: number = 5000;
/** And the last spans. */
const FLUSH_MS: number = 1000;

/** Starts and stops the server's parts, in order. */
@Injectable()
export class Lifecycle {
  constructor(
    private readonly http: HttpServer,
    private readonly grpc: GrpcServer,
    private readonly exposure: Exposure,
    private readonly gate: Gate,
    private readonly topology: Topology,
    private readonly namespaces: Namespaces,
    private readonly readiness: Readiness,
    private readonly tracing: Tracing,
    private readonly log: Log,
  ) {}

  async start(): Promise<void> {
    const { isLoopback, tls } = this.exposure;
    await this.gate.start();
    await this.tracing.start();
    if (!isLoopback && tls === undefined) this.log.warn({}, 'open to the network without TLS');
    await this.topology.prepare();
    const http: string = await this.http.listen();
    const grpc: string = await this.grpc.listen();
    // Probes get their answers during a long recovery.
    this.log.info({ http, grpc }, 'listening');
    await this.topology.start(grpc);
    this.readiness.set('ready');
    this.log.info({ http, grpc }, 'ready');
  }

  async stop(): Promise<void> {
    this.log.info({}, 'draining');
    this.readiness.set('stopping');
    this.namespaces.stop();
    const drained: Promise<unknown> = Promise.race([
      Promise.all([this.http.drain(), this.grpc.drain()]),
      sleep(DRAIN_MS),
    ]);
    await Promise.race([this.topology.stop(drained), sleep(DRAIN_MS + CLOSE_MS).then(giveUp)]);
    await Promise.race([this.tracing.stop(), sleep(FLUSH_MS)]);
    this.log.info({}, 'stopped');
  }
}

function giveUp(): never {
  throw new StartupError('storage did not finish its last writes in time');
}
