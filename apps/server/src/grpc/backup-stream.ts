import type { ServerWritableStream } from '@grpc/grpc-js';
import { OPERATIONS, type PinlistError } from '@pinlist/protocol';
import type { Dispatcher } from '../dispatch/dispatcher';
import { GrpcCall } from './grpc-call';
import { statusOf } from './status';

/** Well under what a client accepts in one message. */
const CHUNK_BYTES: number = 1024 * 1024;

/** Sends a backup no faster than the client reads it. */
export async function sendBackup(
  stream: ServerWritableStream<Buffer, Buffer>,
  dispatcher: Dispatcher,
): Promise<void> {
  const call: GrpcCall = new GrpcCall(OPERATIONS.backup, stream, stream.request);
  let resume: () => void = () => undefined;
  stream.on('drain', () => resume()).on('close', () => resume());
  try {
    for await (const bytes of dispatcher.backup(call)) {
      for (let start: number = 0; start < bytes.length; start += CHUNK_BYTES) {
        if (stream.destroyed) return;
        if (stream.write(call.encode({ data: bytes.subarray(start, start + CHUNK_BYTES) })))
          continue;
        await new Promise<void>((resolve) => (resume = resolve));
      }
    }
    stream.end();
  } catch (error: unknown) {
    stream.emit('error', statusOf(error as PinlistError));
  }
}
