import type { Http2Server, IncomingHttpHeaders } from 'node:http2';
import { errorOf, type PinlistError } from '@pinlist/protocol';
import type { Arrival } from '../calls/call';
import type { Observer } from '../telemetry/observer';

/** A call that names no operation, or a connection that was dropped before its first. */
export const UNKNOWN_CALL: Arrival = {
  transport: 'grpc',
  operation: undefined,
  header: () => undefined,
};

const NO_METHOD: PinlistError = errorOf({
  code: 'UNIMPLEMENTED',
  reason: 'ROUTE_NOT_FOUND',
  detail: 'there is no such gRPC method',
});

/** grpc-js keeps a timeout in 32 bits of milliseconds, which wrap around after 24.8 days. */
const LONGEST_TIMEOUT_SECONDS: number = 24 * 24 * 3600;
/** Eight digits of a finer unit cannot say that much. */
const UNIT_SECONDS: Partial<Record<string, number>> = { H: 3600, M: 60, S: 1 };

/** Sees the head of each call before grpc-js does. */
export function screenHeads(
  http2: Http2Server,
  methods: ReadonlyMap<string, unknown>,
  observer: Observer,
): void {
  http2.prependListener('stream', (_stream, headers) => {
    dropFarDeadline(headers);
    // grpc-js answers these itself, before any interceptor.
    const isGrpc: boolean = headers['content-type']?.startsWith('application/grpc') === true;
    if (!isGrpc || !methods.has(headers[':path'] ?? '')) observer.refuse(UNKNOWN_CALL, NO_METHOD);
  });
}

/** The client still cancels the call when the time comes. */
function dropFarDeadline(headers: IncomingHttpHeaders): void {
  const timeout: string | undefined = headers['grpc-timeout'] as string | undefined;
  if (timeout === undefined) return;
  const seconds: number = Number(timeout.slice(0, -1)) * (UNIT_SECONDS[timeout.slice(-1)] ?? 0);
  if (seconds > LONGEST_TIMEOUT_SECONDS) delete headers['grpc-timeout'];
}
