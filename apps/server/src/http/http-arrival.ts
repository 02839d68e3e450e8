import type { Operation, Route } from '@pinlist/protocol';
import type { FastifyRequest } from 'fastify';
import type { Arrival, HttpOrigin, Transport } from '../calls/call';

/** What the route of an operation keeps in its Fastify `config`. */
export interface RouteConfig {
  readonly operation?: Operation;
  readonly route?: Route;
}

/** A request that Node could not parse, or a connection that it dropped. */
export function unreadable(canBeAnswered: boolean): Arrival {
  return {
    transport: 'http',
    operation: undefined,
    header: () => undefined,
    http: { method: '', route: undefined, path: '', scheme: 'http', version: '1.1', canBeAnswered },
  };
}

/** The head of an HTTP request. */
export class HttpArrival implements Arrival {
  readonly transport: Transport = 'http';

  constructor(
    protected readonly request: FastifyRequest,
    readonly operation: Operation | undefined = (request.routeOptions.config as RouteConfig)
      .operation,
  ) {}

  get http(): HttpOrigin {
    const { method, url, protocol, raw, routeOptions, socket } = this.request;
    const route: string | undefined =
      (routeOptions.config as RouteConfig).route?.path ?? routeOptions.url;
    return {
      method,
      route,
      path: url.split('?')[0],
      scheme: protocol,
      version: raw.httpVersion,
      canBeAnswered: socket.writable,
    };
  }

  header(name: string): string | undefined {
    return this.request.headers[name] as string | undefined;
  }
}
