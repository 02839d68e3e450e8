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
    fastify.addHook('onResponse', ({ socket, body }, _reply, proceed) => {
      if (body !== undefined) this.holdingOf(socket).release((body as Buffer).length);
      proceed();
    });
    fastify.addHook('onRequest', (request, reply, proceed) => {
      if (reply.raw.socket === null && !this.mayQueue(request, reply)) {
        return sendProblem(reply, buffersFull());
      }
      try {
        this.check(request);
      } catch (error: unknown) {
        return sendProblem(reply.header('connection', 'close'), error as PinlistError);
      }
      // Fastify would turn down one that it cannot parse, such as `json`.
      request.raw.headers['content-type'] = undefined;
      proceed();
    });
    // A body is JSON whatever its content type says, since `curl -d` says it is a form.
    fastify.removeAllContentTypeParsers();
    fastify.addContentTypeParser('*', (request, _payload, done) => this.read(request, done));
    // Fields in the body of a GET are refused, so that body must be read.
    fastify.addHttpMethod('GET', { hasBody: true, overrideExisting: true });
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

  /** Fastify closes the connection after an error here, which also ends its holding. */
  private read(
    { raw, headers, socket }: FastifyRequest,
    done: (error: Error | null, body?: Buffer) => void,
  ): void {
    if (Number(headers['content-length']) > Limit.MessageBytes) return done(requestTooLarge());
    const holding: Holding = this.holdingOf(socket);
    let body: Buffer = Buffer.alloc(0);
    let length: number = 0;
    const finish = (): void => done(null, body.subarray(0, length));
    const receive = (chunk: Buffer): void => {
      try {
        if (length + chunk.length > Limit.MessageBytes) throw requestTooLarge();
        holding.add(chunk.length);
        this.admission.check(holding, length + chunk.length, () => headers.authorization);
      } catch (error: unknown) {
        raw.off('data', receive).off('end', finish);
        return done(error as Error);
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
