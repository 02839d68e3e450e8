import { type Database, type LeaseWatch, type NodeRow, selectNodes } from '@pinlist/journal';

export interface Node extends NodeRow {
  /** What is left of its lease, as this node times it. Its namespaces stay its own until it is evicted. */
  readonly leftMs: number;
}

export interface Ownership {
  readonly name: string;
  readonly history: string;
  readonly epoch: number;
  /** Undefined if nobody owns it, or its owner is gone. */
  readonly owner: Node | undefined;
}

/** Who owned what, at one moment. */
export interface View {
  /** By id. */
  readonly nodes: readonly Node[];
  readonly namespaces: ReadonlyMap<string, Ownership>;
}

interface ViewRow {
  readonly nodes: NodeRow[] | null;
  readonly namespaces: (Omit<Ownership, 'owner'> & { owner: string | null })[] | null;
}

const VIEW: string = `SELECT
  (SELECT json_agg(node ORDER BY id) FROM (${selectNodes()}) AS node) AS nodes,
  (SELECT json_agg(namespace ORDER BY name) FROM (
    SELECT name, history, epoch, owner FROM pinlist_namespaces) AS namespace) AS namespaces`;

export async function readView(database: Database, watch: LeaseWatch): Promise<View> {
  const [row] = await database.query<ViewRow>(VIEW);
  const rows: NodeRow[] = row.nodes ?? [];
  watch.observe(rows);
  const nodes: Node[] = rows.map((node) => ({ ...node, leftMs: watch.leftMs(node.id) }));
  const entries: [string, Ownership][] = (row.namespaces ?? []).map((each) => [
    each.name,
    { ...each, owner: nodes.find(({ id }) => id === each.owner) },
  ]);
  return { nodes, namespaces: new Map(entries) };
}

export interface Transfer {
  readonly namespace: Ownership;
  readonly to: Node;
}

/**
 * Each takes effect only if the namespace's epoch is still the one that was seen. The caller must
 * know that nobody serves it under that epoch: its owner is gone, or is the caller and has stopped.
 */
export async function transfer(database: Database, transfers: readonly Transfer[]): Promise<void> {
  const wanted: object[] = transfers.map(({ namespace: { name, history, epoch }, to }) => ({
    name,
    history,
    epoch,
    owner: to.id,
  }));
  await database.query(
    `UPDATE pinlist_namespaces AS old SET owner = wanted.owner, epoch = old.epoch + 1
    FROM json_to_recordset($1) AS wanted (name text, history text, epoch bigint, owner text)
    WHERE (old.name, old.history, old.epoch) = (wanted.name, wanted.history, wanted.epoch)
    AND old.name IN (SELECT name FROM pinlist_namespaces WHERE name = ANY ($2) FOR UPDATE SKIP LOCKED)`,
    [JSON.stringify(wanted), transfers.map(({ namespace }) => namespace.name)],
  );
}
