import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Image } from '@pinlist/arena';
import { Deferred } from './deferred';
import { beginEntry, encodeArchive, endEntry, type Entry, patchEntry } from './format/archive';
import { type CommitListener, GroupCommit, type RecordSink } from './group-commit';
import type { Claim, Headroom } from './headroom';
import type { Loaded } from './load';
import type { Store } from './storage';

export interface JournalOptions {
  /** `fsync` answers once a change is synced, and `interval` once it is written. */
  readonly durability: 'fsync' | 'interval';
  /** A snapshot is due when the store outgrows the live data by this, and by its own size. */
  readonly snapshotThreshold: number;
}

export interface JournalListener extends CommitListener {
  snapshotted(seconds: number): void;
  /** Nothing is lost: the journal only stays longer. */
  snapshotFailed(error: unknown): void;
}

const enum Every {
  SyncMs = 1000,
  SnapshotRetryMs = 10_000,
}

/** Keeps a store in step with an arena: its records, and the snapshots that replace them. */
export class Journal implements Claim {
  snapshotAtMs: number;
  snapshotBytes: number | undefined;
  readonly headroom: Headroom | undefined;
  private readonly image: Image;
  private readonly commits: GroupCommit;
  private readonly timer: NodeJS.Timeout;
  private snapshotting: Promise<void> | undefined;
  /** Resolves when the latest snapshot has taken the room that it needs. */
  private copied: Deferred | undefined;
  /** The snapshot under way needs no more records, and is about to replace the old files. */
  private isSnapshotComplete: boolean = false;
  private noSnapshotBeforeMs: number = 0;
  private isStopped: boolean = false;

  /** `store` must have been resumed. */
  constructor(
    private readonly name: string,
    private readonly store: Store,
    { arena, sequence, snapshotAtMs }: Loaded,
    private readonly options: JournalOptions,
    private readonly listener: JournalListener,
  ) {
    this.snapshotAtMs = snapshotAtMs;
    this.image = arena.image;
    this.headroom = store.headroom;
    const syncsEach: boolean = options.durability === 'fsync';
    this.commits = new GroupCommit(this.sink(), this.image.watch(), sequence, syncsEach, {
      written: (bytes) => {
        listener.written(bytes);
        this.snapshotIfDue();
      },
      synced: (seconds) => listener.synced(seconds),
      failed: (error) => {
        this.stop();
        return listener.failed(error);
      },
    });
    this.timer = setInterval(() => this.tick(), Every.SyncMs).unref();
    this.headroom?.claims.add(this);
  }

  get storedBytes(): number {
    return this.store.storedBytes;
  }

  get liveBytes(): number {
    return this.image.bytes;
  }

  get unwrittenBytes(): number {
    return this.commits.unwrittenBytes;
  }

  /** Resolves once every change so far may be revealed. Undefined if that is so already. */
  settled(): Promise<void> | undefined {
    return this.commits.settled();
  }

  /** Rejects unless the store can take that many bytes. Call while the arena does not change. */
  probe(bytes: number): Promise<void> {
    return this.commits.writeFiller(bytes);
  }

  /** Stores what is left. Rejects while a record that failed may still be stored. */
  async close(): Promise<void> {
    const wasRunning: boolean = !this.isStopped;
    this.stop();
    await this.snapshotting;
    try {
      if (wasRunning) await this.commits.sync().then(() => this.store.seal(this.commits.cut()));
    } finally {
      await this.store.close();
    }
  }

  private sink(): RecordSink {
    const { store, headroom } = this;
    return {
      expect: (bytes) => headroom?.recorded(bytes),
      append: async (first, patches) => {
        if (headroom?.isExhausted === true) await this.waitForRoom(headroom);
        await store.append(first, patches);
      },
      sync: () => store.sync(),
    };
  }

  /** Holds records back until a snapshot has freed room, or needs them to be complete. */
  private async waitForRoom(headroom: Headroom): Promise<void> {
    // A snapshot that has waited for the records before these learns in this turn that they are stored.
    await nextTurn();
    if (this.isSnapshotComplete) await this.snapshotting;
    if (!headroom.isExhausted) return;
    this.snapshotIfDue();
    await this.copied?.promise;
  }

  private stop(): void {
    this.headroom?.claims.delete(this);
    this.isStopped = true;
    clearInterval(this.timer);
  }

  private tick(): void {
    // The listener is told of a failure.
    if (this.options.durability === 'interval') this.commits.sync().catch(() => undefined);
    this.snapshotIfDue();
  }

  private snapshotIfDue(): void {
    if (this.isStopped || this.snapshotting !== undefined) return;
    const { liveBytes, headroom } = this;
    const slack: number = Math.min(
      Math.max(liveBytes, this.options.snapshotThreshold),
      headroom?.slackBytes ?? Infinity,
    );
    if (this.store.storedBytes <= liveBytes + slack) return;
    if (performance.now() < this.noSnapshotBeforeMs || headroom?.fitsAnotherSnapshot === false) {
      return;
    }
    this.snapshotting = this.snapshot().finally(() => (this.snapshotting = undefined));
  }

  private async snapshot(): Promise<void> {
    const startedAtMs: number = performance.now();
    const after: number = this.commits.cut();
    this.copied = new Deferred();
    this.snapshotBytes = 0;
    try {
      await this.store.replaceSnapshot(encodeArchive(this.entries(after)), after);
      this.snapshotAtMs = Date.now();
      this.listener.snapshotted((performance.now() - startedAtMs) / 1000);
    } catch (error: unknown) {
      this.noSnapshotBeforeMs = performance.now() + Every.SnapshotRetryMs;
      if (!this.isStopped) this.listener.snapshotFailed(error);
    } finally {
      this.copied.resolve();
      this.snapshotBytes = undefined;
      this.isSnapshotComplete = false;
    }
  }

  /** Writes go on meanwhile, so the snapshot counts only once their records are synced. */
  private async *entries(after: number): AsyncGenerator<Entry, void> {
    yield beginEntry(this.name, after);
    for (const piece of this.image.pieces()) {
      if (this.isStopped) throw new Error('the journal was stopped');
      yield patchEntry(piece);
      this.snapshotBytes = (this.snapshotBytes ?? 0) + piece.length;
    }
    this.copied?.resolve();
    const through: number = this.commits.cut();
    await this.commits.sync();
    this.isSnapshotComplete = true;
    yield endEntry(through);
  }
}
