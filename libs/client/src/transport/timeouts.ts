/**
 * A longer timeout is no limit. Node's timers keep milliseconds in 32 bits, as do grpc-js servers,
 * and would fire at once from 24.8 days on.
 */
export const LONGEST_TIMEOUT_MS: number = 24 * 24 * 60 * 60 * 1000;

export function deadlineAfter(timeoutMs: number): number {
  return timeoutMs > LONGEST_TIMEOUT_MS ? Infinity : Date.now() + timeoutMs;
}
