import { existsSync, statSync } from 'node:fs';
import { Client, credentials } from '@grpc/grpc-js';
import { joinBackups, publish, REAL_DISK } from '@pinlist/journal';
import { BackupChunk, decode, OPERATIONS } from '@pinlist/protocol';

export interface BackupFlags {
  readonly address: string;
  readonly overwrite?: boolean;
}

export async function backup(file: string, { address, overwrite }: BackupFlags): Promise<void> {
  if (existsSync(file)) {
    if (!statSync(file).isFile()) throw new Error(`${file} is not a regular file`);
    if (overwrite !== true) throw new Error(`${file} exists; --overwrite replaces it`);
  }
  const client: Client = new Client(address, credentials.createInsecure());
  const chunks: AsyncIterable<Buffer> = client.makeServerStreamRequest(
    OPERATIONS.backup.path,
    (request: Buffer) => request,
    (bytes) => Buffer.from(decode(BackupChunk, bytes).data),
    Buffer.alloc(0),
  );
  const bytes: number = await publish(REAL_DISK, file, joinBackups([{ name: address, chunks }]));
  client.close();
  console.log(`wrote ${bytes} bytes to ${file}`);
}
