import type { Client, ClientReadableStream, Metadata } from '@grpc/grpc-js';
import { joinBackups } from '@pinlist/journal';
import { asIs, BackupChunk, decode, OPERATIONS, type Status } from '@pinlist/protocol';
import type { Session } from '../session';
import { writeWhole } from '../write-file';

export async function backup(
  session: Session,
  file: string,
  overwrite: boolean | undefined,
): Promise<void> {
  const { namespace } = session.flags;
  const names: string[] =
    namespace === undefined
      ? (await session.client.namespaces()).map(({ name }) => name)
      : [namespace];
  const backups: AsyncIterable<Buffer> = joinBackups(
    names.map((name) => ({ name: `the backup of ${name}`, chunks: chunksOf(session, name) })),
  );
  const bytes: number = await writeWhole(file, backups, overwrite);
  console.log(`wrote ${names.join(', ')} to ${file}: ${bytes} bytes`);
}

async function* chunksOf(
  { client: { connection } }: Session,
  namespace: string,
): AsyncGenerator<Buffer, void> {
  const channel: Client = connection.channel;
  const metadata: Metadata = connection.metadata();
  metadata.set('pinlist-namespace', namespace);
  const stream: ClientReadableStream<Buffer> = channel.makeServerStreamRequest(
    OPERATIONS.backup.path,
    asIs,
    (bytes) => Buffer.from(decode(BackupChunk, bytes).data),
    Buffer.alloc(0),
    metadata,
  );
  try {
    yield* stream as AsyncIterable<Buffer>;
  } catch (error: unknown) {
    throw connection.failureOn(channel, error as Status);
  }
}
