import { join } from 'node:path';
import type { Postgres } from '../../support/postgres';
import { startProxy } from '../../support/proxy';
import { launch, MAIN, type Server, until, whenReady } from '../../support/server';

export type Fence = 'append' | 'lease';

export interface TrioOptions {
  without?: Fence;
  /** The nodes' URLs name it too, before the primary. */
  standby?: Postgres;
}

export interface Member {
  server: Server;
  proxy: Awaited<ReturnType<typeof startProxy>>;
}

const portOf = (address = ':0') => address.slice(address.lastIndexOf(':') + 1);

/** Three nodes, each with its own way to the database. */
export class Trio {
  members: Member[] = [];

  private constructor(
    public postgres: Postgres,
    private readonly database: string,
    private readonly options: TrioOptions,
  ) {}

  static async start(postgres: Postgres, options: TrioOptions) {
    const trio = new Trio(postgres, await postgres.newDatabase(), options);
    trio.members = await Promise.all(
      Array.from({ length: 3 }, async () => {
        const proxy = await startProxy(postgres.address);
        return { proxy, server: await trio.serve(proxy.address) };
      }),
    );
    return trio;
  }

  /** On the ports that it had, where its clients look for it. */
  async revive(member: Member) {
    member.server = await this.serve(member.proxy.address, member.server);
  }

  /** The owner of `default` by the database's word, once there is one other than `former`. */
  async owner(former?: Member) {
    const find = async () => {
      const rows = await this.postgres.query(
        'SELECT address FROM pinlist_nodes JOIN pinlist_namespaces ON owner = id',
        this.postgres.url(this.database),
      );
      return this.members.find((each) => each !== former && each.server.grpc === rows[0]?.address);
    };
    return until(find);
  }

  retarget(postgres: Postgres) {
    this.postgres = postgres;
    for (const { proxy } of this.members) proxy.target = postgres.address;
  }

  async kill() {
    await Promise.all(this.members.map(({ server }) => server.stop('SIGKILL')));
  }

  private serve(through: string, before?: Server) {
    const { without, standby } = this.options;
    const hosts = standby ? `${standby.address},${through}` : through;
    const preload = without ? ['--import', join(__dirname, 'unfence.mjs')] : [];
    const flags = [
      ...['--http-port', portOf(before?.http), '--grpc-port', portOf(before?.grpc)],
      ...['--database-url', this.postgres.url(this.database, hosts), '--node-lease', '2s'],
    ];
    const env = without && { UNFENCE: without };
    return whenReady(launch(process.execPath, [...preload, MAIN, 'serve', ...flags], { env }));
  }
}
