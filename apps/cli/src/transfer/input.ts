import { createReadStream, openSync, type Stats, statSync } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { fileError } from '../file-error';
import { peek } from './peek';

const GZIP_MARK: Buffer = Buffer.from([0x1f, 0x8b]);
const ZIP_MARK: Buffer = Buffer.from('PK\x03\x04');

export interface Input {
  readonly stream: Readable;
  /** Unknown for a pipe. */
  readonly totalBytes: number | undefined;
}

/** Opens a file, or standard input. A file that cannot be read fails here, before anything is changed. */
export function openInput(path: string | undefined, signal?: AbortSignal): Input {
  const { stream, totalBytes }: Input =
    path === undefined ? { stream: process.stdin, totalBytes: undefined } : openFile(path);
  return { stream: signal === undefined ? stream : addAbortSignal(signal, stream), totalBytes };
}

function openFile(path: string): Input {
  try {
    const stats: Stats = statSync(path);
    if (stats.isDirectory()) throw new Error('it is a folder');
    const stream: Readable = createReadStream(path, { fd: openSync(path, 'r') });
    return { stream, totalBytes: stats.size || undefined };
  } catch (error: unknown) {
    throw fileError('read', path, error);
  }
}

/** Unpacks gzip, which it knows by the first bytes, so that standard input can be gzipped too. */
export async function* unpacked(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  const { head, all } = await peek(chunks, ZIP_MARK.length);
  const start: Buffer = Buffer.concat(head);
  if (startsWith(start, ZIP_MARK)) {
    throw new Error('the file is a workbook or a ZIP archive; save it as CSV, or unpack it');
  }
  yield* startsWith(start, GZIP_MARK) ? gunzipped(all) : all;
}

async function* gunzipped(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer, void> {
  try {
    // A failure of either stream is thrown by the iteration.
    yield* pipeline(
      Readable.from(chunks),
      createGunzip(),
      () => undefined,
    ) as AsyncIterable<Buffer>;
  } catch (error: unknown) {
    const { code, message } = error as NodeJS.ErrnoException;
    throw code?.startsWith('Z_') === true ? new Error(`the gzip is damaged: ${message}`) : error;
  }
}

export function startsWith(bytes: Buffer, mark: Buffer): boolean {
  return bytes.subarray(0, mark.length).equals(mark);
}
