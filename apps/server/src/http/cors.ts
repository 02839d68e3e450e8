import type { FastifyReply, FastifyRequest } from 'fastify';
import type { AllowedOrigins } from '../access/allowed-origins';

/** No answer allows credentials: a token goes in `authorization`, and never in a cookie. */
const PREFLIGHT_HEADERS: Record<string, string> = {
  'access-control-allow-methods': 'GET, POST, PUT, PATCH, DELETE',
  'access-control-allow-headers':
    'authorization, content-type, idempotency-key, pinlist-namespace, traceparent, tracestate',
  'access-control-max-age': '600',
};

/** Lets a page of an allowed origin read the answer, also if that is a refusal. */
export function addCorsHeaders(reply: FastifyReply, allowed: AllowedOrigins): void {
  if (allowed.isEmpty) return;
  const { origin } = reply.request.headers;
  void reply.header('vary', 'origin');
  if (!allowed.has(origin)) return;
  void reply.headers({
    'access-control-allow-origin': origin,
    'access-control-expose-headers': 'retry-after, www-authenticate',
  });
}

/** A browser sends one before a request that a form could not make, and without the token. */
export function isPreflight({ method, headers }: FastifyRequest): boolean {
  return method === 'OPTIONS' && headers['access-control-request-method'] !== undefined;
}

export function sendPreflight(reply: FastifyReply): void {
  void reply.code(204).headers(PREFLIGHT_HEADERS).send();
}
