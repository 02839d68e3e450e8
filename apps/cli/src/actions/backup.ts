import { existsSync } from 'node:fs';
import type { Client, ClientReadableStream, Metadata } from '@grpc/grpc-js';
import { joinBackups } from '@pinlist/journal';
import {
  asIs,
  BackupChunk,
  decode,
  type NamespaceInfo,
  OPERATIONS,
  PinlistError,
  type Status,
} from '@pinlist/protocol';
import type { Session } from '../session';
import { escapeText } from '../terminal';
import { writeWhole } from '../write-file';

/** The reasons that concern one namespace, and say nothing of the others. */
const OWN_TROUBLES: readonly string[] = ['STORAGE_FAILED', 'NO_OWNER', 'TOO_MANY'];

/** The server is there, but cannot give this namespace. */
class NamespaceFailure extends Error {
  constructor(
    readonly namespace: string,
    cause: string,
  ) {
    super(`namespace ${namespace} is not backed up: ${cause}`);
  }
}

export async function backup(
  session: Session,
  file: string,
  overwrite: boolean | undefined,
): Promise<void> {
  const { namespace } = session.flags;
  if (namespace !== undefined) return write(session, [namespace], file, overwrite);
  const { namespaces } = await session.call('listNamespaces', {});
  const failed: string[] = await writeSound(session, namespaces, file, overwrite);
  if (failed.length > 0) throw new Error(`the backup lacks namespace ${failed.join(' and ')}`);
}

/** Returns the names of those that it had to leave out. */
async function writeSound(
  session: Session,
  namespaces: readonly NamespaceInfo[],
  file: string,
  overwrite: boolean | undefined,
): Promise<string[]> {
  const failed: string[] = [];
  const leaveOut = ({ namespace, message }: NamespaceFailure): void => {
    console.error(`error: ${escapeText(message)}`);
    failed.push(namespace);
  };
  for (const { name, error } of namespaces) {
    if (error !== undefined) leaveOut(new NamespaceFailure(name, error.detail));
  }
  // A namespace that fails on its way is half in the file, so the file is begun again without it.
  for (;;) {
    const names: string[] = namespaces
      .map(({ name }) => name)
      .filter((name) => !failed.includes(name));
    if (failed.length > 0 && names.length === 0) return failed;
    // The file that is there may hold the last good copy of what is left out.
    const keepsOld: boolean = failed.length > 0 && overwrite === true && existsSync(file);
    try {
      await write(session, names, keepsOld ? `${file}.incomplete` : file, overwrite);
      return failed;
    } catch (error: unknown) {
      if (!(error instanceof NamespaceFailure)) throw error;
      leaveOut(error);
    }
  }
}

async function write(
  session: Session,
  names: readonly string[],
  file: string,
  overwrite: boolean | undefined,
): Promise<void> {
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
    const failure: Error = connection.failureOn(channel, error as Status);
    const isOwn: boolean = failure instanceof PinlistError && OWN_TROUBLES.includes(failure.reason);
    throw isOwn ? new NamespaceFailure(namespace, failure.message) : failure;
  }
}
