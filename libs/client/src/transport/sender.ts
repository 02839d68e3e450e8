import {
  decode,
  errorOf,
  type Init,
  invalid,
  type MessageType,
  type OpName,
  PinlistError,
  refusal,
  type RequestOf,
  type ResponseOf,
} from '@pinlist/protocol';
import type { CallOptions } from '../types';
import type { HeldJobs } from './held-jobs';

/** @internal */
export interface SendOptions extends CallOptions {
  /**
   * A job depends on this call's answer. It is still sent while the client closes, and if it is a
   * Pop that waits, its withdrawal gets the whole timeout.
   */
  readonly isSeenThrough?: boolean;
}

/** @internal Runs ops: at once, or as part of an atomic batch. It never throws, but rejects. */
export interface Sender {
  readonly isAtomic: boolean;
  readonly held: HeldJobs;
  /** `request` is a function, so that the sender learns of a bad argument too. */
  send<Name extends OpName, Result>(
    name: Name,
    request: () => Init<RequestOf<Name>>,
    read: (response: ResponseOf<Name>) => Result,
    options: SendOptions | undefined,
  ): Promise<Result>;
}

/** An op that has no answer yet. */
export interface Pending {
  readonly read: (response: never) => unknown;
  readonly resolve: (result: never) => void;
  readonly reject: (error: unknown) => void;
}

export function fulfil({ read, resolve, reject }: Pending, response: unknown): void {
  try {
    resolve(read(response as never) as never);
  } catch (error: unknown) {
    reject(asRefusal(error));
  }
}

/** What a codec or a wrong type throws, as the client's one class of error. */
export function asRefusal(error: unknown): PinlistError {
  if (error instanceof PinlistError) return error;
  return Object.assign(invalid(error instanceof Error ? error.message : String(error)), {
    cause: error,
  });
}

export function decodeAnswer<Answer>(type: MessageType<Answer>, bytes: Buffer): Answer {
  try {
    return decode(type, bytes);
  } catch (error: unknown) {
    throw unreadable((error as Error).message);
  }
}

export function unreadable(cause: string): PinlistError {
  return refusal('INTERNAL', `the call may have run, but its answer cannot be read: ${cause}`);
}

export function aborted({ reason }: AbortSignal): PinlistError {
  const error: PinlistError = errorOf({
    code: 'CANCELLED',
    reason: 'CANCELLED',
    detail: 'the call was aborted',
  });
  return Object.assign(error, { cause: reason as unknown });
}

export function closed(): PinlistError {
  return errorOf({ code: 'CANCELLED', reason: 'CANCELLED', detail: 'the client is closed' });
}

/** If something kept the call from being answered, that is the better error. */
export function timedOut(timeoutMs: number, lastError: PinlistError | undefined): PinlistError {
  const detail: string = `no answer came within ${timeoutMs} ms`;
  return lastError ?? errorOf({ code: 'DEADLINE_EXCEEDED', reason: 'DEADLINE_EXCEEDED', detail });
}
