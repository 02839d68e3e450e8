import { randomUUID } from 'node:crypto';
import type { Database } from '@pinlist/journal';

/** The holder trusts this much of its lease, in case its clock is slower than the database's. */
const TRUSTED_SHARE: number = 0.8;
const EXPIRY: string = `now() + $2 * interval '1 millisecond'`;

/**
 * A node's row, which is its lease on all that it owns. Others take its namespaces only once they
 * have deleted that row, which they can only once it has expired. A renewal that finds the row
 * therefore proves that nobody has.
 */
export class Lease {
  /** New each time that the node joins. */
  id: string = randomUUID();
  /** On both clocks: the steady one stops while a machine sleeps, and the other can be set back. */
  private trustedUntilMs: readonly [steady: number, wall: number] = [0, 0];
  private heldSinceMs: number = 0;

  constructor(
    private readonly database: Database,
    readonly durationMs: number,
  ) {}

  get isHeld(): boolean {
    return performance.now() < this.trustedUntilMs[0] && Date.now() < this.trustedUntilMs[1];
  }

  /** The node must serve nothing. A try that fails may leave a row, which then expires. */
  async join(address: string): Promise<void> {
    const id: string = randomUUID();
    await this.extend(`INSERT INTO pinlist_nodes VALUES ($1, $3, ${EXPIRY}) RETURNING id`, [
      id,
      this.durationMs,
      address,
    ]);
    this.id = id;
  }

  /** False if the lease is lost for good. */
  renew(): Promise<boolean> {
    return this.extend(
      `UPDATE pinlist_nodes SET expires_at = greatest(expires_at, ${EXPIRY})
      WHERE id = (SELECT id FROM pinlist_nodes WHERE id = $1 FOR UPDATE NOWAIT) RETURNING id`,
      [this.id, this.durationMs],
    );
  }

  /** Returns how many nodes it removed. After an outage of the database, all get time to renew first. */
  async evictExpired(): Promise<number> {
    if (!this.isHeld || performance.now() - this.heldSinceMs < this.durationMs / 2) return 0;
    const evicted: unknown[] = await this.database.query(`
      DELETE FROM pinlist_nodes
      WHERE id IN (SELECT id FROM pinlist_nodes WHERE expires_at < now() FOR UPDATE SKIP LOCKED) RETURNING id`);
    return evicted.length;
  }

  /** The node must serve nothing. */
  async leave(): Promise<void> {
    this.trustedUntilMs = [0, 0];
    await this.database.query('DELETE FROM pinlist_nodes WHERE id = $1', [this.id]);
  }

  /** Counts from before the statement, which is before the database read its own clock. */
  private async extend(statement: string, values: unknown[]): Promise<boolean> {
    const trustedMs: number = this.durationMs * TRUSTED_SHARE;
    const untilMs: [number, number] = [performance.now() + trustedMs, Date.now() + trustedMs];
    const isFound: boolean = (await this.database.query(statement, values)).length > 0;
    if (!this.isHeld) this.heldSinceMs = performance.now();
    this.trustedUntilMs = isFound ? untilMs : [0, 0];
    return isFound;
  }
}
