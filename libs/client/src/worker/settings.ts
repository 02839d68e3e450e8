import { invalid } from '@pinlist/protocol';
import type { SendOptions } from '../transport/sender';
import { LONGEST_TIMEOUT_MS } from '../transport/timeouts';
import type { Backoff, WorkOptions } from './types';

const HOUR_MS: number = 60 * 60 * 1000;
const LONGEST_DELAY_MS: number = 10 * 365 * 24 * HOUR_MS;

/** @internal A worker's options, checked and with their defaults. */
export interface Settings {
  readonly lists: readonly string[];
  readonly isFair: boolean;
  readonly into: string;
  readonly leaseMs: number;
  readonly retryDelayMs: number;
  readonly countAttempts: boolean;
  readonly maxAttempts: number;
  /** It may throw, as it can be the user's own function. */
  readonly backoffMs: (attempt: number, error: unknown) => number;
  readonly timeLimitMs: number | undefined;
  readonly freeKey: boolean;
  readonly concurrency: number;
  /** For every call about a job that the worker has. */
  readonly callOptions: SendOptions;
}

/** @internal */
export function settingsOf(list: string, options: WorkOptions): Settings {
  const { orLists = [], into = `${list}:working`, maxAttempts, backoff, timeLimitMs } = options;
  const { leaseMs = 30_000, retryDelayMs = 1000, concurrency = 1, timeoutMs } = options;
  if (!Array.isArray(options.orLists ?? [])) throw invalid('orLists must be an array');
  requireCount(concurrency, 'concurrency');
  requireCount(leaseMs, 'leaseMs');
  if (maxAttempts !== undefined) requireCount(maxAttempts, 'maxAttempts');
  if (timeLimitMs !== undefined && !(timeLimitMs > 0)) throw invalid('timeLimitMs must be over 0');
  return {
    lists: [list, ...orLists],
    isFair: options.fair ?? false,
    into,
    leaseMs,
    retryDelayMs,
    countAttempts: maxAttempts !== undefined || backoff !== undefined,
    maxAttempts: maxAttempts ?? Infinity,
    backoffMs: backoff === undefined ? () => retryDelayMs : delaysOf(backoff),
    timeLimitMs: (timeLimitMs ?? 0) > LONGEST_TIMEOUT_MS ? undefined : timeLimitMs,
    freeKey: options.freeKey ?? false,
    concurrency,
    callOptions: { timeoutMs, isSeenThrough: true },
  };
}

/** @internal As the whole number of milliseconds that the server takes. */
export function checkedDelayMs(delayMs: unknown, name: string): number {
  if (typeof delayMs === 'number' && delayMs >= 0 && delayMs <= LONGEST_DELAY_MS) {
    return Math.ceil(delayMs);
  }
  throw invalid(`${name} must be from 0 ms to ten years, not ${String(delayMs)}`);
}

function requireCount(count: number, name: string): void {
  if (!Number.isInteger(count) || count < 1) throw invalid(`${name} must be 1 or more, and whole`);
}

function delaysOf(backoff: Backoff): Settings['backoffMs'] {
  if (typeof backoff === 'function') {
    return (attempt, error) => checkedDelayMs(backoff(attempt, error), 'the result of backoff');
  }
  if (typeof backoff !== 'object') {
    const delayMs: number = checkedDelayMs(backoff, 'backoff');
    return () => delayMs;
  }
  const firstMs: number = checkedDelayMs(backoff.firstMs, 'backoff.firstMs');
  const maxMs: number = checkedDelayMs(
    backoff.maxMs ?? Math.max(firstMs, HOUR_MS),
    'backoff.maxMs',
  );
  return (attempt) => {
    // 64 doublings pass any `maxMs`. Over a thousand would be infinite, and 0 times that is NaN.
    const fullMs: number = Math.min(maxMs, firstMs * 2 ** Math.min(attempt - 1, 64));
    return Math.ceil(fullMs * (1 - Math.random() / 2));
  };
}
