import { Arena, type Changes, type Image } from '@pinlist/arena';
import { refusal } from '@pinlist/protocol';
import { DamageError, StorageError } from './errors';
import {
  applyEntry,
  beginEntry,
  type Bytes,
  decodeArchive,
  encodeArchive,
  endEntry,
  type Entry,
  patchEntry,
  scanArchive,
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

/** A namespace of a backup, or damage, which has a name if it lies inside a namespace. */
export type BackupPart =
  | { readonly name: string; readonly arena: Arena; readonly damage?: undefined }
  | { readonly name: string | undefined; readonly damage: DamageError };

/** Loads each namespace of a backup, or `only` that one. Damage costs only the one that it is in. */
export async function* readBackup(bytes: Bytes, only?: string): AsyncGenerator<BackupPart, void> {
  let name: string | undefined;
  let arena: Arena | undefined;
  for await (const found of scanArchive(bytes)) {
    try {
      if (found instanceof DamageError) throw found;
      if (found.mark !== 0) throw new StorageError(`${bytes.name} is a snapshot, not a backup`);
      if (found.kind === Kind.Begin) {
        name = found.payload.toString();
        arena = only === undefined || only === name ? new Arena() : undefined;
      }
      if (found.kind === Kind.Patch && arena !== undefined) applyEntry(arena.image, bytes, found);
      if (found.kind !== Kind.End) continue;
      arena?.image.finishLoading();
      if (arena !== undefined) yield { name: name as string, arena };
    } catch (error: unknown) {
      if (!(error instanceof DamageError)) throw error;
      yield { name, damage: error };
    }
    name = arena = undefined;
  }
}
