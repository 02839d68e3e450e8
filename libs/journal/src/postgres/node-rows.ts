import { setTimeout as sleep } from 'node:timers/promises';
import type { Database } from './database';
import { type Leased, LeaseWatch } from './lease-watch';

export interface NodeRow extends Leased {
  readonly address: string;
}

/** The SQL for a node's renewal and the length of its lease, which differs between formats. */
export interface LeaseColumns {
  readonly renewal: string;
  readonly leaseMs: string;
}

const COLUMNS: LeaseColumns = { renewal: 'renewal', leaseMs: 'lease_ms' };
const POLL_MS: number = 100;

export function selectNodes({ renewal, leaseMs }: LeaseColumns = COLUMNS): string {
  return `SELECT id, address, ${renewal} AS renewal, (${leaseMs})::float8 AS "leaseMs" FROM pinlist_nodes`;
}

/** Deletes the rows of those nodes that have not renewed since. Returns how many. */
export async function evict(
  database: Database,
  nodes: readonly Leased[],
  { renewal }: LeaseColumns = COLUMNS,
): Promise<number> {
  if (nodes.length === 0) return 0;
  const evicted: unknown[] = await database.query(
    `DELETE FROM pinlist_nodes WHERE id IN (
      SELECT id FROM pinlist_nodes
      WHERE (id, ${renewal}) IN (SELECT * FROM unnest($1::text[], $2::text[])) FOR UPDATE SKIP LOCKED
    ) RETURNING id`,
    [nodes.map((node) => node.id), nodes.map((node) => node.renewal)],
  );
  return evicted.length;
}

/**
 * For a process that is no node. Watches the nodes until each has renewed, or was evicted because
 * it has not. Returns those that live.
 */
export async function evictDead(
  database: Database,
  columns: LeaseColumns = COLUMNS,
  watching: (nodes: readonly NodeRow[]) => void = () => undefined,
): Promise<NodeRow[]> {
  const watch: LeaseWatch = new LeaseWatch();
  let first: Set<string> | undefined;
  const markOf = ({ id, renewal }: NodeRow): string => `${id} ${renewal}`;
  for (; ; await sleep(POLL_MS)) {
    const nodes: NodeRow[] = await database.query(`${selectNodes(columns)} ORDER BY address`);
    const marks: Set<string> = (first ??= new Set(nodes.map(markOf)));
    const silent: NodeRow[] = nodes.filter((node) => marks.has(markOf(node)));
    if (silent.length === 0) return nodes;
    watching(nodes);
    await evict(database, watch.observe(silent), columns);
  }
}
