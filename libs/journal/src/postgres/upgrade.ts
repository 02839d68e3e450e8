import { setTimeout as sleep } from 'node:timers/promises';
import { StorageError } from '../errors';
import { FORMAT } from '../format/frames';
import { type Database, QueryError } from './database';
import { evictDead, type LeaseColumns, type NodeRow } from './node-rows';
import { formatOf } from './schema';

/** How a node waits for its turn. */
export interface Patience {
  /** Its own lease, which the nodes of format 1 are taken to have too. */
  readonly leaseMs: number;
  /** Is told each new reason. */
  waiting(reason: string): void;
}

/** The default of `--node-lease` in format 1. */
const USUAL_LEASE_MS: number = 3000;
const RETRY_MS: number = 200;
/** A lock that was not granted in time, or a deadlock. */
const BLOCKED: readonly string[] = ['55P03', '40P01'];

/**
 * A node of format 1 checks the format only when it starts, so each of its writes must fail here.
 * Without `expires_at` it cannot join, renew, evict or read who owns what. The new epochs fence its
 * journals, and it leaves `format` out of a new namespace or snapshot.
 */
const TO_FORMAT_2: string = `DO $$ BEGIN
  SET LOCAL lock_timeout = '1s';
  LOCK pinlist_schema, pinlist_nodes, pinlist_namespaces, pinlist_journal, pinlist_snapshots;
  IF EXISTS (SELECT FROM pinlist_nodes) OR (SELECT format FROM pinlist_schema) <> 1 THEN RETURN; END IF;
  ALTER TABLE pinlist_nodes DROP expires_at, ADD lease_ms bigint NOT NULL, ADD renewal text NOT NULL;
  ALTER TABLE pinlist_namespaces ADD format integer NOT NULL DEFAULT 1;
  ALTER TABLE pinlist_namespaces ALTER format DROP DEFAULT;
  ALTER TABLE pinlist_snapshots ADD format integer NOT NULL DEFAULT 1;
  ALTER TABLE pinlist_snapshots ALTER format DROP DEFAULT;
  ALTER TABLE pinlist_journal ADD overflow text;
  CREATE TABLE pinlist_overflow (
    namespace text, history text, sequence bigint, overflow text, part integer, data bytea NOT NULL,
    PRIMARY KEY (namespace, history, sequence, overflow, part));
  ALTER TABLE pinlist_overflow ALTER data SET STORAGE EXTERNAL;
  UPDATE pinlist_namespaces SET owner = NULL, epoch = epoch + 1;
  UPDATE pinlist_schema SET format = 2;
END $$`;

/**
 * Brings the tables to this format, whole or not at all, once no node of format 1 is left. Without
 * `patience` it rejects where it would have to wait for a living one.
 */
export async function upgrade(database: Database, patience?: Patience): Promise<void> {
  let lastReason: string | undefined;
  const tell = (reason: string): void => {
    if (reason !== lastReason) patience?.waiting(reason);
    lastReason = reason;
  };
  const columns: LeaseColumns = leasesOfFormat1(patience?.leaseMs ?? USUAL_LEASE_MS);
  while ((await formatOf(database)) !== FORMAT) {
    const reason: string | undefined = await tryUpgrade(database, columns, tell);
    if (reason === undefined) continue;
    if (patience === undefined) throw new StorageError(reason);
    tell(reason);
    await sleep(RETRY_MS);
  }
}

/** Returns what stands in the way, if that is known. */
async function tryUpgrade(
  database: Database,
  columns: LeaseColumns,
  tell: (reason: string) => void,
): Promise<string | undefined> {
  try {
    const living: NodeRow[] = await evictDead(database, columns, (nodes) => tell(inUseBy(nodes)));
    if (living.length > 0) return inUseBy(living);
    await database.query(TO_FORMAT_2);
  } catch (error: unknown) {
    if (error instanceof QueryError && BLOCKED.includes(error.sqlState)) {
      return 'a long transaction, such as pg_dump, keeps the tables from being upgraded';
    }
    // Another node may have changed the tables under the statement.
    if ((await formatOf(database)) !== FORMAT) throw error;
  }
  return undefined;
}

/**
 * Such a row does not say how long its lease is, and a renewal leaves `expires_at` as it was after
 * the clock has gone back. But every renewal writes a new version of the row.
 */
function leasesOfFormat1(leastMs: number): LeaseColumns {
  return {
    renewal: 'xmin::text',
    leaseMs: `greatest(${leastMs}, extract(epoch FROM expires_at - now()) * 1000)`,
  };
}

function inUseBy(nodes: readonly NodeRow[]): string {
  const addresses: string = nodes.map(({ address }) => address).join(', ');
  return `nodes of an older pinlist use the database (${addresses}); stop them all, so that it can be upgraded to format ${FORMAT}`;
}
