import { randomUUID } from 'node:crypto';
import { noOwner, outcomeUnknown, requireNamespaceName } from '@pinlist/protocol';
import { ExistsError, StorageError } from '../errors';
import { FORMAT } from '../format/frames';
import type { Storage, Store } from '../storage';
import { Database, QueryError } from './database';
import { deleteRows } from './delete-rows';
import { type Leased, LeaseWatch } from './lease-watch';
import { evictDead } from './node-rows';
import { type Opener, PostgresStore } from './postgres-store';
import { ensureSchema, formatOf } from './schema';
import { deleteSnapshot, insertSnapshot, snapshotId, type SnapshotKey } from './snapshot-rows';
import { type Patience, upgrade } from './upgrade';

const CONNECTIONS: number = 8;
const TIMEOUT_MS: number = 10_000;

const SWEEP_MS: number = 10 * 60_000;
/** A snapshot without a namespace is given up once it has not grown for this long. */
const ABANDONED_MS: number = 60 * 60_000;

const CREATE: string = `INSERT INTO pinlist_namespaces AS old VALUES ($1, $2, NULL, 0, 0, $3, ${FORMAT})
  ON CONFLICT (name) DO`;

/** An owner that still has its lease would go on answering reads from the old data. */
const REPLACE: string = `UPDATE SET history = $2, owner = NULL, epoch = old.epoch + 1, sequence = 0,
  snapshot = $3, format = ${FORMAT} WHERE NOT EXISTS (SELECT FROM pinlist_nodes WHERE id = old.owner)`;

/**
 * By its owner, as another would go on answering reads, and by its epoch, so that a statement that
 * arrives late cannot remove what has been opened since.
 */
const REMOVE: string = `DELETE FROM pinlist_namespaces
  WHERE name = $1 AND history = $2 AND epoch = $3 AND owner IS NOT DISTINCT FROM $4 RETURNING name`;

interface Incarnation {
  readonly history: string;
  readonly epoch: string;
}

/** The tables that all nodes of a cluster share. */
export class PostgresStorage implements Storage {
  private readonly orphans: LeaseWatch = new LeaseWatch();
  private readonly sweeping: NodeJS.Timeout = setInterval(
    () => void this.sweep().catch(() => undefined),
    SWEEP_MS,
  ).unref();

  private constructor(
    private readonly database: Database,
    private readonly opener: () => Opener,
  ) {}

  /**
   * Sets the database up if need be, unless it is only to be inspected. A node has `patience`, and
   * waits here until the tables are upgraded. For others that is left to their first change.
   */
  static async connect(
    url: string,
    opener: () => Opener,
    patience?: Patience,
  ): Promise<PostgresStorage> {
    const database: Database = new Database(url, {
      connections: CONNECTIONS,
      timeoutMs: TIMEOUT_MS,
    });
    try {
      await (opener() === 'inspector' ? formatOf(database) : ensureSchema(database));
      if (patience !== undefined) await upgrade(database, patience);
      return new PostgresStorage(database, opener);
    } catch (error: unknown) {
      await database.close();
      throw error;
    }
  }

  async names(): Promise<string[]> {
    const rows: { name: string }[] = await this.database.query(
      'SELECT name FROM pinlist_namespaces',
    );
    return rows.map(({ name }) => name).sort();
  }

  async create(name: string, snapshot: AsyncIterable<Buffer>, replace: boolean): Promise<void> {
    const { database } = this;
    requireNamespaceName(name);
    await this.prepareToWrite();
    const key: SnapshotKey = [name, randomUUID(), snapshotId(0, 0)];
    await insertSnapshot(database, key, snapshot);
    if (replace) await evictDead(database);
    const replaced: Incarnation[] = replace ? await this.find(name) : [];
    const made: unknown[] = await database
      .query(`${CREATE} ${replace ? REPLACE : 'NOTHING'} RETURNING name`, [...key])
      .catch(rethrowDoubt);
    if (made.length === 0) {
      await deleteSnapshot(database, key);
      if (!replace) throw new ExistsError(name);
      throw new StorageError(
        `a running node owns namespace ${name}; stop the cluster to replace it`,
      );
    }
    for (const { history } of replaced) await this.purge(name, history);
  }

  /** Rejects with `OUTCOME_UNKNOWN` unless the namespace is sure to be gone, or sure to stay. */
  async remove(name: string): Promise<void> {
    const node: string | null = await this.prepareToWrite();
    for (const { history, epoch } of await this.find(name)) {
      const removed: unknown[] = await this.database
        .query(REMOVE, [name, history, epoch, node])
        .catch(rethrowDoubt);
      if (removed.length === 0) throw noOwner(name, 'this node no longer owns it');
      // It is gone either way, and a sweep finds the rows that stay.
      await this.purge(name, history).catch(() => undefined);
    }
  }

  open(name: string): Store {
    return new PostgresStore(this.database, name, this.opener());
  }

  close(): Promise<void> {
    clearInterval(this.sweeping);
    return this.database.close();
  }

  /** Removes the rows that a crash left without a namespace. */
  async sweep(): Promise<void> {
    if (this.opener() === 'inspector') return;
    const found: (Leased & { namespace: string })[] = await this.database.query(`
      SELECT namespace, history AS id, count(*) AS renewal, ${ABANDONED_MS} AS "leaseMs"
      FROM pinlist_snapshots WHERE history NOT IN (SELECT history FROM pinlist_namespaces)
      GROUP BY namespace, history`);
    for (const { namespace, id } of this.orphans.observe(found)) await this.purge(namespace, id);
  }

  /** Returns the node on whose behalf it writes. */
  private async prepareToWrite(): Promise<string | null> {
    const opener: Opener = this.opener();
    if (opener === 'inspector') throw new StorageError('the database is open only to be read');
    await upgrade(this.database);
    return opener.node;
  }

  private find(name: string): Promise<Incarnation[]> {
    return this.database.query('SELECT history, epoch FROM pinlist_namespaces WHERE name = $1', [
      name,
    ]);
  }

  private async purge(name: string, history: string): Promise<void> {
    // The snapshot goes last, as it is what a sweep goes by.
    for (const table of ['pinlist_journal', 'pinlist_overflow', 'pinlist_snapshots']) {
      await deleteRows(this.database, table, 'namespace = $1 AND history = $2', [name, history]);
    }
  }
}

function rethrowDoubt(error: unknown): never {
  throw error instanceof QueryError && error.mayHaveCommitted
    ? outcomeUnknown(error.message)
    : error;
}
