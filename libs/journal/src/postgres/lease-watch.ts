/** Something that lives as long as it is renewed. */
export interface Leased {
  readonly id: string;
  /** Differs after each renewal. */
  readonly renewal: string;
  readonly leaseMs: number;
}

/**
 * Times leases by this process's steady clock alone. A lease counts from when its renewal was first
 * seen here, which is after its holder began to count.
 */
export class LeaseWatch {
  private seen: Map<string, { readonly renewal: string; readonly endsAtMs: number }> = new Map();

  /** Call with all leases, after they were read. Returns those that have stood still to their end. */
  observe<Row extends Leased>(rows: readonly Row[]): Row[] {
    const nowMs: number = performance.now();
    this.seen = new Map(
      rows.map(({ id, renewal, leaseMs }) => {
        const before: { renewal: string; endsAtMs: number } | undefined = this.seen.get(id);
        return [id, before?.renewal === renewal ? before : { renewal, endsAtMs: nowMs + leaseMs }];
      }),
    );
    return rows.filter(({ id }) => this.leftMs(id) === 0);
  }

  leftMs(id: string): number {
    return Math.max(0, Math.ceil((this.seen.get(id)?.endsAtMs ?? 0) - performance.now()));
  }
}
