import type { Claimed } from '../types';

/** A job while its handler runs. Its `version` follows the updates that this client makes. */
export interface Job<Value = string> extends Claimed<Value> {
  /** The list that it came from. */
  readonly list: string;
  /** Replaces its value, as for progress. Rejects if the job is no longer this handler's. */
  update(value: Value): Promise<void>;
  /** Acknowledges it in the batch of `client.atomic`, which fails if the job is no longer this handler's. */
  ack(batch: object): Promise<void>;
  /** Gives it back after `delayMs`, with no attempt used. The handler's signal aborts. */
  postpone(delayMs: number): Promise<void>;
  /** Sends it to the dead list at once, with `error` as its `lastError`. The handler's signal aborts. */
  fail(error: unknown): Promise<void>;
}

/** `signal` aborts when the job is no longer the handler's. If it throws, the job is tried again. */
export type JobHandler<Value> = (job: Job<Value>, signal: AbortSignal) => unknown;

/**
 * How long a failed job waits: that many milliseconds, or what a function makes of the attempt that
 * failed, or `firstMs` doubled for each further attempt up to `maxMs` (an hour), less up to a half at random.
 */
export type Backoff =
  | number
  | { readonly firstMs: number; readonly maxMs?: number }
  | ((attempt: number, error: unknown) => number);

export interface WorkOptions {
  /** Further lists, tried in order when this one is empty. */
  readonly orLists?: readonly string[];
  /** Let this list and `orLists` take turns at being first. */
  readonly fair?: boolean;
  /** Where claimed jobs are kept. By default, the list's name with `:working`. */
  readonly into?: string;
  /** 30 s by default. It is renewed after each third. */
  readonly leaseMs?: number;
  /** How long after a failure the job returns, unless there is a `backoff`. 1 s by default. */
  readonly retryDelayMs?: number;
  /** A job that has failed this often goes to the dead list. There is no limit by default. */
  readonly maxAttempts?: number;
  readonly backoff?: Backoff;
  /** After this long the handler's signal aborts, its attempt has failed, and its slot is free. */
  readonly timeLimitMs?: number;
  /** Delete a job that is done, so that its key in a table can be used again. */
  readonly freeKey?: boolean;
  /** How many jobs run at once. 1 by default. */
  readonly concurrency?: number;
  /** Stops the claiming. Jobs that are running finish first, and the others go back. */
  readonly signal?: AbortSignal;
  /** For each of the worker's calls, in the place of the client's. */
  readonly timeoutMs?: number;
  /** Gets the errors that the loop survives, each with its job if it has one. By default they go to `console.error`. */
  readonly onError?: (
    error: unknown,
    job?: Omit<Claimed, 'value'> & { readonly list: string },
  ) => void;
}
