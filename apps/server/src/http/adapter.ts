import { FastifyAdapter } from '@nestjs/platform-fastify';
import { invalid, Limit } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { refuseMalformed, sendProblem } from './problem';

const HEADER_BYTES: number = 32 * 1024;

export function createHttpAdapter(): FastifyAdapter {
  const adapter: FastifyAdapter = new FastifyAdapter({
    bodyLimit: Limit.MessageBytes,
    http: { maxHeaderSize: HEADER_BYTES },
    skipMiddie: true,
    return503OnClosing: false,
    clientErrorHandler: refuseMalformed,
    // The operations check the length of names and parse the query, with errors that name the cause.
    routerOptions: { maxParamLength: HEADER_BYTES, querystringParser: () => ({}) },
    frameworkErrors: (_error: Error, _request: unknown, reply: FastifyReply) =>
      sendProblem(reply, invalid('the path is not percent-encoded UTF-8; write a % as %25')),
  });
  const fastify: FastifyInstance = adapter.getInstance();
  // A body is JSON whatever its content type says, since `curl -d` says it is a form.
  fastify.removeAllContentTypeParsers();
  fastify.addContentTypeParser('*', { parseAs: 'buffer' }, (_request, body, done) =>
    done(null, body),
  );
  // Fields in the body of a GET are refused, so that body must be read.
  fastify.addHttpMethod('GET', { hasBody: true, overrideExisting: true });
  return adapter;
}
