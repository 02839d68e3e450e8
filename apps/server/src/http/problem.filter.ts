import { type ArgumentsHost, Catch, type ExceptionFilter, NotFoundException } from '@nestjs/common';
import type { PinlistError } from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { HttpRefusal } from '../calls/http-refusal';
import { Connections } from './connections';
import { routeNotFound } from './problem';

const METHODS: string[] = ['GET', 'HEAD', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** Fastify's own type leaves out the null. */
type Found = { params: object } | null;

/** The router lets an empty name match, which no operation does. */
function takes({ server, url }: FastifyRequest, method: string): boolean {
  const params: object | undefined = (server.findRoute({ method, url }) as Found)?.params;
  return params !== undefined && !Object.values(params).includes('');
}

/** A forgotten `-X POST` is the usual cause, so this names the methods that the path does take. */
function unmatched(request: FastifyRequest): PinlistError {
  const allowed: string[] = METHODS.filter((method) => takes(request, method));
  if (allowed.length === 0) return routeNotFound(request);
  const advice: string = `it takes ${allowed.filter((method) => method !== 'HEAD').join(' or ')}`;
  return new HttpRefusal(405, routeNotFound(request, advice), { allow: allowed.join(', ') });
}

/** Errors of the controllers, and requests that match no route. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly connections: Connections) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const request: FastifyRequest = host.switchToHttp().getRequest();
    const reply: FastifyReply = host.switchToHttp().getResponse();
    this.connections.refuse(
      reply,
      thrown instanceof NotFoundException ? unmatched(request) : thrown,
    );
  }
}
