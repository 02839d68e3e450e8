import type { IncomingMessage } from 'node:http';
import { FastifyAdapter } from '@nestjs/platform-fastify';
import { invalid, Limit } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { sendProblem } from './problem';

const HEADER_BYTES: number = 32 * 1024;

/** Node reads a URL as Latin-1, so raw UTF-8 in it would silently become another name. */
function escapeRawBytes({ url = '' }: IncomingMessage): string {
  return url.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`);
}

export function createHttpAdapter(): FastifyAdapter {
  const adapter: FastifyAdapter = new FastifyAdapter({
    bodyLimit: Limit.MessageBytes,
    http: { maxHeaderSize: HEADER_BYTES },
    skipMiddie: true,
    return503OnClosing: false,
    rewriteUrl: escapeRawBytes,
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
