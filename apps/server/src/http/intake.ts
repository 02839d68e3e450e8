import type { Socket } from 'node:net';
import { Injectable } from '@nestjs/common';
import { buffersFull, Limit, type PinlistError, refusal, requestTooLarge } from '@pinlist/protocol';
import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { Gate } from '../access/gate';
import { requireSameOrigin } from '../access/same-origin';
import { Admission } from '../dispatch/admission';
import type { Holding } from '../dispatch/buffers';
import { Settings } from '../settings';
import { sendProblem } from './problem';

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
  private readonly allowedHosts: string[];
  private connections: number = 0;

  constructor(
    private readonly settings: Settings,
    private readonly gate: Gate,
    private readonly admission: Admission,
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
    else socket.once('close', () => holding.close());
    return holding;
  }

  private admit(request: FastifyRequest, reply: FastifyReply, proceed: () => void): void {
    if (reply.raw.socket === null && !this.mayQueue(request, reply)) {
      return sendProblem(reply, buffersFull());
    }
    // Closing the connection stops the sender, and ends its holding.
    const refuse = (error: unknown): void =>
      sendProblem(reply.header('connection', 'close'), error as PinlistError);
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
    raw.on('data', receive).on('end', finish);
  }
}
