import type { ServerWritableStream } from '@grpc/grpc-js';
import { BackupChunk, encode, OPERATIONS, type PinlistError } from '@pinlist/protocol';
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
  let resume: () => void = () => undefined;
  stream.on('close', () => resume());
  try {
    for await (const bytes of dispatcher.backup(new GrpcCall(OPERATIONS.backup, stream))) {
      for (let start: number = 0; start < bytes.length; start += CHUNK_BYTES) {
        if (stream.destroyed) return;
        const data: Uint8Array = bytes.subarray(start, start + CHUNK_BYTES);
        await new Promise<void>((resolve) => {
          resume = resolve;
          stream.write(encode(BackupChunk, { data }), () => resolve());
        });
      }
    }
    stream.end();
  } catch (error: unknown) {
    stream.emit('error', statusOf(error as PinlistError));
  }
}
