export const enum EngineLimit {
  /** In one namespace. */
  Cursors = 100_000,
  IdleSeconds = 7 * 24 * 3600,
}

export const enum Default {
  PageSize = 100,
  IdleSeconds = 300,
}
