import { DatabaseError, Pool, type PoolClient, type QueryResultRow } from 'pg';
import { messageOf, StorageError } from '../errors';

/** A statement that did not answer with a result. */
export class QueryError extends StorageError {
  constructor(
    cause: unknown,
    /** False only if the statement is sure not to have committed. */
    readonly mayHaveCommitted: boolean,
  ) {
    const causes: unknown[] = cause instanceof AggregateError ? cause.errors : [cause];
    super(`the database failed: ${messageOf(causes[0])}`);
  }
}

export interface DatabaseOptions {
  readonly connections: number;
  /** Timed by the client. A cancel could end the wait for a standby, and pass for success. */
  readonly timeoutMs: number;
}

const CONNECT_MS: number = 2000;

/** Runs single statements, each its own transaction, with no state on any connection. */
export class Database {
  private readonly pool: Pool;

  constructor(url: string, { connections, timeoutMs }: DatabaseOptions) {
    if (!/^postgres(ql)?:\/\//.test(url)) {
      throw new StorageError('the database URL must start with postgres://');
    }
    this.pool = new Pool({
      connectionString: url,
      max: connections,
      connectionTimeoutMillis: Math.max(CONNECT_MS, timeoutMs),
      query_timeout: timeoutMs,
      keepAlive: true,
      fallback_application_name: 'pinlist',
    });
    // A broken connection fails its statement, or is dropped while idle.
    this.pool
      .on('error', () => undefined)
      .on('connect', (client) => client.on('error', () => undefined));
  }

  async query<Row extends QueryResultRow>(text: string, values?: unknown[]): Promise<Row[]> {
    let client: PoolClient | undefined;
    try {
      client = await this.pool.connect();
      const { rows } = await client.query<Row>(text, values);
      client.release();
      return rows;
    } catch (error: unknown) {
      // Dropped in any case, as it may lead to a server that is no longer the primary.
      client?.release(true);
      throw new QueryError(error, client !== undefined && !isRolledBack(error));
    }
  }

  close(): Promise<void> {
    return this.pool.end();
  }
}

/** By the class of its SQLSTATE: a wrong state, a conflict, a lack of resources, or a taken lock. */
function isRolledBack(error: unknown): boolean {
  return error instanceof DatabaseError && /^(25|40001|40P01|42|53|55)/.test(error.code ?? '');
}
