import type { ServerWritableStream } from '@grpc/grpc-js';
import { encode, OPERATIONS, WatchResponse } from '@pinlist/protocol';
import type { Outlet } from '../calls/call';
import type { Watches } from '../dispatch/watches';
import type { Reported } from '../telemetry/observer';
import { GrpcCall } from './grpc-call';
import { accountOf } from './metering';
import { statusOf } from './status';

export function sendWatch(stream: ServerWritableStream<Buffer, Buffer>, watches: Watches): void {
  const { holding } = accountOf(stream.metadata);
  const outlet: Outlet = {
    format: 'protobuf',
    hasSent: false,
    encode: (message) => encode(WatchResponse, message),
    send: (bytes) =>
      holding.whileSending(bytes.length, (sent) => {
        outlet.hasSent = true;
        stream.write(bytes, sent);
      }),
  };
  watches.stream(new GrpcCall(OPERATIONS.watch, stream, stream.request), outlet).then(
    () => stream.end(),
    (error: unknown) => stream.emit('error', statusOf(error as Reported)),
  );
}
