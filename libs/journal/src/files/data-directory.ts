import { closeSync, existsSync, mkdirSync, openSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { tryLock } from 'fs-native-extensions';
import { messageOf, StorageError } from '../errors';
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
    const storage: FileStorage = locked(path, Math.min(MOST_SEGMENT_BYTES, snapshotThreshold / 4));
    await storage.prepare();
    return storage;
  });
}

/** Locks a data directory that exists, to read it. */
export function inspectDataDirectory(path: string): Promise<Storage> {
  return explained(path, async () => {
    if (!existsSync(join(path, 'format'))) throw new StorageError(`${path} is no data directory`);
    const storage: FileStorage = locked(path, MOST_SEGMENT_BYTES);
    await storage.check();
    await storage.requireNoRestore();
    return storage;
  });
}

/** The kernel drops the lock when its process ends, in whatever way. */
function locked(path: string, segmentBytes: number): FileStorage {
  const descriptor: number = openSync(join(path, 'lock'), 'a', 0o600);
  if (!tryLock(descriptor)) {
    closeSync(descriptor);
    throw new StorageError(`the data directory ${path} is in use by another pinlist`);
  }
  const unlock = (): void => closeSync(descriptor);
  return new FileStorage(path, { disk: REAL_DISK, segmentBytes, unlock });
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
