export const enum ServerLimit {
  Namespaces = 1000,
  /** In one namespace. */
  Waiters = 10_000,
  WaiterPlaces = 50_000,
  Watchers = 10_000,
  /** A watcher has `limit` places for each of its lists. */
  WatchedPlaces = 5_000_000,
  /** Open gRPC calls and streams, on all connections together. */
  GrpcCalls = 20_000,
  /** Over the limit of a request, so that a Pipeline can refuse one just past it and go on. */
  GrpcMessageBytes = 5 * 1024 * 1024,
  /** A request or an answer up to this size is never turned away for lack of buffers. */
  SmallBytes = 32 * 1024,
  /** For a whole HTTP request to arrive. */
  UploadMs = 60_000,
}

/** How long each step of a stop may take. */
export const enum Stop {
  /** For the requests that are under way. */
  DrainMs = 5000,
  /** For storage, after that. */
  CloseMs = 5000,
  /** For the last spans. */
  FlushMs = 1000,
}
