import type { ServerWritableStream } from '@grpc/grpc-js';
import { BackupChunk, encode, OPERATIONS } from '@pinlist/protocol';
import type { Backups } from '../dispatch/backups';
import type { Reported } from '../telemetry/observer';
import { GrpcCall } from './grpc-call';
import { statusOf } from './status';

/** Well under what a client accepts in one message. */
const CHUNK_BYTES: number = 1024 * 1024;

/** Sends a backup no faster than the client reads it. */
export function sendBackup(stream: ServerWritableStream<Buffer, Buffer>, backups: Backups): void {
  let resume: () => void = () => undefined;
  stream.on('close', () => resume());
  const send = async (bytes: Uint8Array): Promise<void> => {
    for (let start: number = 0; start < bytes.length && !stream.destroyed; start += CHUNK_BYTES) {
      const data: Uint8Array = bytes.subarray(start, start + CHUNK_BYTES);
      await new Promise<void>((resolve) => {
        resume = resolve;
        stream.write(encode(BackupChunk, { data }), () => resolve());
      });
    }
  };
  backups.stream(new GrpcCall(OPERATIONS.backup, stream), send).then(
    () => stream.end(),
    (error: unknown) => stream.emit('error', statusOf(error as Reported)),
  );
}
