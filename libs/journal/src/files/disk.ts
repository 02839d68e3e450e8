import { createReadStream } from 'node:fs';
import { type FileHandle, mkdir, open, readdir, readFile, rename, rm } from 'node:fs/promises';

/** The file system, as far as storage uses it. Tests put one that loses power in its place. */
export interface Disk {
  list(directory: string): Promise<string[]>;
  /** For a small file. */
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

const READ_BYTES: number = 1024 * 1024;
/** Node counts the bytes of one write in 32 bits. */
const WRITE_BYTES: number = 64 * 1024 * 1024;

export function lengthOf(chunks: readonly Buffer[]): number {
  return chunks.reduce((sum, { length }) => sum + length, 0);
}

/** The bytes from `start` up to `end` of the chunks taken together, without a copy. */
function slice(chunks: readonly Buffer[], start: number, end: number): Buffer[] {
  const parts: Buffer[] = [];
  let at: number = 0;
  for (const chunk of chunks) {
    if (at < end && at + chunk.length > start) {
      parts.push(chunk.subarray(Math.max(0, start - at), end - at));
    }
    at += chunk.length;
  }
  return parts;
}

function fileOf(handle: FileHandle): DiskFile {
  async function write(chunks: readonly Buffer[], offset: number): Promise<void> {
    // A short write hides its cause, which the next one tells.
    for (let done: number = 0, length: number = lengthOf(chunks); done < length;) {
      const parts: Buffer[] = slice(chunks, done, done + WRITE_BYTES);
      done += (await handle.writev(parts, offset + done)).bytesWritten;
    }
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
    try {
      await handle.sync();
    } catch (error: unknown) {
      // Nor can some file systems elsewhere, and they answer with one of these.
      if (!['EINVAL', 'EBADF'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
    } finally {
      await handle.close();
    }
  },
};
