import { dirname } from 'node:path';
import type { Disk, DiskFile } from './disk';

/** The ending of a file or a directory that is not whole yet. */
export const UNFINISHED: string = '.new';

/** One large sync at the end would hold up the journal's syncs on the same disk. */
const SYNC_EVERY_BYTES: number = 2 * 1024 * 1024;

/** Writes a file that appears whole and synced, or not at all. Returns its size. */
export async function publish(
  disk: Disk,
  path: string,
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  unfinished: string = path + UNFINISHED,
): Promise<number> {
  const file: DiskFile = await disk.create(unfinished);
  let size: number = 0;
  try {
    let syncedSize: number = 0;
    for await (const chunk of chunks) {
      await file.write([chunk], size);
      size += chunk.length;
      if (size - syncedSize < SYNC_EVERY_BYTES) continue;
      await file.sync();
      syncedSize = size;
    }
    await file.sync();
  } catch (error: unknown) {
    await disk.remove(unfinished);
    throw error;
  } finally {
    await file.close();
  }
  await disk.rename(unfinished, path);
  await disk.syncDirectory(dirname(path));
  return size;
}
