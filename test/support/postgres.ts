import { chownSync, existsSync, readdirSync } from 'node:fs';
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

async function freePort() {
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

  constructor() {
    const { uid, gid } = account();
    if (uid !== undefined) chownSync(this.folder, uid, gid);
  }

  static async create() {
    const postgres = new Postgres();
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
      spawn(program('postgres'), flags, { ...account(), cwd: '/', stdio: 'ignore' }),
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

  /** Returns the name of a new, empty database. */
  async newDatabase() {
    const name = `test${this.databases++}`;
    await this.query(`CREATE DATABASE ${name}`);
    return name;
  }
}
