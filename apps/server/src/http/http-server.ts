import { Injectable } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ALL_OPERATIONS, type Operation, type PinlistError, type Route } from '@pinlist/protocol';
import type { FastifyInstance } from 'fastify';
import { Exposure } from '../access/exposure';
import type { Holding } from '../dispatch/buffers';
import { Dispatcher } from '../dispatch/dispatcher';
import { listen } from '../listen';
import { Settings } from '../settings';
import { Log } from '../telemetry/log';
import { HttpCall } from './http-call';
import { Intake } from './intake';
import { sendProblem } from './problem';

/** How often a draining server closes the connections that have gone idle. */
const SWEEP_MS: number = 20;

/** Serves each operation's routes. They come from a table, so they are not Nest controllers. */
@Injectable()
export class HttpServer {
  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly settings: Settings,
    private readonly dispatcher: Dispatcher,
    private readonly exposure: Exposure,
    private readonly intake: Intake,
    private readonly log: Log,
  ) {}

  private get fastify(): FastifyInstance {
    return this.adapterHost.httpAdapter.getInstance();
  }

  /** Call before Nest adds the controllers' routes. */
  prepare(): void {
    this.intake.attachTo(this.fastify);
    for (const operation of ALL_OPERATIONS) {
      if (operation.responseStream) continue;
      for (const route of operation.routes) this.addRoute(operation, route);
    }
  }

  async listen(): Promise<string> {
    await this.fastify.ready();
    return listen(
      this.fastify.server,
      this.exposure.address,
      this.settings.httpPort,
      '--http-port',
    );
  }

  /** Settles when every request has ended, which a client can put off for ever. */
  drain(): Promise<unknown> {
    const { server } = this.fastify;
    setInterval(() => server.closeIdleConnections(), SWEEP_MS).unref();
    return new Promise((resolve) => server.close(resolve));
  }

  private addRoute(operation: Operation, route: Route): void {
    this.fastify.route({
      method: route.method,
      url: route.path.replace(/\{(\w+)\}/g, ':$1'),
      handler: (request, reply) => {
        const holding: Holding = this.intake.holdingOf(request.socket);
        this.dispatcher
          .dispatch(operation, new HttpCall(operation, route, request, reply, holding))
          .then(
            (answer) => reply.type('application/json; charset=utf-8').send(answer),
            (error: unknown) => sendProblem(reply, error as PinlistError),
          );
      },
      errorHandler: (error, _request, reply) => sendProblem(reply, this.log.toRefusal(error)),
    });
  }
}
