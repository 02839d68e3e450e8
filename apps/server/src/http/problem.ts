import { STATUS_CODES } from 'node:http';
import { invalid, type PinlistError, quote, refusal } from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpRefusal, statusToSend } from '../calls/http-refusal';
import type { Reported } from '../telemetry/observer';

export const PROBLEM_TYPE: string = 'application/problem+json';

const MALFORMED: Partial<Record<string, PinlistError>> = {
  HPE_INVALID_URL: invalid('the URL has a space or a byte outside ASCII; percent-encode it'),
  HPE_HEADER_OVERFLOW: new HttpRefusal(
    431,
    refusal('TOO_LARGE', 'the URL and the headers are over 32 KiB'),
  ),
  ERR_HTTP_REQUEST_TIMEOUT: new HttpRefusal(408, invalid('the request took too long to arrive')),
};

const RETRY_SOON: Record<string, string> = { 'retry-after': '1' };
const HEADERS_BY_STATUS: Partial<Record<number, Record<string, string>>> = {
  401: { 'www-authenticate': 'Bearer' },
  429: RETRY_SOON,
  503: RETRY_SOON,
};

/** RFC 9457. */
function problemOf(error: PinlistError): string {
  const status: number = statusToSend(error);
  const { code, reason, message: detail } = error;
  return JSON.stringify({
    type: 'about:blank',
    title: STATUS_CODES[status],
    status,
    code,
    reason,
    detail,
  });
}

export function sendProblem(reply: FastifyReply, error: Reported): void {
  const status: number = statusToSend(error);
  if (error instanceof HttpRefusal) void reply.headers(error.headers);
  void reply
    .code(status)
    .headers(HEADERS_BY_STATUS[status] ?? {})
    .type(PROBLEM_TYPE)
    .send(problemOf(error));
}

/** For what Node's parser turns down, before there is a request. */
export function malformed(code: string): PinlistError {
  return MALFORMED[code] ?? invalid(`the request is not HTTP/1.1 (${code})`);
}

/** A whole answer, for where there is no reply to send it with. */
export function rawProblem(error: Reported): string {
  const status: number = statusToSend(error);
  const body: string = problemOf(error);
  const head: string[] = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    `content-type: ${PROBLEM_TYPE}`,
    `content-length: ${Buffer.byteLength(body)}`,
    'connection: close',
  ];
  return `${head.join('\r\n')}\r\n\r\n${body}`;
}

export function routeNotFound(
  { method, url }: FastifyRequest,
  advice: string = 'see /docs',
): PinlistError {
  const path: string = quote(url.split('?')[0]);
  return refusal('ROUTE_NOT_FOUND', `no route matches ${method} ${path}; ${advice}`);
}
