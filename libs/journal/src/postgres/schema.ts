import { StorageError } from '../errors';
import { requireKnownFormat } from '../format/frames';
import { type Database, QueryError } from './database';

/**
 * The tables of format 1. A new database starts with these too, and is then upgraded.
 *
 * A namespace's `history` is random, and new each time it is made or restored. Its `epoch` grows
 * with each change of owner and each load, and every write names the epoch that it expects.
 */
const TABLES: readonly string[] = [
  `pinlist_nodes (id text PRIMARY KEY, address text NOT NULL, expires_at timestamptz NOT NULL)`,
  `pinlist_namespaces (
    name text PRIMARY KEY, history text NOT NULL, owner text, epoch bigint NOT NULL,
    sequence bigint NOT NULL, snapshot text NOT NULL)`,
  `pinlist_journal (
    namespace text, history text, sequence bigint, data bytea NOT NULL,
    PRIMARY KEY (namespace, history, sequence))`,
  `pinlist_snapshots (
    namespace text, history text, snapshot text, chunk integer, data bytea NOT NULL,
    written_at timestamptz NOT NULL DEFAULT now(),
    PRIMARY KEY (namespace, history, snapshot, chunk))`,
  `pinlist_schema (one integer PRIMARY KEY, format integer NOT NULL)`,
];

/** Nodes that start together collide, even with IF NOT EXISTS. Each try gets one table further. */
const TRIES: number = 2 * TABLES.length;

/** Undefined if the database was never set up. Refuses a format that is newer than this one. */
async function findFormat(database: Database): Promise<number | undefined> {
  const [{ found }] = await database.query<{ found: boolean }>(
    `SELECT to_regclass('pinlist_schema') IS NOT NULL AS found`,
  );
  const rows: { format: number }[] = found
    ? await database.query('SELECT format FROM pinlist_schema')
    : [];
  for (const { format } of rows) requireKnownFormat('the database', format);
  return rows.at(0)?.format;
}

export async function ensureSchema(database: Database): Promise<void> {
  for (let left: number = TRIES; (await findFormat(database)) === undefined; left--) {
    try {
      await createSchema(database);
    } catch (error: unknown) {
      if (left === 0 || !(error instanceof QueryError)) throw error;
    }
  }
}

export async function formatOf(database: Database): Promise<number> {
  const format: number | undefined = await findFormat(database);
  if (format === undefined) throw new StorageError('the database has no tables of pinlist');
  return format;
}

async function createSchema(database: Database): Promise<void> {
  for (const table of TABLES) await database.query(`CREATE TABLE IF NOT EXISTS ${table}`);
  for (const table of ['pinlist_journal', 'pinlist_snapshots']) {
    // Compressing would take longer than the commit. An engine that lacks the setting needs none.
    await database
      .query(`ALTER TABLE ${table} ALTER data SET STORAGE EXTERNAL`)
      .catch(() => undefined);
  }
  await database.query('INSERT INTO pinlist_schema VALUES (1, 1) ON CONFLICT DO NOTHING');
}
