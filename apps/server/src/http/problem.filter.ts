import { type ArgumentsHost, Catch, type ExceptionFilter, NotFoundException } from '@nestjs/common';
import type { PinlistError } from '@pinlist/protocol';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Intake } from './intake';
import { routeNotFound } from './problem';

const METHODS: string[] = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE'];

/** A forgotten `-X POST` is the usual cause, so this names the methods that the path does take. */
function unmatched(request: FastifyRequest): PinlistError {
  const others: string[] = METHODS.filter(
    (method) => (request.server.findRoute({ method, url: request.url }) as object | null) !== null,
  );
  return routeNotFound(
    request,
    others.length === 0 ? undefined : `it takes ${others.join(' or ')}`,
  );
}

/** Errors of the controllers, and requests that match no route. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly intake: Intake) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    const request: FastifyRequest = host.switchToHttp().getRequest();
    const reply: FastifyReply = host.switchToHttp().getResponse();
    this.intake.refuse(reply, thrown instanceof NotFoundException ? unmatched(request) : thrown);
  }
}
