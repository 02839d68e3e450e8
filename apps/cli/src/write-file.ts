import { randomBytes } from 'node:crypto';
import { type Stats, statSync } from 'node:fs';
import { publish, REAL_DISK } from '@pinlist/journal';
import { fileError } from './file-error';

/** The file appears whole or not at all. Returns its size. */
export async function writeWhole(
  file: string,
  chunks: AsyncIterable<Buffer>,
  overwrite: boolean = false,
): Promise<number> {
  const existing: Stats | undefined = statSync(file, { throwIfNoEntry: false });
  if (existing?.isFile() === false) throw new Error(`${file} is not a regular file`);
  if (existing !== undefined && !overwrite) {
    throw new Error(`${file} exists; --overwrite replaces it`);
  }
  try {
    return await publish(REAL_DISK, file, chunks, `${file}.${randomBytes(4).toString('hex')}.part`);
  } catch (error: unknown) {
    throw 'syscall' in (error as Error) ? fileError('write', file, error) : error;
  }
}
