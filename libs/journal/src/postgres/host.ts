import { Client, type ClientBase, type ClientConfig, Pool, type PoolClient } from 'pg';
import { messageOf } from '../errors';
import type { HostUrls } from './database-url';

export interface HostOptions {
  readonly connections: number;
  /** How long to wait for a connection that is in use. */
  readonly timeoutMs: number;
  /** Whether the URL names other hosts too. A standby, or a slow answer, is then passed over. */
  readonly hasAlternatives: boolean;
}

const CONNECT_MS: number = 2000;
const NO_TLS: string = 'The server does not support SSL connections';
const UNTRUSTED: RegExp = /SELF_SIGNED|^UNABLE_TO_(VERIFY|GET_ISSUER)|ALTNAME_INVALID/;

/** The connections to one PostgreSQL server. */
export class Host {
  private readonly pool: Pool;
  private readonly plainPool: Pool | undefined;
  private lacksTls: boolean = false;

  constructor({ host, url, plainUrl }: HostUrls, options: HostOptions) {
    this.pool = poolFor(host, url, options);
    this.plainPool = plainUrl === undefined ? undefined : poolFor(host, plainUrl, options);
  }

  async connect(): Promise<PoolClient> {
    const { pool, plainPool, lacksTls } = this;
    try {
      return await (lacksTls && plainPool !== undefined ? plainPool : pool).connect();
    } catch (error: unknown) {
      // Any other failure has the next try ask for TLS again.
      this.lacksTls = plainPool !== undefined && messageOf(error) === NO_TLS;
      if (this.lacksTls) return this.connect();
      throw explained(error);
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.pool.end(), this.plainPool?.end()]);
  }
}

function poolFor(
  host: string,
  url: string,
  { connections, timeoutMs, hasAlternatives }: HostOptions,
): Pool {
  const waitMs: number = Math.max(CONNECT_MS, timeoutMs);
  const config: ClientConfig = {
    connectionString: url,
    connectionTimeoutMillis: hasAlternatives ? CONNECT_MS : waitMs,
    keepAlive: true,
    pipeline: true,
    fallback_application_name: 'pinlist',
  };
  // A broken connection fails its statement, or is dropped while idle.
  return new Pool({
    max: connections,
    connectionTimeoutMillis: waitMs,
    // The pool would pass its own timeout on.
    Client: class extends Client {
      constructor() {
        super(config);
        this.on('error', () => undefined);
      }
    },
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- The pool does wait for it.
    onConnect: hasAlternatives ? (client) => requirePrimary(client, host) : undefined,
  }).on('error', () => undefined);
}

async function requirePrimary(client: ClientBase, host: string): Promise<void> {
  const query: { text: string; query_timeout: number } = {
    text: 'SHOW transaction_read_only',
    query_timeout: CONNECT_MS,
  };
  const { rows } = await client.query<{ transaction_read_only: string }>(query);
  if (rows[0].transaction_read_only === 'off') return;
  throw new Error(`${host} is not the primary`);
}

function explained(error: unknown): unknown {
  if (error instanceof AggregateError) return error.errors[0];
  if (!UNTRUSTED.test((error as NodeJS.ErrnoException).code ?? '')) return error;
  return new Error(
    `its certificate is not trusted (${messageOf(error)}); in the URL, give its authority as ` +
      'sslrootcert=FILE, or use sslmode=no-verify to encrypt without checking',
  );
}
