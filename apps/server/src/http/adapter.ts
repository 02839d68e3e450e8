import type { ServerOptions } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { invalid } from '@pinlist/protocol';
import type { FastifyReply } from 'fastify';
import type { Tls } from '../access/exposure';
import { ServerLimit } from '../limits';
import { refuseMalformed, sendProblem } from './problem';

const HEADER_BYTES: number = 32 * 1024;

const SERVER: ServerOptions = {
  maxHeaderSize: HEADER_BYTES,
  headersTimeout: 10_000,
  connectionsCheckingInterval: 1000,
  // Probes find the peers that have vanished, whose waiters would take elements.
  keepAlive: true,
  keepAliveInitialDelay: 30_000,
};

export function createHttpAdapter(tls: Tls | undefined): FastifyAdapter {
  return new FastifyAdapter({
    ...(tls === undefined ? { http: SERVER } : { https: { ...SERVER, ...tls } }),
    requestTimeout: ServerLimit.UploadMs,
    skipMiddie: true,
    return503OnClosing: false,
    clientErrorHandler: refuseMalformed,
    // The operations check the length of names and parse the query, with errors that name the cause.
    routerOptions: { maxParamLength: HEADER_BYTES, querystringParser: () => ({}) },
    frameworkErrors: (_error: Error, _request: unknown, reply: FastifyReply) =>
      sendProblem(reply, invalid('the path is not percent-encoded UTF-8; write a % as %25')),
  });
}
