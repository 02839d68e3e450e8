import { DEFAULT_NAMESPACE, type PinlistError } from '@pinlist/protocol';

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

/** One request, as a transport hands it over. */
export interface Call<Answer> extends Caller, Headers {
  readonly transport: Transport;
  /** By `Date.now()`; Infinity if the caller set none. */
  readonly deadlineMs: number;
  /** Throws a refusal if the request is malformed. */
  decode(): object;
  /** Called as soon as the answer is known, so that it waits to be sent in its compact form. */
  encode(response: object): Answer;
}

export function namespaceOf(call: Headers): string {
  return call.header('pinlist-namespace') ?? DEFAULT_NAMESPACE;
}
