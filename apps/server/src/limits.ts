export const enum ServerLimit {
  /** In one namespace. */
  Waiters = 10_000,
}
