import { closeSync, existsSync, mkdirSync, openSync, type StatsFs, statfsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { messageOf, StorageError } from '../errors';
import { Headroom } from '../headroom';
import type { Storage } from '../storage';
import { REAL_DISK } from './disk';
import { FileStorage } from './file-storage';

const MOST_SEGMENT_BYTES: number = 8 * 1024 * 1024;

/** Locks a data directory, and makes it if it is missing. */
export function openDataDirectory(
  path: string,
  snapshotThreshold: number = Infinity,
): Promise<Storage> {
  return explained(path, async () => {
    if (path === '') throw new StorageError('the path of the data directory is empty');
    await makeDirectories(resolve(path));
    const headroom: Headroom | undefined = headroomOf(path);
    // A snapshot cannot remove the newest journal file, so that must be small beside the slack.
    const slackBytes: number = Math.min(snapshotThreshold, headroom?.marginBytes ?? Infinity);
    const storage: FileStorage = new FileStorage(path, {
      disk: REAL_DISK,
      segmentBytes: Math.min(MOST_SEGMENT_BYTES, slackBytes / 4),
      headroom,
      unlock: lock(path, 'write'),
    });
    await storage.prepare();
    return storage;
  });
}

/** Locks a data directory that exists, to read it. It writes nothing, so the mount may be read-only. */
export function inspectDataDirectory(path: string): Promise<Storage> {
  return explained(path, async () => {
    if (!existsSync(join(path, 'format'))) throw new StorageError(`${path} is no data directory`);
    const storage: FileStorage = new FileStorage(path, {
      disk: REAL_DISK,
      segmentBytes: MOST_SEGMENT_BYTES,
      unlock: lock(path, 'read'),
    });
    await storage.readFormat();
    await storage.requireNoRestore();
    return storage;
  });
}

/** Returns what unlocks it. The kernel drops the lock when its process ends, in whatever way. */
function lock(path: string, purpose: 'read' | 'write'): () => void {
  const file: string = join(path, 'lock');
  const shared: boolean = purpose === 'read';
  // A copy may lack the file. Then no server is using it.
  if (shared && !existsSync(file)) return () => undefined;
  // Windows cannot lock a handle that only appends.
  const descriptor: number = openSync(file, shared ? 'r' : 'a+', 0o600);
  if (!tryLock(descriptor, { shared })) {
    closeSync(descriptor);
    throw new StorageError(`the data directory ${path} is in use by another pinlist`);
  }
  return () => closeSync(descriptor);
}

function headroomOf(path: string): Headroom | undefined {
  const space: StatsFs | undefined = spaceOf(path);
  if (space === undefined) return undefined;
  return new Headroom(space.blocks * space.bsize, () => {
    const now: StatsFs | undefined = spaceOf(path);
    return now === undefined ? Infinity : now.bavail * now.bsize;
  });
}

/** Undefined if the file system does not say. A write then finds out for itself. */
function spaceOf(path: string): StatsFs | undefined {
  try {
    const space: StatsFs = statfsSync(path);
    return space.blocks > 0 ? space : undefined;
  } catch {
    return undefined;
  }
}

async function makeDirectories(path: string): Promise<void> {
  const topmost: string | undefined = mkdirSync(path, { recursive: true, mode: 0o700 });
  if (topmost === undefined) return;
  for (let made: string = path; made.length >= topmost.length; made = dirname(made)) {
    await REAL_DISK.syncDirectory(dirname(made));
  }
}

async function explained(path: string, open: () => Promise<Storage>): Promise<Storage> {
  try {
    return await open();
  } catch (error: unknown) {
    if (error instanceof StorageError) throw error;
    throw new StorageError(`cannot use the data directory ${path}: ${messageOf(error)}`);
  }
}
