import { join } from 'node:path';
import { overHttp } from '../../support/api';
import type { Postgres } from '../../support/postgres';
import { pinlist, scratch, type Server, startServer, until } from '../../support/server';

/** A new database, and what a test does with it. */
export async function newCluster(postgres: Postgres) {
  const name = await postgres.newDatabase();
  const url = postgres.url(name);
  const sql = (text: string) => postgres.query(text, url);
  return {
    name,
    url,
    sql,
    flags: ['--database-url', url],
    /** Returns once that node has renewed its lease so many more times. */
    renewals: async ({ grpc }: Server, count: number) => {
      const versions = new Set<string>();
      await until(async () => {
        const rows = await sql(`SELECT xmin FROM pinlist_nodes WHERE address = '${grpc}'`);
        for (const { xmin } of rows) versions.add(xmin);
        return versions.size > count;
      }, 100_000);
    },
  };
}

/** The evictions that the nodes have made or suffered. */
export const evictionsIn = (...nodes: Server[]) =>
  nodes.flatMap(({ logs }) => logs.filter(({ event }) => ['evicted', 'lost'].includes(event)));

/** A backup whose `default` has these values in the list `l`. */
export async function backupOf(...values: string[]) {
  const [server, file] = [await startServer(), join(scratch(), 'backup')];
  await overHttp(server).insert({ list: 'l', values });
  await pinlist(['backup', file, '--address', server.grpc]);
  await server.stop();
  return file;
}
