import { join } from 'node:path';
import { DamageError, messageOf, StorageError } from '../errors';
import type { Bytes } from '../format/archive';
import { encodePreamble, newSalt, Preamble } from '../format/frames';
import type { Headroom } from '../headroom';
import type { Replayed, Store, TornTail } from '../storage';
import type { Disk } from './disk';
import { decodeFloor, encodeFloor, type Floor } from './floor';
import { publish, UNFINISHED } from './publish';
import { type ReadSegment, readSegment, type SegmentEnd } from './read-segment';
import { SegmentWriter } from './segment-writer';

const SNAPSHOT: string = 'snapshot';
const FLOOR: string = 'floor';
const SEGMENT: RegExp = /^journal-\d{16}$/;

/** One file of the journal. It is named after its first record. */
interface Segment {
  readonly first: number;
  size: number;
}

/** One namespace's directory: a snapshot, and the journal's files. */
export class FileStore implements Store {
  private snapshotBytes: number = 0;
  /** Those that the snapshot needs, oldest first. */
  private segments: Segment[] = [];
  private replayedEnd: SegmentEnd | undefined;
  private writer: SegmentWriter | undefined;
  /** Once the next file may exist, no record may go into the last one. */
  private isRolling: boolean = false;
  private isSealed: boolean = true;

  constructor(
    private readonly disk: Disk,
    private readonly directory: string,
    private readonly segmentBytes: number,
    readonly headroom: Headroom | undefined,
  ) {}

  /** Without a journal file that is the only one, as no snapshot could remove it. */
  get storedBytes(): number {
    if (this.segments.length === 1) return this.snapshotBytes;
    return this.segments.reduce((sum, { size }) => sum + size, this.snapshotBytes);
  }

  /** Fills an empty directory. */
  async format(snapshot: AsyncIterable<Buffer>): Promise<void> {
    await publish(this.disk, join(this.directory, SNAPSHOT), snapshot);
    await publish(this.disk, this.pathOf(1), [encodePreamble(newSalt())]);
    await this.raiseFloor({ segment: 1, sequence: 0 });
  }

  readSnapshot(): Bytes {
    const name: string = join(this.directory, SNAPSHOT);
    return { name, chunks: this.countSnapshot(name) };
  }

  async replay(after: number, through: number, apply: (patch: Buffer) => void): Promise<Replayed> {
    const all: number[] = await this.listSegments();
    const floorFile: string = join(this.directory, FLOOR);
    const floor: Floor = decodeFloor(floorFile, await this.disk.read(floorFile));
    const start: number = all.findLastIndex((first) => first <= after + 1);
    if (start < 0) throw this.missing(after + 1);
    this.segments = all.slice(start).map((first) => ({ first, size: 0 }));
    let replayed: Replayed = { sequence: all[start] - 1 };
    for (const segment of this.segments) {
      if (replayed.tornTail !== undefined) throw damageAt(replayed);
      if (segment.first !== replayed.sequence + 1) throw this.missing(replayed.sequence + 1);
      const file: string = this.pathOf(segment.first);
      const bytes: Bytes = { name: file, chunks: this.disk.stream(file) };
      const end: ReadSegment = await readSegment(bytes, segment.first, ({ sequence, payload }) => {
        if (sequence > after) apply(payload);
        this.isSealed = payload.length === 0;
      });
      const tornTail: TornTail | undefined =
        end.tornBytes === 0 ? undefined : { file, offset: end.size, bytes: end.tornBytes };
      replayed = { sequence: end.nextSequence - 1, tornTail };
      segment.size = end.size;
      this.replayedEnd = end;
    }
    const hasNewestFile: boolean = all[all.length - 1] >= floor.segment;
    if (hasNewestFile && replayed.sequence >= Math.max(through, floor.sequence)) return replayed;
    throw replayed.tornTail === undefined
      ? this.missing(replayed.sequence + 1)
      : damageAt(replayed);
  }

  async resume(): Promise<void> {
    // What a killed process wrote is still only in the page cache.
    await this.disk.syncDirectory(this.directory);
    await this.openWriter(this.replayedEnd as SegmentEnd);
    await this.removeUnneeded();
    for (const name of await this.disk.list(this.directory)) {
      if (name.endsWith(UNFINISHED)) await this.disk.remove(join(this.directory, name));
    }
  }

  async append(first: number, patches: readonly Buffer[]): Promise<void> {
    if (this.isRolling || this.openedWriter.size >= this.segmentBytes) await this.roll(first);
    this.isSealed = false;
    await this.openedWriter.append(first, patches);
    this.segments[this.segments.length - 1].size = this.openedWriter.size;
  }

  sync(): Promise<void> {
    return this.openedWriter.sync();
  }

  async replaceSnapshot(snapshot: AsyncIterable<Buffer>, after: number): Promise<void> {
    this.snapshotBytes = await publish(this.disk, join(this.directory, SNAPSHOT), snapshot);
    const start: number = this.segments.findLastIndex(({ first }) => first <= after + 1);
    this.segments = this.segments.slice(start);
    await this.removeUnneeded();
  }

  /**
   * With a record behind it, damage to the last real one cannot pass for a torn write. If both are
   * cut off, that still counts as one; if any more are, it does not.
   */
  async seal(last: number): Promise<void> {
    if (this.isSealed) return;
    await this.append(last + 1, [Buffer.alloc(0)]);
    await this.sync();
    await this.raiseFloor({
      segment: this.segments[this.segments.length - 1].first,
      sequence: last - 1,
    });
  }

  async close(): Promise<void> {
    await this.writer?.close().catch((error: unknown) => {
      const where: string = `${this.pathOf(this.segments[this.segments.length - 1].first)} at offset ${this.openedWriter.size}`;
      throw new StorageError(`cannot cut a failed write off ${where}: ${messageOf(error)}`);
    });
    this.writer = undefined;
  }

  private get openedWriter(): SegmentWriter {
    if (this.writer === undefined) throw new StorageError(`${this.directory} is closed`);
    return this.writer;
  }

  private async *countSnapshot(path: string): AsyncGenerator<Buffer, void> {
    this.snapshotBytes = 0;
    for await (const chunk of this.disk.stream(path)) {
      this.snapshotBytes += chunk.length;
      yield chunk;
    }
  }

  /** A file is synced before the next exists, so only the last can have a torn tail. */
  private async roll(first: number): Promise<void> {
    this.isRolling = true;
    await this.openedWriter.sync();
    const salt: number = newSalt();
    await publish(this.disk, this.pathOf(first), [encodePreamble(salt)]);
    if (this.segments.at(-1)?.first !== first) this.segments.push({ first, size: Preamble.Bytes });
    await this.openWriter({ salt, size: Preamble.Bytes, nextSequence: first });
    await this.raiseFloor({ segment: first, sequence: first - 1 });
    this.isRolling = false;
  }

  private async raiseFloor(floor: Floor): Promise<void> {
    await publish(this.disk, join(this.directory, FLOOR), [encodeFloor(floor)]);
  }

  private async openWriter(end: SegmentEnd): Promise<void> {
    const path: string = this.pathOf(this.segments[this.segments.length - 1].first);
    const previous: SegmentWriter | undefined = this.writer;
    this.writer = new SegmentWriter(await this.disk.open(path), end);
    await (previous === undefined ? this.writer.trim() : previous.close());
  }

  private async removeUnneeded(): Promise<void> {
    for (const first of await this.listSegments()) {
      if (first < this.segments[0].first) await this.disk.remove(this.pathOf(first));
    }
  }

  private async listSegments(): Promise<number[]> {
    const names: string[] = await this.disk.list(this.directory);
    return names
      .filter((name) => SEGMENT.test(name))
      .sort()
      .map((name) => Number(name.slice(-16)));
  }

  private pathOf(first: number): string {
    return join(this.directory, `journal-${String(first).padStart(16, '0')}`);
  }

  private missing(sequence: number): StorageError {
    return new StorageError(`${this.directory} is damaged: no journal file has record ${sequence}`);
  }
}

function damageAt({ tornTail, sequence }: Replayed): DamageError {
  const { file, offset } = tornTail as TornTail;
  return new DamageError(
    file,
    offset,
    `record ${sequence + 1} is cut short or has a wrong checksum`,
  );
}
