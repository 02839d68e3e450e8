/** A request that is encoded ahead of time, so that the generator is not the bottleneck. */
export interface Request {
  readonly bytes: Buffer;
  readonly ops: number;
  /** Of each reply from Valkey, if that is an array. A string's own line does not count. */
  readonly replyLines?: number;
}

export interface Connection {
  /** One request at a time. Rejects if any op in it failed. */
  send(request: Request): Promise<Buffer>;
}

/** The one request that a connection has under way. */
export interface Pending {
  readonly resolve: (answer: Buffer) => void;
  readonly reject: (error: Error) => void;
}
