import { DatabaseError, type PoolClient, type QueryResultRow } from 'pg';
import { messageOf, StorageError } from '../errors';
import { hostsIn, type HostUrls } from './database-url';
import { Host } from './host';
import { cancel, transact } from './transaction';

/** A statement that did not answer with a result. */
export class QueryError extends StorageError {
  /** PostgreSQL's code for the statement's error, or empty. */
  readonly sqlState: string;

  constructor(
    cause: unknown,
    /** False only if the statement is sure not to have committed. */
    readonly mayHaveCommitted: boolean,
  ) {
    super(`the database failed: ${messageOf(cause)}`);
    this.sqlState = sqlStateOf(cause);
  }
}

export interface DatabaseOptions {
  readonly connections: number;
  readonly timeoutMs: number;
}

/** A wrong state, a conflict, a lack of resources, a taken lock, or a cancel before the commit. */
const ROLLED_BACK: RegExp = /^(25|40001|40P01|42|53|55|57014)/;
/** No answer, a broken connection, a server that only reads, or one that shuts down. */
const HOST_FAILED: RegExp = /^($|08|25006|57P)/;

/** Runs single statements on the primary, each its own transaction, with no state on any connection. */
export class Database {
  private readonly hosts: readonly Host[];
  /** The index of the host that is tried first. It stays until that host fails. */
  private preferred: number = 0;

  constructor(
    url: string,
    private readonly options: DatabaseOptions,
  ) {
    const hosts: HostUrls[] = hostsIn(url);
    const hasAlternatives: boolean = hosts.length > 1;
    this.hosts = hosts.map((urls) => new Host(urls, { ...options, hasAlternatives }));
  }

  async query<Row extends QueryResultRow>(text: string, values?: unknown[]): Promise<Row[]> {
    const [client, index] = await this.connect();
    let timer: NodeJS.Timeout | undefined;
    let cancelled: Promise<void> | undefined;
    try {
      const rows: Row[] = await new Promise((resolve, reject) => {
        transact<Row>(client, text, values).then(resolve, reject);
        timer = setTimeout(() => {
          cancelled = cancel(client);
          reject(new Error(`no answer within ${this.options.timeoutMs} ms`));
        }, this.options.timeoutMs);
      });
      client.release();
      return rows;
    } catch (error: unknown) {
      const state: string = sqlStateOf(error);
      if (HOST_FAILED.test(state) && this.preferred === index) {
        this.preferred = (index + 1) % this.hosts.length;
      }
      // A pooler passes a cancel on only while the connection is open.
      void Promise.resolve(cancelled).then(() => discard(client));
      throw new QueryError(error, !ROLLED_BACK.test(state));
    } finally {
      clearTimeout(timer);
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.hosts.map((host) => host.close()));
  }

  private async connect(): Promise<[PoolClient, index: number]> {
    const { hosts, preferred } = this;
    const causes: string[] = [];
    for (let step: number = 0; step < hosts.length; step++) {
      const index: number = (preferred + step) % hosts.length;
      try {
        const client: PoolClient = await hosts[index].connect();
        if (step > 0) this.preferred = index;
        return [client, index];
      } catch (error: unknown) {
        causes[index] = messageOf(error);
      }
    }
    throw new QueryError(new Error(causes.join('; ')), false);
  }
}

/** After any failure, as the connection may lead to a server that is no longer the primary. */
function discard(client: PoolClient): void {
  client.connection.stream.destroy();
  client.release(true);
}

function sqlStateOf(error: unknown): string {
  return error instanceof DatabaseError ? (error.code ?? '') : '';
}

/** For a query that is started before anyone waits for it, if anyone ever does. */
export function early<Result>(query: Promise<Result>): Promise<Result> {
  query.catch(() => undefined);
  return query;
}
