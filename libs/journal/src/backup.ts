import { Arena, type Changes, type Image } from '@pinlist/arena';
import { refusal } from '@pinlist/protocol';
import { StorageError } from './errors';
import {
  applyEntry,
  beginEntry,
  type Bytes,
  decodeArchive,
  encodeArchive,
  endEntry,
  type Entry,
  patchEntry,
} from './format/archive';
import { Kind } from './format/frames';

/** The changes that may pile up while the reader takes one piece. */
const BACKLOG_BYTES: number = 64 * 1024 * 1024;

/** An arena that is in use. */
export interface BackupSource {
  readonly name: string;
  readonly image: Image;
  /** Resolves once every change so far may be revealed. */
  settled(): Promise<void> | undefined;
}

/** The namespace as it is when the last piece is read: each piece follows the changes before it. */
export function encodeBackup(source: BackupSource): AsyncGenerator<Buffer, void> {
  async function* entries(): AsyncGenerator<Entry, void> {
    const changes: Changes = source.image.watch(BACKLOG_BYTES);
    try {
      yield beginEntry(source.name, 0);
      for (const piece of source.image.pieces()) {
        const changed: Buffer = takeBacklog(changes);
        await source.settled();
        yield* [changed, piece].map(patchEntry);
      }
      const last: Buffer = takeBacklog(changes);
      await source.settled();
      yield* [patchEntry(last), endEntry(0)];
    } finally {
      changes.stop();
    }
  }
  return encodeArchive(entries());
}

function takeBacklog(changes: Changes): Buffer {
  if (changes.bytes <= BACKLOG_BYTES) return changes.takePatch();
  throw refusal('TOO_MANY', 'the backup is read more slowly than the namespace is written');
}

/** One backup that holds the namespaces of several. Each is checked as it passes. */
export function joinBackups(backups: Iterable<Bytes>): AsyncGenerator<Buffer, void> {
  async function* entries(): AsyncGenerator<Entry, void> {
    for (const backup of backups) yield* decodeArchive(backup);
  }
  return encodeArchive(entries());
}

/** Each namespace of a backup, loaded. */
export async function* readBackup(bytes: Bytes): AsyncGenerator<[string, Arena], void> {
  let current: [string, Arena] | undefined;
  for await (const entry of decodeArchive(bytes)) {
    const { kind, mark, payload } = entry;
    if (mark !== 0) throw new StorageError(`${bytes.name} is a snapshot, not a backup`);
    current ??= [payload.toString(), new Arena()];
    const [, { image }] = current;
    if (kind === Kind.Patch) applyEntry(image, bytes, entry);
    if (kind !== Kind.End) continue;
    image.finishLoading();
    yield current;
    current = undefined;
  }
}
