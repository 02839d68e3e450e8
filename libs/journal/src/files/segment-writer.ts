import { encodeHead, Kind } from '../format/frames';
import { type DiskFile, lengthOf } from './disk';
import type { SegmentEnd } from './read-segment';

/** The end of a record, in the file and in the journal. */
interface Point {
  readonly size: number;
  readonly sequence: number;
}

/** Appends to one journal file. What fails is cut off again, before anything else is done. */
export class SegmentWriter {
  private readonly salt: number;
  private written: Point;
  private synced: Point;
  private hasExcess: boolean = false;

  constructor(
    private readonly file: DiskFile,
    { salt, size, nextSequence }: SegmentEnd,
  ) {
    this.salt = salt;
    this.written = this.synced = { size, sequence: nextSequence - 1 };
  }

  get size(): number {
    return this.written.size;
  }

  /** Cuts off whatever follows the last record, and syncs. */
  async trim(): Promise<void> {
    this.hasExcess = true;
    await this.file.truncate(this.written.size);
    await this.file.sync();
    this.synced = this.written;
    this.hasExcess = false;
  }

  async append(first: number, patches: readonly Buffer[]): Promise<void> {
    if (this.hasExcess) await this.trim();
    const mark: number = this.synced.sequence;
    const chunks: Buffer[] = patches.flatMap((payload, index) => [
      encodeHead({ kind: Kind.Patch, sequence: first + index, mark, payload }, this.salt),
      payload,
    ]);
    await this.orFallBack(this.written, this.file.write(chunks, this.size));
    this.written = { size: this.size + lengthOf(chunks), sequence: first + patches.length - 1 };
  }

  /** After a failed sync the system may have dropped any unsynced page, so none of them counts. */
  async sync(): Promise<void> {
    if (this.hasExcess) await this.trim();
    if (this.synced === this.written) return;
    await this.orFallBack(this.synced, this.file.sync());
    this.synced = this.written;
  }

  async close(): Promise<void> {
    if (this.hasExcess) await this.trim();
    await this.file.close();
  }

  private async orFallBack(point: Point, work: Promise<void>): Promise<void> {
    try {
      await work;
    } catch (error: unknown) {
      this.written = point;
      await this.trim().catch(() => undefined);
      throw error;
    }
  }
}
