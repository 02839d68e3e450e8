import { STATUS_CODES } from 'node:http';
import type { Socket } from 'node:net';
import { httpStatusOf, invalid, type PinlistError, quote, refusal } from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Reported } from '../telemetry/observer';

export const PROBLEM_TYPE: string = 'application/problem+json';

const MALFORMED: Partial<Record<string, PinlistError>> = {
  HPE_INVALID_URL: invalid('the URL has a space or a byte outside ASCII; percent-encode it'),
  HPE_HEADER_OVERFLOW: refusal('TOO_LARGE', 'the URL and the headers are over 32 KiB'),
  ERR_HTTP_REQUEST_TIMEOUT: invalid('the request took too long to arrive'),
};

/** RFC 9457. */
function problemOf(error: PinlistError): string {
  const status: number = httpStatusOf(error);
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
  if (error.code === 'UNAUTHENTICATED') void reply.header('www-authenticate', 'Bearer');
  void reply.code(httpStatusOf(error)).type(PROBLEM_TYPE).send(problemOf(error));
}

/** For what Node's parser turns down, before there is a request. */
export function malformed(code: string): PinlistError {
  return MALFORMED[code] ?? invalid(`the request is not HTTP/1.1 (${code})`);
}

/** As `sendProblem`, where there is no reply. It closes the connection. */
export function writeProblem(socket: Socket, error: Reported): void {
  const status: number = httpStatusOf(error);
  const body: string = problemOf(error);
  const head: string[] = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    `content-type: ${PROBLEM_TYPE}`,
    `content-length: ${Buffer.byteLength(body)}`,
    'connection: close',
  ];
  if (socket.writable) socket.write(`${head.join('\r\n')}\r\n\r\n${body}`);
  socket.destroy();
}

export function routeNotFound(
  { method, url }: FastifyRequest,
  advice: string = 'see /docs',
): PinlistError {
  const path: string = quote(url.split('?')[0]);
  return refusal('ROUTE_NOT_FOUND', `no route matches ${method} ${path}; ${advice}`);
}
