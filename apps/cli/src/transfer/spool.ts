import { randomBytes } from 'node:crypto';
import { type FileHandle, open, unlink } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { fileError } from '../file-error';

/** Keeps records in a temporary file, to be read as often as needed. The file has no name, so nothing can leave it behind. */
export class Spool<Record> {
  private readonly sizes: number[] = [];

  private constructor(private readonly file: FileHandle) {}

  static async open<Record>(): Promise<Spool<Record>> {
    const path: string = join(tmpdir(), `pinlist-import-${randomBytes(8).toString('hex')}`);
    const file: FileHandle = await open(path, 'wx+', 0o600).catch(cannotWrite);
    await unlink(path);
    return new Spool(file);
  }

  async add(record: Record): Promise<void> {
    const bytes: Buffer = serialize(record);
    await this.file.appendFile(bytes).catch(cannotWrite);
    this.sizes.push(bytes.length);
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Record, void> {
    let position: number = 0;
    for (const size of this.sizes) {
      const { buffer } = await this.file.read(Buffer.alloc(size), 0, size, position);
      position += size;
      yield deserialize(buffer) as Record;
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }
}

function cannotWrite(error: unknown): never {
  throw fileError('write', `a temporary file in ${tmpdir()}`, error);
}
