import { basename, dirname } from 'node:path/posix';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Random } from '../../../arena/src/testing/random';
import type { Disk, DiskFile } from '../files/disk';

const SECTOR_BYTES = 512;

type Entries = ReadonlyMap<string, File | Directory>;

/** What a program sees, what the medium has, and the unsynced edits that lie between. */
class Cached<State> {
  private stored: State;
  private edits: ((state: State, chance?: Random) => State)[] = [];

  constructor(public seen: State) {
    this.stored = seen;
  }

  edit(apply: (state: State, chance?: Random) => State) {
    this.seen = apply(this.seen);
    this.edits.push(apply);
  }

  sync() {
    this.stored = this.seen;
    this.edits = [];
  }

  /** Any of the edits may have reached the medium, and a write in part. */
  losePower(random: Random) {
    const kept = this.edits.filter(() => random.oneIn(2));
    this.seen = kept.reduce((state, apply) => apply(state, random), this.stored);
    this.sync();
  }
}

class File extends Cached<Buffer> {}

class Directory extends Cached<Entries> {
  override losePower(random: Random) {
    super.losePower(random);
    for (const child of this.seen.values()) child.losePower(random);
  }

  link(name: string, node: File | Directory | undefined, formerName = name) {
    this.edit((entries) => {
      const changed = new Map(entries);
      changed.delete(formerName);
      return node === undefined ? changed : changed.set(name, node);
    });
  }
}

function written(content: Buffer, bytes: Buffer, offset: number, chance?: Random) {
  const length = chance?.oneIn(2) ? chance.below(bytes.length) : bytes.length;
  const result = Buffer.concat([content], Math.max(content.length, offset + length));
  bytes.copy(result, offset, 0, length);
  for (let at = 0; chance && at < length; at += SECTOR_BYTES) {
    if (!chance.oneIn(8)) continue;
    result.fill(chance.pick([0, 0xa5]), offset + at, offset + Math.min(length, at + SECTOR_BYTES));
  }
  return result;
}

export type Step = 'write' | 'sync' | 'truncate' | 'syncDirectory' | 'other';

/** A file system in memory that can lose power, and whose process can be killed. */
export class SimulatedDisk implements Disk {
  /** Is called before each step. It may throw, or return false to have the step do nothing. */
  before: (step: Step) => unknown = () => undefined;
  private isDead = false;

  constructor(
    private readonly random: Random,
    private readonly root = new Directory(new Map()),
  ) {}

  /** No call to this disk ever returns again. The next process gets the one that is returned. */
  crash(losesPower: boolean) {
    this.isDead = true;
    if (losesPower) this.root.losePower(this.random);
    return new SimulatedDisk(this.random, this.root);
  }

  async list(path: string) {
    await this.step('other');
    return [...(this.find(path) as Directory).seen.keys()];
  }

  async read(path: string) {
    await this.step('other');
    return (this.find(path) as File).seen;
  }

  async *stream(path: string) {
    yield await this.read(path);
  }

  async create(path: string) {
    await this.link(path, new File(Buffer.alloc(0)));
    return this.open(path);
  }

  async open(path: string): Promise<DiskFile> {
    await this.step('other');
    const file = this.find(path) as File;
    return {
      write: async (chunks, offset) => {
        const bytes = Buffer.concat(chunks);
        const [half, rest] = [
          bytes.subarray(0, bytes.length >> 1),
          bytes.subarray(bytes.length >> 1),
        ];
        for (const [part, at] of [
          [half, offset],
          [rest, offset + half.length],
        ] as const) {
          await this.step('write');
          file.edit((content, chance) => written(content, part, at, chance));
        }
      },
      truncate: async (length) => {
        await this.step('truncate');
        file.edit((content) => content.subarray(0, length));
      },
      sync: async () => {
        if (await this.step('sync')) file.sync();
      },
      close: () => Promise.resolve(),
    };
  }

  makeDirectory(path: string) {
    return this.link(path, new Directory(new Map()));
  }

  async rename(from: string, to: string) {
    await this.step('other');
    (this.find(dirname(to)) as Directory).link(basename(to), this.find(from), basename(from));
  }

  remove(path: string) {
    return this.link(path, undefined);
  }

  async syncDirectory(path: string) {
    if (await this.step('syncDirectory')) this.find(path).sync();
  }

  private async link(path: string, node: File | Directory | undefined) {
    await this.step('other');
    (this.find(dirname(path)) as Directory).link(basename(path), node);
  }

  private async step(step: Step) {
    for (let turns = this.random.between(1, 2); turns > 0; turns--) await nextTurn();
    const runs = this.isDead || this.before(step) !== false;
    if (this.isDead) await new Promise(() => undefined);
    return runs;
  }

  private find(path: string) {
    let node: File | Directory | undefined = this.root;
    for (const name of path.split('/').filter(Boolean)) {
      node = (node as Directory).seen.get(name);
      if (node === undefined) throw new Error(`ENOENT: ${path}`);
    }
    return node;
  }
}
