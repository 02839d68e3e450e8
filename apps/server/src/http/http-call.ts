import {
  encodeJson,
  fromJson,
  invalid,
  isObject,
  type Operation,
  parseJson,
  queryToJson,
  quote,
  type Route,
  takesQuery,
} from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { Holding } from '../calls/buffers';
import type { Call } from '../calls/call';
import { HttpRefusal } from '../calls/http-refusal';
import { HttpArrival } from './http-arrival';
import { routeNotFound } from './problem';

type Json = Record<string, unknown>;

/** Gathers an operation's fields from the path, and from the query or the body. */
export class HttpCall extends HttpArrival implements Call<Buffer> {
  declare readonly operation: Operation;
  readonly deadlineMs: number = Infinity;

  constructor(
    operation: Operation,
    private readonly route: Route,
    request: FastifyRequest,
    private readonly reply: FastifyReply,
    private readonly holding: Holding,
  ) {
    super(request, operation);
  }

  decode(): object {
    const json: unknown = this.fields();
    if (isObject(json)) this.addPathFields(json);
    return fromJson(this.operation.request, json);
  }

  encode(response: object): Buffer {
    const answer: Buffer = encodeJson(this.operation.response, response);
    const { length } = answer;
    this.holding.add(length);
    this.reply.raw.once('finish', () => this.holding.release(length));
    return answer;
  }

  isGone(): boolean {
    const { socket } = this.request;
    return !socket.writable || socket.readableEnded;
  }

  onGone(listener: () => void): void {
    const { socket } = this.request;
    const leave = (): void => listener();
    if (this.isGone()) return leave();
    socket.setMaxListeners(0).on('end', leave).on('close', leave);
    this.reply.raw.once('finish', () => socket.off('end', leave).off('close', leave));
  }

  private fields(): unknown {
    const { url, method } = this.request;
    const query: string = url.includes('?') ? url.slice(url.indexOf('?') + 1) : '';
    const body: unknown = this.body();
    if (!takesQuery(this.route)) {
      if (query !== '') throw invalid(`a ${method} takes its fields from the body, not the query`);
      return body;
    }
    if (!isObject(body) || Object.keys(body).length > 0) {
      throw invalid(`a ${method} takes its fields from the query, not the body`);
    }
    return queryToJson(this.operation.request, query);
  }

  private body(): unknown {
    if (this.request.body === undefined) return {};
    const encoding: string = this.header('content-encoding') ?? 'identity';
    if (encoding.toLowerCase() !== 'identity') {
      const detail: string = `content-encoding ${quote(encoding)} is not supported; send the body as it is`;
      throw new HttpRefusal(415, invalid(detail), { 'accept-encoding': 'identity' });
    }
    return parseJson(this.request.body as Buffer);
  }

  private addPathFields(json: Json): void {
    const { within } = this.route;
    const target: Json = within === undefined ? json : ((json[within] ??= {}) as Json);
    for (const [name, value] of Object.entries(this.request.params as Record<string, string>)) {
      if (value === '') throw routeNotFound(this.request);
      if ((target[name] ?? value) !== value) {
        throw invalid(`${name} differs from the one in the path`);
      }
      target[name] = value;
    }
  }
}
