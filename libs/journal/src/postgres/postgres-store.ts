import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { noOwner, outcomeUnknown, type PinlistError } from '@pinlist/protocol';
import { DamageError } from '../errors';
import type { Bytes } from '../format/archive';
import { FORMAT } from '../format/frames';
import type { Replayed, Store } from '../storage';
import type { Database, QueryError } from './database';
import { deleteRows } from './delete-rows';
import { encodeRows, type JournalKey, JournalReader } from './journal-rows';
import { formatOf } from './schema';
import { insertSnapshot, selectSnapshot, snapshotId, type SnapshotKey } from './snapshot-rows';

/** A namespace's row. The driver gives a bigint as a string. */
interface State {
  readonly history: string;
  readonly epoch: string;
  readonly sequence: string;
  readonly snapshot: string;
}

/** Whose namespaces a store may open: a node's, those that nobody owns, or any, only to read. */
export type Opener = { readonly node: string | null } | 'inspector';

const enum Retry {
  DelayMs = 50,
  ForMs = 4000,
}

const STATE: string = 'history, epoch, sequence, snapshot';
const IS_OURS: string = 'namespace = $1 AND history = $2';

/** A lock is never waited for, as its holder may hang on a standby. */
const LOCKED: string =
  'name = (SELECT name FROM pinlist_namespaces WHERE name = $1 FOR UPDATE NOWAIT)';
const FENCE: string = `${LOCKED} AND history = $2 AND epoch = $3`;

/** It can be repeated: a second try finds its own sequence, and commits behind the first. */
const APPEND: string = `
  WITH fenced AS (
    UPDATE pinlist_namespaces SET sequence = $5 WHERE ${FENCE} AND sequence IN ($4, $5) RETURNING name
  ), added AS (
    INSERT INTO pinlist_journal SELECT name, $2, $5, $6, $7 FROM fenced ON CONFLICT DO NOTHING
  )
  SELECT name FROM fenced`;

/** A part counts for nothing yet, so it takes no lock. The epoch only stops a deposed store early. */
const ADD_PART: string = `
  WITH owned AS (
    SELECT name FROM pinlist_namespaces WHERE name = $1 AND history = $2 AND epoch = $3
  ), added AS (
    INSERT INTO pinlist_overflow SELECT name, $2, $4, $5, $6, $7 FROM owned ON CONFLICT DO NOTHING
  )
  SELECT name FROM owned`;

/** One namespace's rows. An append is one commit, fenced by the epoch that this store took. */
export class PostgresStore implements Store {
  private state: State | undefined;
  private snapshotBytes: number = 0;
  private journalBytes: number = 0;
  private snapshotCount: number = 0;

  constructor(
    private readonly database: Database,
    private readonly name: string,
    private readonly opener: Opener,
  ) {}

  get storedBytes(): number {
    return this.snapshotBytes + this.journalBytes;
  }

  readSnapshot(): Bytes {
    return {
      name: `the snapshot of ${this.name} in pinlist_snapshots`,
      chunks: this.acquireAndRead(),
    };
  }

  async replay(after: number, through: number, apply: (patch: Buffer) => void): Promise<Replayed> {
    const { database, opener } = this;
    const reader: JournalReader = new JournalReader(database, this.key, after, apply);
    await reader.read(opener === 'inspector' ? await formatOf(database) : FORMAT);
    this.journalBytes += reader.bytes;
    const { sequence } = reader;
    if (sequence >= Math.max(through, Number((this.state as State).sequence))) return { sequence };
    throw new DamageError(
      `the journal of ${this.name} in pinlist_journal`,
      0,
      `record ${sequence + 1} is missing`,
    );
  }

  /** Taking the epoch was a commit, so all that was read is as safe as the database makes it. */
  resume(): Promise<void> {
    return Promise.resolve();
  }

  /** Rejects with `OUTCOME_UNKNOWN` unless the records are sure to be stored, or sure not to be. */
  async append(first: number, patches: readonly Buffer[]): Promise<void> {
    const last: number = first + patches.length - 1;
    const rows: Generator<Buffer, void> = encodeRows(first, patches);
    const data: Buffer = rows.next().value as Buffer;
    let bytes: number = data.length;
    let overflow: string | null = null;
    let part: number = 0;
    try {
      for (const more of rows) {
        overflow ??= randomUUID();
        await this.insist(ADD_PART, [last, overflow, part++, more], false);
        bytes += more.length;
      }
      await this.insist(APPEND, [first - 1, last, data, overflow], true);
    } catch (error: unknown) {
      const isInDoubt: boolean = (error as Partial<PinlistError>).reason === 'OUTCOME_UNKNOWN';
      if (overflow !== null && !isInDoubt) await this.deleteParts(last, overflow);
      throw error;
    }
    this.journalBytes += bytes;
  }

  /** An append has committed when it returns. */
  sync(): Promise<void> {
    return Promise.resolve();
  }

  /** The namespace's row always says where its journal ends. */
  seal(): Promise<void> {
    return Promise.resolve();
  }

  async replaceSnapshot(snapshot: AsyncIterable<Buffer>, after: number): Promise<void> {
    const { database, name, journalBytes } = this;
    const { history, epoch } = this.state as State;
    const id: string = snapshotId(Number(epoch), ++this.snapshotCount);
    const bytes: number = await insertSnapshot(database, [name, history, id], snapshot);
    // This waits for the lock, which is this store's own append. If it arrives after its timeout,
    // a later snapshot may have deleted its rows.
    const published: unknown[] = await database.query(
      'UPDATE pinlist_namespaces SET snapshot = $4 WHERE name = $1 AND history = $2 AND epoch = $3 AND snapshot < $4 RETURNING name',
      [...this.fence, id],
    );
    if (published.length === 0) throw this.deposed();
    this.snapshotBytes = bytes;
    this.journalBytes -= journalBytes;
    await deleteRows(database, 'pinlist_snapshots', `${IS_OURS} AND snapshot < $3`, [
      ...this.key,
      id,
    ]);
    for (const table of ['pinlist_journal', 'pinlist_overflow']) {
      await deleteRows(database, table, `${IS_OURS} AND sequence <= $3`, [...this.key, after]);
    }
  }

  /** An append that is still in doubt is fenced out by the next store's epoch. */
  close(): Promise<void> {
    return Promise.resolve();
  }

  private get key(): JournalKey {
    return [this.name, (this.state as State).history];
  }

  private get fence(): unknown[] {
    const { history, epoch } = this.state as State;
    return [this.name, history, epoch];
  }

  private async *acquireAndRead(): AsyncGenerator<Buffer, void> {
    const { database, name, opener } = this;
    const rows: State[] = await (opener === 'inspector'
      ? database.query<State>(`SELECT ${STATE} FROM pinlist_namespaces WHERE name = $1`, [name])
      : database.query<State>(
          `UPDATE pinlist_namespaces SET epoch = epoch + 1 WHERE ${LOCKED} AND owner IS NOT DISTINCT FROM $2 RETURNING ${STATE}`,
          [name, opener.node],
        ));
    if (rows.length === 0) throw this.deposed();
    [this.state] = rows;
    const key: SnapshotKey = [name, this.state.history, this.state.snapshot];
    for await (const chunk of selectSnapshot(database, key)) {
      this.snapshotBytes += chunk.length;
      yield chunk;
    }
  }

  /** Repeats a fenced statement until it has committed. Only one that `decides` can leave doubt. */
  private async insist(statement: string, values: unknown[], decides: boolean): Promise<void> {
    let isInDoubt: boolean = false;
    for (const giveUpAtMs: number = performance.now() + Retry.ForMs; ; await sleep(Retry.DelayMs)) {
      try {
        if ((await this.database.query(statement, [...this.fence, ...values])).length > 0) return;
        break;
      } catch (thrown: unknown) {
        const error: QueryError = thrown as QueryError;
        isInDoubt ||= decides && error.mayHaveCommitted;
        if (performance.now() > giveUpAtMs) throw isInDoubt ? outcomeUnknown(error.message) : error;
      }
    }
    throw isInDoubt ? outcomeUnknown('another node took over during the commit') : this.deposed();
  }

  /** Parts that this fails to delete go with the journal's rows, after a later snapshot. */
  private async deleteParts(sequence: number, overflow: string): Promise<void> {
    await deleteRows(
      this.database,
      'pinlist_overflow',
      `${IS_OURS} AND sequence = $3 AND overflow = $4`,
      [...this.key, sequence, overflow],
    ).catch(() => undefined);
  }

  private deposed(): Error {
    return noOwner(this.name, 'this node no longer owns it');
  }
}
