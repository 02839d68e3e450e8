export const enum Limit {
  /** A request, and an answer as protobuf: a gRPC client's default. */
  MessageBytes = 4 * 1024 * 1024,
  /** Ops in a batch; values, Refs or elements in an op. */
  Items = 10_000,
  /** Of all a request's ops together. The answer to more could not fit anyway. */
  AllItems = 600_000,
  ArenaBytes = 2 ** 32,
  JsonDepth = 16,
}
