import { setTimeout as sleep } from 'node:timers/promises';
import { type Element as Claimed, invalid, type PinlistError } from '@pinlist/protocol';
import type { Codec } from './codecs';
import { elementOf } from './messages';
import type { Sender } from './transport/sender';
import type { Element } from './types';

/** `leaseLost` aborts if the job has gone to another worker. If it throws, the job is tried again. */
export type JobHandler<Value> = (job: Element<Value>, leaseLost: AbortSignal) => unknown;

export interface WorkOptions {
  /** Further lists, tried in order when this one is empty. */
  readonly orLists?: readonly string[];
  /** Where claimed jobs are kept. By default, the list's name with `:working`. */
  readonly into?: string;
  /** 30 s by default. It is renewed after each third. */
  readonly leaseMs?: number;
  /** How long after a failure the job returns. 1 s by default. */
  readonly retryDelayMs?: number;
  /** How many jobs run at once. 1 by default. */
  readonly concurrency?: number;
  /** Stops the claiming. Jobs that are running finish first. */
  readonly signal?: AbortSignal;
  /** Gets the errors that the loop survives. By default they go to `console.error`. */
  readonly onError?: (error: unknown) => void;
}

const WAIT_MS: number = 20_000;
const PASSING: readonly string[] = ['UNAVAILABLE', 'DEADLINE_EXCEEDED', 'RESOURCE_EXHAUSTED'];

/** @internal Rejects, once the running jobs are done, on an error that will not pass. */
export async function work<Value>(
  sender: Sender,
  list: string,
  codec: Codec<Value>,
  handle: JobHandler<Value>,
  options: WorkOptions,
): Promise<void> {
  const {
    orLists,
    into = `${list}:working`,
    leaseMs = 30_000,
    retryDelayMs = 1000,
    concurrency = 1,
    onError = console.error,
  } = options;
  if (!Number.isInteger(concurrency) || concurrency < 1) {
    throw invalid('concurrency must be 1 or more');
  }
  const failure: AbortController = new AbortController();
  const signal: AbortSignal = AbortSignal.any([
    failure.signal,
    ...(options.signal ? [options.signal] : []),
  ]);

  const renew = ({ handle, version }: Claimed, leaseMs: number): Promise<void> =>
    sender.send(
      'renew',
      () => ({ handle, ifVersion: version, leaseMs, omitValues: true }),
      () => undefined,
      undefined,
    );

  const acknowledge = ({ handle, version }: Claimed): Promise<void> =>
    sender.send(
      'remove',
      () => ({ list: into, elements: [{ handle, ifVersion: version }], omitValues: true }),
      () => undefined,
      undefined,
    );

  async function run(job: Claimed): Promise<void> {
    const lease: AbortController = new AbortController();
    const renewing: NodeJS.Timeout = setInterval(() => {
      renew(job, leaseMs).catch((error: unknown) => isPassing(error) || lease.abort(error));
    }, leaseMs / 3);
    try {
      await handle(elementOf(job, codec), lease.signal);
    } catch (error: unknown) {
      clearInterval(renewing);
      onError(error);
      return renew(job, retryDelayMs);
    }
    clearInterval(renewing);
    return acknowledge(job);
  }

  let fatal: PinlistError | undefined;

  async function loop(): Promise<void> {
    while (!signal.aborted) {
      try {
        const jobs: Claimed[] = await sender.send(
          'pop',
          () => ({ list, orLists, into, leaseMs, waitMs: WAIT_MS }),
          ({ elements }) => elements,
          { signal },
        );
        for (const job of jobs) await run(job).catch(onError);
      } catch (error: unknown) {
        if (!isPassing(error)) {
          // An abort, or the client's closing, is the normal end.
          if ((error as PinlistError).code !== 'CANCELLED') fatal ??= error as PinlistError;
          return failure.abort();
        }
        onError(error);
        await sleep(retryDelayMs);
      }
    }
  }

  await Promise.all(Array.from({ length: concurrency }, loop));
  if (fatal !== undefined) throw fatal;
}

function isPassing(error: unknown): boolean {
  return PASSING.includes((error as PinlistError).code);
}
