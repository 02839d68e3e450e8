import { inspect } from 'node:util';
import { errorOf, invalid, type PinlistError } from '@pinlist/protocol';
import type { Handle } from '../types';

const PASSING: readonly string[] = ['UNAVAILABLE', 'DEADLINE_EXCEEDED', 'RESOURCE_EXHAUSTED'];
/** The most that the server stores as a `lastError`. */
const ERROR_BYTES: number = 1024;

export function isPassing(error: unknown): boolean {
  return PASSING.includes((error as PinlistError).code);
}

/** Whether a handler has only passed on its signal's reason. Node's own calls make it their `cause`. */
export function stemsFrom(error: unknown, reason: unknown): boolean {
  return error === reason || (error as Error | null | undefined)?.cause === reason;
}

export function lapsed(handle: Handle): PinlistError {
  const detail: string = `the lease of job ${handle} could not be renewed in time`;
  return errorOf({ code: 'ABORTED', reason: 'LEASE_LAPSED', detail });
}

export function overTimeLimit(handle: Handle, timeLimitMs: number): PinlistError {
  const detail: string = `job ${handle} reached its time limit of ${timeLimitMs} ms`;
  return errorOf({ code: 'DEADLINE_EXCEEDED', reason: 'TIME_LIMIT', detail });
}

export function givenBack(handle: Handle): PinlistError {
  const detail: string = `job ${handle} is no longer this handler's`;
  return errorOf({ code: 'FAILED_PRECONDITION', reason: 'NOT_LEASED', detail });
}

export function outOfAttempts(
  handle: Handle,
  most: number,
  last: string | undefined,
): PinlistError {
  const detail: string = `job ${handle} has used up its attempts (${most})${last === undefined ? '' : `: ${last}`}`;
  return errorOf({ code: 'FAILED_PRECONDITION', reason: 'NO_ATTEMPTS_LEFT', detail });
}

export function undecodable(handle: Handle, cause: unknown): PinlistError {
  return Object.assign(invalid(`job ${handle} does not decode: ${textOf(cause)}`), { cause });
}

/** Whatever was thrown, as a `lastError`. It is cut between two characters. */
export function textOf(error: unknown): string {
  const message: unknown = (error as Error | null | undefined)?.message ?? error;
  const bytes: Buffer = Buffer.allocUnsafe(ERROR_BYTES);
  const text: string = typeof message === 'string' && message !== '' ? message : inspect(error);
  return bytes.toString('utf8', 0, bytes.write(text));
}
