import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Changes } from '@pinlist/arena';
import { Deferred } from './deferred';
import type { Store } from './storage';

/** Changes beyond this become a record at once, so that making one never takes long. */
const RECORD_BYTES: number = 1024 * 1024;

export interface CommitListener {
  written(bytes: number): void;
  synced(seconds: number): void;
  /** The arena now holds changes that the store does not. Returns the error for those who wait. */
  failed(error: unknown): Error;
}

/** Where records go. */
export interface RecordSink extends Pick<Store, 'append' | 'sync'> {
  /** A record was made, and will be appended. */
  expect(bytes: number): void;
}

/** Turns an arena's changes into records. All who arrive during one write share the next. */
export class GroupCommit {
  /** Made, and not yet handed to the store. */
  private records: Buffer[] = [];
  /** Of the records that are made and not yet written. */
  private recordBytes: number = 0;
  private next: Deferred | undefined;
  /** After a failure it stays, rejected, and so does every later answer. */
  private current: Deferred | undefined;
  private mustSync: boolean = false;
  private isSynced: boolean = true;
  private hasFailed: boolean = false;

  constructor(
    private readonly store: RecordSink,
    private readonly changes: Changes,
    /** The number of the last record made. */
    private sequence: number,
    private readonly syncsEach: boolean,
    private readonly listener: CommitListener,
  ) {}

  get unwrittenBytes(): number {
    return this.recordBytes + this.changes.bytes;
  }

  /** Resolves once every change so far is stored. Undefined if that is so already. */
  settled(): Promise<void> | undefined {
    const { bytes } = this.changes;
    if (bytes > RECORD_BYTES) this.cut();
    const isQueued: boolean = bytes > 0 || this.records.length > 0;
    return isQueued ? this.join() : this.current?.promise;
  }

  /** Resolves once every change so far is synced. */
  async sync(): Promise<void> {
    if (this.isSynced && this.settled() === undefined) return;
    this.mustSync = true;
    await this.join();
  }

  /** Ends the record under way. Returns the number of the last one. */
  cut(): number {
    if (this.changes.bytes > 0) this.add(this.changes.takePatch());
    return this.sequence;
  }

  /** Syncs a record that changes nothing. Call while nothing else is written. */
  async writeFiller(bytes: number): Promise<void> {
    await this.store.append(this.sequence + 1, [Buffer.alloc(bytes)]);
    await this.store.sync();
    this.sequence++;
  }

  private add(patch: Buffer): void {
    if (this.hasFailed) return;
    this.records.push(patch);
    this.recordBytes += patch.length;
    this.store.expect(patch.length);
    this.sequence++;
  }

  private join(): Promise<void> {
    if (this.hasFailed) return (this.current as Deferred).promise;
    if (this.next === undefined) {
      this.next = new Deferred();
      if (this.current === undefined) void this.run();
    }
    return this.next.promise;
  }

  private async run(): Promise<void> {
    // Requests that arrived in the same turn of the event loop get in too.
    await nextTurn();
    while (this.next !== undefined) {
      const group: Deferred = (this.current = this.next);
      this.next = undefined;
      try {
        await this.write();
      } catch (error: unknown) {
        return this.fail(group, error);
      }
      group.resolve();
    }
    this.current = undefined;
  }

  private async write(): Promise<void> {
    const first: number = this.cut() - this.records.length + 1;
    const { records, recordBytes, mustSync } = this;
    this.records = [];
    this.mustSync = false;
    const startedAtMs: number = performance.now();
    if (records.length > 0) {
      this.isSynced = false;
      await this.store.append(first, records);
      this.recordBytes -= recordBytes;
      this.listener.written(recordBytes);
    }
    if (this.isSynced || !(this.syncsEach || mustSync)) return;
    await this.store.sync();
    this.isSynced = true;
    this.listener.synced((performance.now() - startedAtMs) / 1000);
  }

  private fail(group: Deferred, cause: unknown): void {
    this.hasFailed = true;
    const error: Error = this.listener.failed(cause);
    group.reject(error);
    this.next?.reject(error);
  }
}
