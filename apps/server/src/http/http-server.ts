import { setTimeout as sleep } from 'node:timers/promises';
import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ALL_OPERATIONS, type Operation, type Route } from '@pinlist/protocol';
import type { FastifyInstance } from 'fastify';
import { Exposure } from '../access/exposure';
import type { Holding } from '../calls/buffers';
import { Dispatcher } from '../dispatch/dispatcher';
import { listen } from '../calls/listen';
import { Stop } from '../config/limits';
import { Settings } from '../config/settings';
import type { Reported } from '../telemetry/observer';
import type { RouteConfig } from './http-arrival';
import { HttpCall } from './http-call';
import { Intake } from './intake';
import { sendProblem } from './problem';

/** How often a draining server closes the connections that have gone idle. */
const SWEEP_MS: number = 20;

/** Serves each operation's routes. They come from a table, so they are not Nest controllers. */
@Injectable()
export class HttpServer
  implements OnModuleInit, OnApplicationBootstrap, OnModuleDestroy, BeforeApplicationShutdown
{
  /** Its `host:port`, once it listens. */
  address: string = '';
  private drained: Promise<unknown> | undefined;

  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly settings: Settings,
    private readonly dispatcher: Dispatcher,
    private readonly exposure: Exposure,
    private readonly intake: Intake,
  ) {}

  private get fastify(): FastifyInstance {
    return this.adapterHost.httpAdapter.getInstance();
  }

  onModuleInit(): void {
    this.intake.attachTo(this.fastify);
    for (const operation of ALL_OPERATIONS) {
      if (operation.responseStream) continue;
      for (const route of operation.routes) this.addRoute(operation, route);
    }
  }

  async onApplicationBootstrap(): Promise<void> {
    await this.fastify.ready();
    this.address = await listen(
      this.fastify.server,
      this.exposure.address,
      this.settings.httpPort,
      '--http-port',
    );
  }

  onModuleDestroy(): void {
    const { server } = this.fastify;
    setInterval(() => server.closeIdleConnections(), SWEEP_MS).unref();
    const ended: Promise<unknown> = new Promise((resolve) => server.close(resolve));
    // A client can put off the end of its request for ever.
    this.drained = Promise.race([ended, sleep(Stop.DrainMs)]);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.drained;
  }

  private addRoute(operation: Operation, route: Route): void {
    this.fastify.route({
      method: route.method,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
      config: { operation, route } satisfies RouteConfig,
      handler: (request, reply) => {
        const holding: Holding = this.intake.holdingOf(request.socket);
        this.dispatcher.dispatch(new HttpCall(operation, route, request, reply, holding)).then(
          (answer) => reply.type('application/json; charset=utf-8').send(answer),
          (error: unknown) => sendProblem(reply, error as Reported),
        );
      },
      errorHandler: (error, _request, reply) => this.intake.refuse(reply, error),
    });
  }
}
