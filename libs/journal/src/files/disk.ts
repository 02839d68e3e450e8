import { createReadStream } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';

/** The file system, as far as storage uses it. Tests put one that loses power in its place. */
export interface Disk {
  list(directory: string): Promise<string[]>;
  read(path: string): Promise<Buffer>;
  stream(path: string): AsyncIterable<Buffer>;
  /** An empty file, in the place of any that has the name. */
  create(path: string): Promise<DiskFile>;
  open(path: string): Promise<DiskFile>;
  makeDirectory(path: string): Promise<void>;
  rename(from: string, to: string): Promise<void>;
  /** With all that is in it. A missing path is fine. */
  remove(path: string): Promise<void>;
  /** Until then, a change to the directory's entries may be lost. */
  syncDirectory(path: string): Promise<void>;
}

export interface DiskFile {
  write(chunks: readonly Buffer[], offset: number): Promise<void>;
  truncate(length: number): Promise<void>;
  sync(): Promise<void>;
  close(): Promise<void>;
}

const READ_BYTES: number = 4 * 1024 * 1024;

export function lengthOf(chunks: readonly Buffer[]): number {
  return chunks.reduce((sum, { length }) => sum + length, 0);
}

function fileOf(handle: FileHandle): DiskFile {
  async function write(chunks: readonly Buffer[], offset: number): Promise<void> {
    const { bytesWritten } = await handle.writev([...chunks], offset);
    if (bytesWritten === lengthOf(chunks)) return;
    // A short write hides its cause, which the next one tells.
    await write([Buffer.concat(chunks).subarray(bytesWritten)], offset + bytesWritten);
  }
  return {
    write,
    truncate: (length) => handle.truncate(length),
    sync: () => handle.datasync(),
    close: () => handle.close(),
  };
}

export const REAL_DISK: Disk = {
  list: (directory) => readdir(directory),
  read: (path) => readFile(path),
  stream: (path) => createReadStream(path, { highWaterMark: READ_BYTES }),
  create: async (path) => fileOf(await open(path, 'w', 0o600)),
  open: async (path) => fileOf(await open(path, 'r+')),
  makeDirectory: (path) => mkdir(path, { mode: 0o700 }),
  rename,
  remove: (path) => rm(path, { recursive: true, force: true }),
  async syncDirectory(path: string): Promise<void> {
    // Windows cannot sync a directory, and keeps its entries in a log of its own.
    if (process.platform === 'win32') return;
    const handle: FileHandle = await open(path, 'r');
    await handle.sync().finally(() => handle.close());
  },
};
