import { Injectable } from '@nestjs/common';
import { PinlistError, refusal } from '@pinlist/protocol';
import { type DestinationStream, destination, type Logger, pino, stdTimeFunctions } from 'pino';
import { PinoPretty } from 'pino-pretty';
import { Settings } from '../config/settings';

const REPEAT_MS: number = 1000;

/** JSON lines on standard output; on a terminal, lines for people. Users' text goes in fields. */
@Injectable()
export class Log {
  readonly showsDebug: boolean;
  private readonly logger: Logger;
  private readonly lastAtMs: Map<string, number> = new Map();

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

  /** Whether a message that may come in floods should be logged now: once a second at most. */
  isDue(message: string): boolean {
    if (performance.now() - (this.lastAtMs.get(message) ?? -Infinity) < REPEAT_MS) return false;
    this.lastAtMs.set(message, performance.now());
    return true;
  }

  /** What a client is told about `error`. One that is no refusal is a bug, and is logged. */
  toRefusal(error: unknown, fields: () => object): PinlistError {
    if (error instanceof PinlistError) return error;
    this.error({ ...fields(), err: error }, 'a request failed unexpectedly');
    return refusal('INTERNAL', "the request failed unexpectedly; see the server's log");
  }
}
