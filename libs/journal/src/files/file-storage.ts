import { join } from 'node:path';
import { isNamespaceName, requireNamespaceName } from '@pinlist/protocol';
import { ExistsError, StorageError } from '../errors';
import { FORMAT, requireKnownFormat } from '../format/frames';
import type { Headroom } from '../headroom';
import type { Storage, Store } from '../storage';
import type { Disk } from './disk';
import { FileStore } from './file-store';
import { publish, UNFINISHED } from './publish';

const FORMAT_FILE: string = 'format';
const NAMESPACES: string = 'namespaces';
/** Endings of a namespace's directory. A name has no dot. */
const DELETED: string = '.deleted';
const REPLACEMENT: string = '.ready';

export interface FileStorageOptions {
  readonly disk: Disk;
  /** A journal file of this size gets no more records. */
  readonly segmentBytes: number;
  readonly headroom?: Headroom;
  /** Lets go of the directory's lock. */
  readonly unlock: () => void;
}

/** A data directory. Whoever opens it must hold its lock. */
export class FileStorage implements Storage {
  private readonly home: string;
  private readonly disk: Disk;

  constructor(
    private readonly root: string,
    private readonly options: FileStorageOptions,
  ) {
    this.home = join(root, NAMESPACES);
    this.disk = options.disk;
  }

  /** Undefined if the directory was never prepared. Refuses a format that cannot be read. */
  async readFormat(): Promise<number | undefined> {
    if (!(await this.disk.list(this.root)).includes(FORMAT_FILE)) return undefined;
    const path: string = join(this.root, FORMAT_FILE);
    const text: string = String(await this.disk.read(path));
    const format: number = Number(/^pinlist (\d+)\s*$/.exec(text)?.[1]);
    requireKnownFormat(path, format);
    return format;
  }

  async requireNoRestore(): Promise<void> {
    if (!(await this.disk.list(this.home)).some((entry) => entry.endsWith(REPLACEMENT))) return;
    throw new StorageError(`a restore into ${this.root} was cut short; the next start finishes it`);
  }

  /**
   * Sets up a new directory, and finishes or clears away what a crash left half done. An older
   * directory is marked first, so that the pinlist that wrote it never meets a newer file.
   */
  async prepare(): Promise<void> {
    const { disk, root } = this;
    if ((await this.readFormat()) !== FORMAT) {
      if (!(await disk.list(root)).includes(NAMESPACES)) await disk.makeDirectory(this.home);
      await disk.syncDirectory(root);
      await publish(disk, join(root, FORMAT_FILE), [Buffer.from(`pinlist ${FORMAT}\n`)]);
    }
    await disk.syncDirectory(this.home);
    for (const entry of await disk.list(this.home)) {
      if (entry.endsWith(REPLACEMENT)) await this.replace(entry.slice(0, -REPLACEMENT.length));
      if (entry.endsWith(UNFINISHED) || entry.endsWith(DELETED)) {
        await disk.remove(join(this.home, entry));
      }
    }
  }

  async names(): Promise<string[]> {
    return (await this.disk.list(this.home)).filter((entry) => isNamespaceName(entry)).sort();
  }

  async create(name: string, snapshot: AsyncIterable<Buffer>, replace: boolean): Promise<void> {
    const path: string = this.pathOf(name);
    if (!replace && (await this.names()).includes(name)) {
      throw new ExistsError(name);
    }
    await this.disk.remove(path + UNFINISHED);
    await this.disk.makeDirectory(path + UNFINISHED);
    try {
      await this.storeAt(path + UNFINISHED).format(snapshot);
    } catch (error: unknown) {
      await this.disk.remove(path + UNFINISHED);
      throw error;
    }
    await this.rename(path + UNFINISHED, path + REPLACEMENT);
    await this.replace(name);
  }

  async remove(name: string): Promise<void> {
    const path: string = this.pathOf(name);
    await this.disk.remove(path + DELETED);
    await this.rename(path, path + DELETED);
    await this.disk.remove(path + DELETED);
  }

  open(name: string): Store {
    return this.storeAt(this.pathOf(name));
  }

  close(): Promise<void> {
    return Promise.resolve(this.options.unlock());
  }

  private async replace(name: string): Promise<void> {
    if ((await this.names()).includes(name)) await this.remove(name);
    await this.rename(this.pathOf(name) + REPLACEMENT, this.pathOf(name));
  }

  private async rename(from: string, to: string): Promise<void> {
    await this.disk.rename(from, to);
    await this.disk.syncDirectory(this.home);
  }

  private storeAt(directory: string): FileStore {
    return new FileStore(this.disk, directory, this.options.segmentBytes, this.options.headroom);
  }

  private pathOf(name: string): string {
    requireNamespaceName(name);
    return join(this.home, name);
  }
}
