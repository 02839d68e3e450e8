import { Injectable } from '@nestjs/common';
import { buffersFull, invalid, Limit, refusal, requestTooLarge } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Gate } from '../access/gate';
import { isForeign, requireSameOrigin } from '../access/same-origin';
import { Admission } from '../access/admission';
import { AllowedOrigins } from '../access/allowed-origins';
import { tooManyConnections } from '../calls/call';
import { HttpRefusal } from '../calls/http-refusal';
import { Settings } from '../config/settings';
import { Log } from '../telemetry/log';
import { BAD_PATH } from './adapter';
import type { Connection, Upload } from './connection';
import { Connections } from './connections';
import { addCorsHeaders, isPreflight } from './cors';

/** They reveal and change nothing, so a link from anywhere may lead to them. */
const PUBLIC: RegExp = /^\/(|\?.*|healthz|readyz|openapi\.json|docs(\/[\w.-]+)?)$/;
const METRICS: RegExp = /^\/metrics(\?|$)/;

/** About what Node and Fastify keep for a request. */
const REQUEST_BYTES: number = 8 * 1024;

const UNNAMED_ORIGIN: string = 'a request came from an origin that --allowed-origins does not name';
const LOGGED_ORIGIN_LENGTH: number = 300;

const NO_BYTES: Buffer = Buffer.alloc(0);

/** All that happens to an HTTP request before its route: the checks on its sender, and its body. */
@Injectable()
export class Intake {
  private readonly allowedHosts: string[];
  private readonly allowedOrigins: AllowedOrigins;

  constructor(
    private readonly settings: Settings,
    private readonly gate: Gate,
    private readonly admission: Admission,
    private readonly connections: Connections,
    private readonly log: Log,
  ) {
    const { host, allowedHosts = [] } = settings;
    this.allowedHosts = [host, ...allowedHosts].map((name) => name.toLowerCase());
    this.allowedOrigins = new AllowedOrigins(settings);
  }

  attachTo(fastify: FastifyInstance): void {
    const { server } = fastify;
    // Else Node answers an `Expect` itself, before any check.
    for (const event of ['checkContinue', 'checkExpectation']) {
      server.on(event, (request, response) => server.emit('request', request, response));
    }
    server.on(BAD_PATH, (reply: FastifyReply) =>
      this.admit(reply.request, reply, () =>
        this.connections.refuse(
          reply,
          invalid('the path is not percent-encoded UTF-8; write a % as %25'),
        ),
      ),
    );
    fastify.addHook('onRequest', (request, reply, proceed) => this.admit(request, reply, proceed));
    // Fastify must read no body. It would go by the content type, where `curl -d` says it is a form,
    // and on Node 20 its parser's AsyncResource nearly halves the rate of calls.
    for (const method of fastify.supportedMethods) {
      fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
    }
  }

  private admit(request: FastifyRequest, reply: FastifyReply, proceed: () => void): void {
    const { connections } = this;
    const connection: Connection = connections.of(request.socket);
    connection.latestRequest = request.id;
    addCorsHeaders(reply, this.allowedOrigins);
    if (reply.raw.socket === null && !mayQueue(connection, reply)) {
      return connections.refuse(reply, buffersFull());
    }
    if (connection.isClosing) {
      return connections.refuse(reply, refusal('CANCELLED', 'the connection is closing'));
    }
    connections.closeIfDraining(reply);
    try {
      this.checkSender(connection, reply);
      checkHead(request);
    } catch (error: unknown) {
      return connections.refuseAndClose(reply, error);
    }
    const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers;
    if (length === '0' && encoding === undefined) {
      const isAllowed: boolean = this.allowedOrigins.has(request.headers.origin);
      if (isAllowed && isPreflight(request)) connections.answerPreflight(reply);
      else proceed();
    } else if (Number(length) > Limit.MessageBytes) {
      connections.refuseAndClose(reply, requestTooLarge());
    } else this.readBody(connection, reply, proceed);
  }

  private checkSender(connection: Connection, reply: FastifyReply): void {
    const { headers, url } = reply.request;
    const isPublic: boolean = PUBLIC.test(url);
    if (!this.connections.givePlace(connection)) {
      // A full server must still be seen, but a probe or a scrape may not keep a spare connection.
      if (!isPublic && !METRICS.test(url)) throw tooManyConnections(this.settings.maxConnections);
      connection.closeAfter(reply);
    }
    if (isPublic) return;
    this.logUnnamedOrigin(headers);
    if (!this.gate.hasTokens) requireSameOrigin(headers, this.allowedHosts, this.allowedOrigins);
  }

  /** The browser hides the answer from such a page, so only the log can tell the cause. */
  private logUnnamedOrigin(headers: FastifyRequest['headers']): void {
    const { origin } = headers;
    if (origin === undefined || !isForeign(headers) || this.allowedOrigins.has(origin)) return;
    // Behind a proxy that rewrites `host`, the server's own pages look foreign, and work with a token.
    if (this.gate.hasTokens && headers['sec-fetch-site'] === 'same-origin') return;
    if (!this.log.isDue(UNNAMED_ORIGIN)) return;
    const printable: string = origin.slice(0, LOGGED_ORIGIN_LENGTH).replace(/[^ -~]/g, '?');
    this.log.warn({ origin: printable }, UNNAMED_ORIGIN);
  }

  private readBody(connection: Connection, reply: FastifyReply, proceed: () => void): void {
    const { request } = reply;
    const { raw, headers } = request;
    const { holding } = connection;
    let body: Buffer = NO_BYTES;
    let length: number = 0;
    const finish = (): void => {
      if (connection.upload === upload) connection.upload = undefined;
      request.body = body.subarray(0, length);
      reply.raw.once('finish', () => holding.release(length));
      proceed();
    };
    const receive = (chunk: Buffer): void => {
      try {
        if (length + chunk.length > Limit.MessageBytes) throw requestTooLarge();
        holding.add(chunk.length);
        this.admission.check(holding, length + chunk.length, () => headers.authorization);
      } catch (error: unknown) {
        return this.connections.refuseAndClose(reply, error);
      }
      // One buffer that doubles, as a million chunks of one byte would take far more than they hold.
      if (length === 0) body = chunk;
      else if (length + chunk.length > body.length) {
        body = Buffer.concat([body], 2 * (length + chunk.length));
      }
      length += length === 0 ? chunk.length : chunk.copy(body, length);
    };
    const upload: Upload = { reply, stop: () => raw.off('data', receive).off('end', finish) };
    connection.upload = upload;
    if (headers.expect !== undefined && raw.httpVersion === '1.1') reply.raw.writeContinue();
    raw.on('data', receive).on('end', finish);
  }
}

/** For a request that was sent before the last one's answer was read. */
function mayQueue({ holding, socket }: Connection, { raw }: FastifyReply): boolean {
  // A refusal would only join the queue.
  if (holding.mustStop) holding.cutOff();
  const isRefused: boolean = holding.mustDrain || socket.destroyed;
  holding.add(REQUEST_BYTES);
  raw.once('finish', () => holding.release(REQUEST_BYTES));
  return !isRefused;
}

function checkHead({ headers: { host, expect }, raw }: FastifyRequest): void {
  if (raw.httpVersion !== '1.1') return;
  if (host === undefined) throw invalid('the header host is missing');
  if (expect !== undefined && !/\b100-continue\b/i.test(expect)) {
    throw new HttpRefusal(417, invalid('the header expect can only be 100-continue'));
  }
}
