import { Injectable, type OnModuleInit } from '@nestjs/common';
import { HttpAdapterHost } from '@nestjs/core';
import { ALL_OPERATIONS, type Operation, type PinlistError, type Route } from '@pinlist/protocol';
import type { FastifyInstance } from 'fastify';
import { Dispatcher } from '../dispatch/dispatcher';
import { listen } from '../listen';
import { Settings } from '../settings';
import { Log } from '../telemetry/log';
import { HttpCall } from './http-call';
import { sendProblem, translateFastifyError } from './problem';

/** How often a draining server closes the connections that have gone idle. */
const SWEEP_MS: number = 20;

/** Serves each operation's routes. They come from a table, so they are not Nest controllers. */
@Injectable()
export class HttpServer implements OnModuleInit {
  constructor(
    private readonly adapterHost: HttpAdapterHost,
    private readonly settings: Settings,
    private readonly dispatcher: Dispatcher,
    private readonly log: Log,
  ) {}

  private get fastify(): FastifyInstance {
    return this.adapterHost.httpAdapter.getInstance();
  }

  onModuleInit(): void {
    for (const operation of ALL_OPERATIONS) {
      if (operation.responseStream) continue;
      for (const route of operation.routes) this.addRoute(operation, route);
    }
  }

  async listen(): Promise<string> {
    await this.fastify.ready();
    return listen(this.fastify.server, this.settings.host, this.settings.httpPort, '--http-port');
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
        this.dispatcher.dispatch(operation, new HttpCall(operation, route, request, reply)).then(
          (answer) => reply.type('application/json; charset=utf-8').send(answer),
          (error: unknown) => sendProblem(reply, error as PinlistError),
        );
      },
      errorHandler: (error, _request, reply) =>
        sendProblem(reply, this.log.toRefusal(translateFastifyError(error))),
    });
  }
}
