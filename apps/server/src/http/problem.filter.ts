import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { Log } from '../telemetry/log';
import { routeNotFound, sendProblem, translateFastifyError } from './problem';

/** Errors of the controllers, and requests that match no route. */
@Catch()
export class ProblemFilter implements ExceptionFilter {
  constructor(private readonly log: Log) {}

  catch(thrown: unknown, host: ArgumentsHost): void {
    let error: unknown = thrown;
    if (thrown instanceof HttpException) {
      error =
        thrown.getStatus() === 404
          ? routeNotFound(host.switchToHttp().getRequest<FastifyRequest>())
          : { statusCode: thrown.getStatus(), message: thrown.message };
    }
    const reply: FastifyReply = host.switchToHttp().getResponse();
    sendProblem(reply, this.log.toRefusal(translateFastifyError(error)));
  }
}
