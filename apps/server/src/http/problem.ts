import { STATUS_CODES } from 'node:http';
import {
  httpStatusOf,
  invalid,
  type PinlistError,
  quote,
  refusal,
  requestTooLarge,
} from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';

export const PROBLEM_TYPE: string = 'application/problem+json';

/** RFC 9457. */
export function sendProblem(reply: FastifyReply, error: PinlistError): void {
  const status: number = httpStatusOf(error);
  const { code, reason, message: detail } = error;
  const problem: object = {
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    code,
    reason,
    detail,
  };
  void reply.code(status).type(PROBLEM_TYPE).send(JSON.stringify(problem));
}

export function routeNotFound({ method, url }: FastifyRequest): PinlistError {
  const path: string = quote(url.split('?')[0]);
  return refusal('ROUTE_NOT_FOUND', `no route matches ${method} ${path}; see /docs`);
}

/** Fastify's own complaints about a request, as refusals. Any other error stays as it is. */
export function translateFastifyError(error: unknown): unknown {
  const { statusCode, message } = error as { statusCode?: number; message: string };
  if (statusCode === 413) return requestTooLarge();
  return statusCode !== undefined && statusCode < 500 ? invalid(message) : error;
}
