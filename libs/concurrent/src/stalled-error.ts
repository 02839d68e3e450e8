/** Another thread has held a lock, or been reading, for longer than the arena's `timeoutMs`. */
export class StalledError extends Error {
  override readonly name: string = 'StalledError';

  /** @internal */
  constructor(
    readonly threadId: number,
    activity: string,
    timeoutMs: number,
  ) {
    super(`thread ${threadId} has ${activity} for ${timeoutMs} ms; it may have died`);
  }
}
