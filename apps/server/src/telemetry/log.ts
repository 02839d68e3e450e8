import { Injectable } from '@nestjs/common';
import { PinlistError, refusal } from '@pinlist/protocol';
import { type DestinationStream, destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { PinoPretty } from 'pino-pretty';
import { Settings } from '../settings';

/** JSON lines on standard output; on a terminal, lines for people. Users' text goes in fields. */
@Injectable()
export class Log {
  readonly showsDebug: boolean;
  private readonly logger: Logger;

  constructor({ logLevel }: Settings) {
    this.showsDebug = logLevel === 'debug';
    const output: DestinationStream = process.stdout.isTTY
      ? PinoPretty({ singleLine: true, sync: true, ignore: 'pid' })
      : destination({ sync: true });
    this.logger = pino(
      {
        level: logLevel,
        base: { pid: process.pid },
        timestamp: stdTimeFunctions.isoTime,
        formatters: { level: (level) => ({ level }) },
      },
      output,
    );
  }

  debug(fields: object, message: string): void {
    this.logger.debug(fields, message);
  }

  info(fields: object, message: string): void {
    this.logger.info(fields, message);
  }

  warn(fields: object, message: string): void {
    this.logger.warn(fields, message);
  }

  error(fields: object, message: string): void {
    this.logger.error(fields, message);
  }

  /** What a client is told about `error`. One that is no refusal is a bug, and is logged. */
  toRefusal(error: unknown, fields?: () => object): PinlistError {
    if (error instanceof PinlistError) return error;
    this.error({ ...fields?.(), err: error }, 'a request failed unexpectedly');
    return refusal('INTERNAL', "the request failed unexpectedly; see the server's log");
  }
}
