import {
  type BeforeApplicationShutdown,
  Injectable,
  type OnApplicationBootstrap,
  type OnModuleDestroy,
  type OnModuleInit,
} from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ALL_OPERATIONS, type Operation, type Route } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { Exposure } from '../access/exposure';
import type { Holding } from '../calls/buffers';
import { Dispatcher } from '../dispatch/dispatcher';
import { Watches } from '../dispatch/watches';
import { listen } from '../calls/listen';
import { Settings } from '../config/settings';
import type { Reported } from '../telemetry/observer';
import { Connections } from './connections';
import { EventStream } from './event-stream';
import type { RouteConfig } from './http-arrival';
import { HttpCall } from './http-call';
import { Intake } from './intake';
import { sendProblem } from './problem';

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
    private readonly watches: Watches,
    private readonly exposure: Exposure,
    private readonly connections: Connections,
    private readonly intake: Intake,
  ) {}

  /** For a browser on this machine. */
  get consoleUrl(): string {
    const scheme: string = this.exposure.tls === undefined ? 'http' : 'https';
    return `${scheme}://${this.address.replace(/^(0\.0\.0\.0|\[::\]):/, 'localhost:')}/`;
  }

  private get fastify(): FastifyInstance {
    return this.adapterHost.httpAdapter.getInstance();
  }

  onModuleInit(): void {
    this.connections.attachTo(this.fastify.server);
    this.intake.attachTo(this.fastify);
    for (const operation of ALL_OPERATIONS) {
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
    this.drained = this.connections.drain(this.fastify.server);
  }

  async beforeApplicationShutdown(): Promise<void> {
    await this.drained;
  }

  private addRoute(operation: Operation, route: Route): void {
    const { connections } = this;
    this.fastify.route({
      method: route.method,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
      config: { operation, route } satisfies RouteConfig,
      // A HEAD would wait for the end of a stream.
      exposeHeadRoute: !operation.responseStream,
      handler: (request, reply) => {
        const { holding } = connections.of(request.socket);
        const call: HttpCall = new HttpCall(operation, route, request, reply, holding);
        if (operation.responseStream) return this.watch(call, reply, holding);
        this.dispatcher.dispatch(call).then(
          (answer) => {
            connections.closeIfDraining(reply);
            void reply.type('application/json; charset=utf-8').send(answer);
          },
          (error: unknown) => {
            connections.closeIfDraining(reply);
            sendProblem(reply, error as Reported);
          },
        );
      },
      errorHandler: (error, _request, reply) => connections.refuse(reply, error),
    });
  }

  private watch(call: HttpCall, reply: FastifyReply, holding: Holding): void {
    const events: EventStream = new EventStream(reply, holding);
    this.watches.stream(call, events).then(
      () => events.end(),
      (error: unknown) => {
        if (!events.hasSent) this.connections.closeIfDraining(reply);
        events.end(error as Reported);
      },
    );
  }
}
