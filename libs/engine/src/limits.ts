/** Counts are for one namespace. */
export const enum EngineLimit {
  Cursors = 100_000,
  IdleSeconds = 7 * 24 * 3600,
  /** Ten years. */
  DurationMs = 3653 * 24 * 3_600_000,
  ErrorBytes = 1024,
  Slots = 256,
  OrLists = 100,
  WatchedLists = 100,
  WaitMs = 3_600_000,
  /** The cursors that one batch may look at, and the slots that it may sample. */
  Work = 500_000,
  /** The expired elements that one batch may delete, where they block a Pop or fill a cap. */
  Expired = 10_000,
}

export const enum Default {
  PageSize = 100,
  IdleSeconds = 300,
}
