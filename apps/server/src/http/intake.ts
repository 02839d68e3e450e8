import type { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { buffersFull, invalid, Limit, refusal, requestTooLarge } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Gate } from '../access/gate';
import { requireSameOrigin } from '../access/same-origin';
import { Admission } from '../access/admission';
import type { Holding } from '../calls/buffers';
import { type Arrival, callerGone } from '../calls/call';
import { Settings } from '../config/settings';
import { Observer } from '../telemetry/observer';
import { BAD_PATH } from './adapter';
import { HttpArrival, UNREADABLE } from './http-arrival';
import { malformed, sendProblem, writeProblem } from './problem';

/** They reveal and change nothing, so a link from anywhere may lead to them. */
const PUBLIC: RegExp = /^\/(healthz|readyz|openapi\.json|docs(\/[\w.-]+)?)$/;

/** Connections over the limit are told so, up to this many. Any more are closed unanswered. */
const REFUSED_CONNECTIONS: number = 256;

/** About what Node and Fastify keep for a request. */
const REQUEST_BYTES: number = 8 * 1024;

const NO_BYTES: Buffer = Buffer.alloc(0);

/** All that happens to an HTTP request before its route: the checks on its sender, and its body. */
@Injectable()
export class Intake {
  private readonly holdings: WeakMap<Socket, Holding> = new WeakMap();
  /** The request on each connection whose body is still arriving. */
  private readonly uploads: Map<Socket, FastifyRequest> = new Map();
  private readonly allowedHosts: string[];
  private connections: number = 0;

  constructor(
    private readonly settings: Settings,
    private readonly gate: Gate,
    private readonly admission: Admission,
    private readonly observer: Observer,
  ) {
    const { host, allowedHosts = [] } = settings;
    this.allowedHosts = [host, ...allowedHosts].map((name) => name.toLowerCase());
  }

  attachTo(fastify: FastifyInstance): void {
    fastify.server.maxConnections = this.settings.maxConnections + REFUSED_CONNECTIONS;
    // Else Node drops the answer to a client that shuts its side down after sending, as `nc` does.
    Object.assign(fastify.server, { httpAllowHalfOpen: true });
    fastify.server.on('connection', (socket: Socket) => {
      this.connections++;
      socket.once('close', () => this.connections--);
    });
    fastify.server.on('clientError', ({ code = '' }: NodeJS.ErrnoException, socket: Socket) =>
      this.refuseMalformed(code, socket),
    );
    fastify.server.on(BAD_PATH, (reply: FastifyReply) =>
      this.refuse(reply, invalid('the path is not percent-encoded UTF-8; write a % as %25')),
    );
    fastify.addHook('onRequest', (request, reply, proceed) => this.admit(request, reply, proceed));
    // Fastify must read no body. It would go by the content type, where `curl -d` says it is a form,
    // and on Node 20 its parser's AsyncResource nearly halves the rate of calls.
    for (const method of fastify.supportedMethods) {
      fastify.addHttpMethod(method, { hasBody: false, overrideExisting: true });
    }
  }

  holdingOf(socket: Socket): Holding {
    const known: Holding | undefined = this.holdings.get(socket);
    if (known !== undefined) return known;
    const holding: Holding = this.admission.hold(() => socket.destroy());
    this.holdings.set(socket, holding);
    if (socket.destroyed) holding.close();
    else socket.once('close', () => this.release(socket, holding));
    return holding;
  }

  /** Answers a request that will not be dispatched. */
  refuse(reply: FastifyReply, thrown: unknown): void {
    sendProblem(reply, this.observer.refuse(new HttpArrival(reply.request), thrown));
  }

  private release(socket: Socket, holding: Holding): void {
    const upload: FastifyRequest | undefined = this.uploads.get(socket);
    holding.close();
    if (upload === undefined) return;
    this.uploads.delete(socket);
    this.observer.refuse(new HttpArrival(upload), holding.wasCutOff ? buffersFull() : callerGone());
  }

  private refuseMalformed(code: string, socket: Socket): void {
    if (!socket.writable || code === 'ECONNRESET') return void socket.destroy();
    const upload: FastifyRequest | undefined = this.uploads.get(socket);
    this.uploads.delete(socket);
    const arrival: Arrival = upload === undefined ? UNREADABLE : new HttpArrival(upload);
    writeProblem(socket, this.observer.refuse(arrival, malformed(code)));
  }

  private admit(request: FastifyRequest, reply: FastifyReply, proceed: () => void): void {
    if (reply.raw.socket === null && !this.mayQueue(request, reply)) {
      return this.refuse(reply, buffersFull());
    }
    // Closing the connection stops the sender, and ends its holding.
    const refuse = (error: unknown): void =>
      this.refuse(reply.header('connection', 'close'), error);
    try {
      this.check(request);
    } catch (error: unknown) {
      return refuse(error);
    }
    const { 'content-length': length = '0', 'transfer-encoding': encoding } = request.headers;
    if (length === '0' && encoding === undefined) proceed();
    else if (Number(length) > Limit.MessageBytes) refuse(requestTooLarge());
    else this.readBody(request, reply, proceed, refuse);
  }

  /** For a request that was sent before the last one's answer was read. */
  private mayQueue({ socket }: FastifyRequest, { raw }: FastifyReply): boolean {
    const holding: Holding = this.holdingOf(socket);
    // A refusal would only join the queue.
    if (holding.mustStop) holding.cutOff();
    const isRefused: boolean = holding.mustDrain || socket.destroyed;
    holding.add(REQUEST_BYTES);
    raw.once('finish', () => holding.release(REQUEST_BYTES));
    return !isRefused;
  }

  private check({ headers, socket, url }: FastifyRequest): void {
    const { maxConnections } = this.settings;
    if (PUBLIC.test(url)) return;
    if (this.connections > maxConnections && !this.holdings.has(socket)) {
      throw refusal('TOO_MANY', `a port can have ${maxConnections} connections`);
    }
    if (!this.gate.hasTokens) requireSameOrigin(headers, this.allowedHosts);
  }

  private readBody(
    request: FastifyRequest,
    reply: FastifyReply,
    proceed: () => void,
    refuse: (error: unknown) => void,
  ): void {
    const { raw, headers, socket } = request;
    const holding: Holding = this.holdingOf(socket);
    let body: Buffer = NO_BYTES;
    let length: number = 0;
    const finish = (): void => {
      if (this.uploads.get(socket) === request) this.uploads.delete(socket);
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
        this.uploads.delete(socket);
        raw.off('data', receive).off('end', finish);
        return refuse(error);
      }
      // One buffer that doubles, as a million chunks of one byte would take far more than they hold.
      if (length === 0) body = chunk;
      else if (length + chunk.length > body.length) {
        body = Buffer.concat([body], 2 * (length + chunk.length));
      }
      length += length === 0 ? chunk.length : chunk.copy(body, length);
    };
    if (!socket.destroyed) this.uploads.set(socket, request);
    raw.on('data', receive).on('end', finish);
  }
}
