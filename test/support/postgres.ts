import { chownSync, existsSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { Client } from 'pg';
import { adopt, end, scratch, until } from './server';

const HOME = '/usr/lib/postgresql';

function program(name: string) {
  if (!existsSync(HOME)) throw new Error("these tests need Debian's postgresql");
  return join(HOME, `${Math.max(...readdirSync(HOME).map(Number))}`, 'bin', name);
}

/** PostgreSQL refuses to run as root. */
function account() {
  const id = (flag: string) => Number(execFileSync('id', [flag, 'postgres']));
  return process.getuid?.() === 0 ? { uid: id('-u'), gid: id('-g') } : {};
}

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

/** A PostgreSQL of the test's own, on loopback. */
export class Postgres {
  readonly folder = scratch();
  port = 0;
  private child: ReturnType<typeof spawn> | undefined;
  private databases = 0;

  constructor(private readonly env: Record<string, string> = {}) {
    const { uid, gid } = account();
    if (uid !== undefined) chownSync(this.folder, uid, gid);
  }

  static async create(env?: Record<string, string>) {
    const postgres = new Postgres(env);
    postgres.tool('initdb', '-D', postgres.folder, '-U', 'postgres', '-A', 'trust', '--no-sync');
    await postgres.start();
    return postgres;
  }

  get address() {
    return `127.0.0.1:${this.port}`;
  }

  url(database = 'postgres', address = this.address) {
    return `postgres://postgres@${address}/${database}`;
  }

  tool(name: string, ...args: string[]) {
    return execFileSync(program(name), args, { ...account(), cwd: '/', maxBuffer: 2 ** 28 });
  }

  async start() {
    this.port ||= await freePort();
    const flags = ['-D', this.folder, '-p', `${this.port}`, '-h', '127.0.0.1', '-k', ''];
    this.child = adopt(
      spawn(program('postgres'), flags, {
        ...account(),
        cwd: '/',
        stdio: 'ignore',
        env: { ...process.env, ...this.env },
      }),
      'SIGQUIT',
    );
    await until(() => this.query('SELECT 1').catch(() => undefined));
  }

  /** As in a crash: with no checkpoint and no farewell. */
  async crash() {
    await end(this.child!, 'SIGQUIT');
  }

  async query(text: string, url = this.url()) {
    const client = new Client(url).on('error', () => undefined);
    await client.connect();
    return (await client.query(text).finally(() => client.end())).rows;
  }

  /** Starts a PgBouncer in transaction mode before it, and returns that one's address. */
  async startPooler() {
    const port = await freePort();
    const file = join(this.folder, 'pgbouncer.ini');
    writeFileSync(
      file,
      `[databases]
* = host=127.0.0.1 port=${this.port} user=postgres
[pgbouncer]
listen_addr = 127.0.0.1
listen_port = ${port}
unix_socket_dir =
auth_type = any
pool_mode = transaction
`,
    );
    adopt(spawn('/usr/sbin/pgbouncer', [file], { ...account(), cwd: '/', stdio: 'ignore' }));
    const address = `127.0.0.1:${port}`;
    await until(() => this.query('SELECT 1', this.url('postgres', address)).catch(() => undefined));
    return address;
  }

  /** Changes a setting of the whole server, and waits until new connections have it. */
  async set(name: string, value: string) {
    await this.query(`ALTER SYSTEM SET ${name} = '${value}'`);
    await this.query('SELECT pg_reload_conf()');
    await until(async () => (await this.query(`SHOW ${name}`))[0][name] === value);
  }

  /** Returns the name of a new, empty database. */
  async newDatabase() {
    const name = `test${this.databases++}`;
    await this.query(`CREATE DATABASE ${name}`);
    return name;
  }
}
