import {
  DEFAULT_NAMESPACE,
  type Init,
  type WatchResponse,
  type Operation,
  type PinlistError,
  refusal,
} from '@pinlist/protocol';

export type Transport = 'http' | 'grpc';

/** Whoever waits for an answer. One who has cancelled, timed out or hung up is gone. */
export interface Caller {
  isGone(): boolean;
  /** The listener may also be called after the answer. */
  onGone(listener: (reason?: PinlistError) => void): void;
}

export interface Headers {
  /** An HTTP header, or gRPC metadata. */
  header(name: string): string | undefined;
}

export interface HttpOrigin {
  readonly method: string;
  /** As in the table of operations. Undefined if none matched. */
  readonly route: string | undefined;
  readonly path: string;
  readonly scheme: string;
  readonly version: string;
  /** False once the connection is closed. */
  readonly canBeAnswered: boolean;
}

/** What is known of a request from its head alone. */
export interface Arrival extends Headers {
  readonly transport: Transport;
  /** Undefined if it asks for none. */
  readonly operation: Operation | undefined;
  readonly http?: HttpOrigin;
}

/** One whole request, as a transport hands it over. */
export interface Call<Answer> extends Arrival, Caller {
  readonly operation: Operation;
  /** By `Date.now()`; Infinity if the caller set none. */
  readonly deadlineMs: number;
  /** Throws a refusal if the request is malformed. */
  decode(): object;
  /** Called as soon as the answer is known, so that it waits to be sent in its compact form. */
  encode(response: object): Answer;
}

/** One batch of a Pipeline, which can be passed on as it is. */
export interface StreamedCall extends Call<Buffer> {
  readonly request: Buffer;
  /** As `encode`, for an answer that is encoded already. */
  hold(answer: Buffer): Buffer;
}

/** Where the messages of a Watch go. */
export interface Outlet {
  /** Outlets of one format can share what `encode` returns. */
  readonly format: 'protobuf' | 'events';
  hasSent: boolean;
  encode(message: Init<WatchResponse>): Buffer;
  /** Resolves once the bytes have left this process, which may be never. */
  send(bytes: Buffer): Promise<void>;
}

export function callerGone(): PinlistError {
  return refusal('CANCELLED', 'the caller has gone');
}

export function tooManyConnections(limit: number): PinlistError {
  return refusal('TOO_MANY', `a port can have ${limit} connections`);
}

export function namespaceOf(call: Headers): string {
  return call.header('pinlist-namespace') ?? DEFAULT_NAMESPACE;
}
