import { setTimeout as sleep } from 'node:timers/promises';
import { noOwner, outcomeUnknown } from '@pinlist/protocol';
import { DamageError } from '../errors';
import type { Bytes } from '../format/archive';
import { encodeHead, type Frame, frameAt, Head, Kind } from '../format/frames';
import type { Replayed, Store } from '../storage';
import type { Database, QueryError } from './database';
import {
  early,
  insertSnapshot,
  selectSnapshot,
  snapshotId,
  type SnapshotKey,
} from './snapshot-rows';

/** A namespace's row. The driver gives a bigint as a string. */
interface State {
  readonly history: string;
  readonly epoch: string;
  readonly sequence: string;
  readonly snapshot: string;
}

interface JournalRow {
  /** Of its last record. */
  readonly sequence: string;
  readonly data: Buffer;
}

/** Whose namespaces a store may open: a node's, those that nobody owns, or any, only to read. */
export type Opener = { readonly node: string | null } | 'inspector';

const enum Retry {
  DelayMs = 50,
  ForMs = 4000,
}

/** Rows have bounds of their own, so no salt is needed to tell a frame from a value. */
const SALT: number = 0;
const PAGE_BYTES: number = 2 * 1024 * 1024;
const STATE: string = 'history, epoch, sequence, snapshot';

/** A lock is never waited for: its holder may hang on a standby, and each try would add a backend. */
const LOCKED: string =
  'name = (SELECT name FROM pinlist_namespaces WHERE name = $1 FOR UPDATE NOWAIT)';
const FENCE: string = `${LOCKED} AND history = $2 AND epoch = $3`;

/** It can be repeated: a second try finds its own sequence, and commits behind the first. */
const APPEND: string = `
  WITH fenced AS (
    UPDATE pinlist_namespaces SET sequence = $5 WHERE ${FENCE} AND sequence IN ($4, $5) RETURNING name
  ), added AS (
    INSERT INTO pinlist_journal SELECT name, $2, $5, $6 FROM fenced ON CONFLICT DO NOTHING
  )
  SELECT name FROM fenced`;

const JOURNAL_PAGE: string = `
  SELECT sequence, data FROM (
    SELECT *, sum(length(data)) OVER (ORDER BY sequence) - length(data) AS before FROM (
      SELECT sequence, data FROM pinlist_journal
      WHERE namespace = $1 AND history = $2 AND sequence > $3 ORDER BY sequence LIMIT 1000
    ) AS next
  ) AS summed WHERE before < ${PAGE_BYTES} ORDER BY sequence`;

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
    const { history, sequence: last } = this.state as State;
    const select = (from: number | string): Promise<JournalRow[]> =>
      early(this.database.query(JOURNAL_PAGE, [this.name, history, from]));
    let sequence: number = after;
    for (
      let page: Promise<JournalRow[]> = select(after), rows: JournalRow[];
      (rows = await page).length > 0;
    ) {
      page = select(rows[rows.length - 1].sequence);
      for (const row of rows) sequence = this.applyRow(row, sequence, apply);
    }
    if (sequence >= Math.max(through, Number(last))) return { sequence };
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
    const data: Buffer = Buffer.concat(
      patches.flatMap((payload, index) => [
        encodeHead({ kind: Kind.Patch, sequence: first + index, mark: 0, payload }, SALT),
        payload,
      ]),
    );
    const values: unknown[] = [...this.fence, first - 1, first + patches.length - 1, data];
    let isInDoubt: boolean = false;
    for (const giveUpAtMs: number = performance.now() + Retry.ForMs; ; await sleep(Retry.DelayMs)) {
      try {
        if ((await this.database.query(APPEND, values)).length > 0) {
          return void (this.journalBytes += data.length);
        }
        break;
      } catch (thrown: unknown) {
        const error: QueryError = thrown as QueryError;
        isInDoubt ||= error.mayHaveCommitted;
        if (performance.now() > giveUpAtMs) throw isInDoubt ? outcomeUnknown(error.message) : error;
      }
    }
    throw isInDoubt ? outcomeUnknown('another node took over during the commit') : this.deposed();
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
    const older: string = 'WHERE namespace = $1 AND history = $2 AND';
    await database.query(`DELETE FROM pinlist_snapshots ${older} snapshot < $3`, [
      name,
      history,
      id,
    ]);
    await database.query(`DELETE FROM pinlist_journal ${older} sequence <= $3`, [
      name,
      history,
      after,
    ]);
  }

  /** An append that is still in doubt is fenced out by the next store's epoch. */
  close(): Promise<void> {
    return Promise.resolve();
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

  /** Applies the row's records after `reached`. Returns the last one's number. */
  private applyRow(
    { sequence: key, data }: JournalRow,
    reached: number,
    apply: (patch: Buffer) => void,
  ): number {
    let sequence: number = reached;
    for (let offset: number = 0; offset < data.length;) {
      const record: Frame | undefined = frameAt(data, offset, SALT);
      if (record === undefined || record.sequence > sequence + 1) {
        const cause: string =
          record === undefined ? 'a checksum is wrong' : `record ${sequence + 1} is missing`;
        throw new DamageError(`row ${key} of ${this.name} in pinlist_journal`, offset, cause);
      }
      if (record.sequence > sequence) apply(record.payload);
      sequence = Math.max(sequence, record.sequence);
      offset += Head.Bytes + record.payload.length;
    }
    this.journalBytes += data.length;
    return sequence;
  }

  private deposed(): Error {
    return noOwner(this.name, 'this node no longer owns it');
  }
}
