import { randomUUID } from 'node:crypto';
import type { Database } from '@pinlist/journal';

/** The holder trusts this much of its lease, in case its clock is slower than another node's. */
const TRUSTED_SHARE: number = 0.8;

/**
 * A node's row, which is its lease on all that it owns. Others take its namespaces only once they
 * have deleted that row, which they do only once they have seen it stand still for the whole lease.
 * A renewal that finds the row therefore proves that nobody has. Each renewal writes a random mark:
 * a count could show the same number twice, after a promotion.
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

  /** For how long renewals have worked without a gap, by the steady clock alone. */
  get heldForMs(): number {
    const nowMs: number = performance.now();
    return nowMs < this.trustedUntilMs[0] ? nowMs - this.heldSinceMs : 0;
  }

  /** The node must serve nothing. A try that fails may leave a row, which is then evicted. */
  async join(address: string): Promise<void> {
    const id: string = randomUUID();
    await this.extend(
      'INSERT INTO pinlist_nodes (id, address, lease_ms, renewal) VALUES ($1, $2, $3, $4) RETURNING id',
      [id, address, Math.ceil(this.durationMs), randomUUID()],
    );
    this.id = id;
  }

  /** False if the lease is lost for good. */
  renew(): Promise<boolean> {
    return this.extend(
      `UPDATE pinlist_nodes SET renewal = $2
      WHERE id = (SELECT id FROM pinlist_nodes WHERE id = $1 FOR UPDATE NOWAIT) RETURNING id`,
      [this.id, randomUUID()],
    );
  }

  /** The node must serve nothing. */
  async leave(): Promise<void> {
    this.trustedUntilMs = [0, 0];
    await this.database.query('DELETE FROM pinlist_nodes WHERE id = $1', [this.id]);
  }

  /** Counts from before the statement, which is before any other node can see its mark. */
  private async extend(statement: string, values: unknown[]): Promise<boolean> {
    const trustedMs: number = this.durationMs * TRUSTED_SHARE;
    const untilMs: [number, number] = [performance.now() + trustedMs, Date.now() + trustedMs];
    const isFound: boolean = (await this.database.query(statement, values)).length > 0;
    if (this.heldForMs === 0) this.heldSinceMs = performance.now();
    this.trustedUntilMs = isFound ? untilMs : [0, 0];
    return isFound;
  }
}
