import type { ServerOptions } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Tls } from '../access/exposure';
import { ServerLimit } from '../config/limits';

const HEADER_BYTES: number = 32 * 1024;

const SERVER: ServerOptions = {
  maxHeaderSize: HEADER_BYTES,
  headersTimeout: 10_000,
  connectionsCheckingInterval: 1000,
  // `Intake` checks this, so that the refusal is reported.
  requireHostHeader: false,
  // Probes find the peers that have vanished, whose waiters would take elements.
  keepAlive: true,
  keepAliveInitialDelay: 30_000,
};

/** The adapter is made before any provider, so it passes this on as an event of its server. */
export const BAD_PATH: string = 'pinlist.badPath';

export function createHttpAdapter(tls: Tls | undefined): FastifyAdapter {
  return new FastifyAdapter({
    ...(tls === undefined ? { http: SERVER } : { https: { ...SERVER, ...tls } }),
    requestTimeout: ServerLimit.UploadMs,
    skipMiddie: true,
    return503OnClosing: false,
    // `Connections` listens for these itself.
    clientErrorHandler: () => undefined,
    // The operations check the length of names and parse the query, with errors that name the cause.
    routerOptions: { maxParamLength: HEADER_BYTES, querystringParser: () => ({}) },
    frameworkErrors: (_error: Error, request: FastifyRequest, reply: FastifyReply) =>
      void request.server.server.emit(BAD_PATH, reply),
  });
}
