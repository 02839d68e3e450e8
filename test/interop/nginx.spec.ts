import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  type Api,
  openPipeline,
  overGrpc,
  overHttp,
  overPipeline,
  refuses,
  valuesIn,
} from '../support/api';
import { freePort } from '../support/postgres';
import { startProxy } from '../support/proxy';
import {
  launch,
  ROOT,
  run,
  scratch,
  type Server,
  startServer,
  until,
  waitersAre,
} from '../support/server';
import { watchersAre, WATCHES } from '../support/watch';

const LINES = /^```nginx\n([^]*?)^```/m.exec(
  readFileSync(join(ROOT, 'docs/deploy.md'), 'utf8'),
)![1];
const NGINX = '/usr/sbin/nginx';
const MIB = 1024 * 1024;

const hostOf = (url: string) => new URL(url).host;

/** The server as it is reached through an nginx with the lines of the docs. */
async function behindNginx(server: Server): Promise<Server> {
  const folder = scratch();
  const [http, grpc] = [`127.0.0.1:${await freePort()}`, `127.0.0.1:${await freePort()}`];
  const addresses: Record<string, string> = {
    '127.0.0.1:7470': hostOf(server.http),
    '127.0.0.1:7471': server.grpc,
    8080: http,
    8081: grpc,
  };
  const lines = LINES.replace(/127\.0\.0\.1:747[01]|808[01]/g, (found) => addresses[found]);
  const paths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path ${kind};`,
  );
  writeFileSync(
    join(folder, 'nginx.conf'),
    `daemon off; master_process off; pid nginx.pid; error_log error.log; events {}
    http { access_log off; ${paths.join(' ')}\n${lines} }`,
  );
  const flags = ['-p', folder, '-c', 'nginx.conf'];
  expect(await run(NGINX, [...flags, '-t', '-q'])).toMatchObject({ code: 0, stderr: '' });
  launch(NGINX, flags);
  const front = { ...server, http: `http://${http}/pinlist`, grpc };
  await until(() => fetch(`${front.http}/readyz`).catch(() => undefined));
  return front;
}

let server: Server;
let front: Server;
beforeAll(async () => (front = await behindNginx((server = await startServer()))));

describe.each(Object.entries({ HTTP: overHttp, gRPC: overGrpc }))('%s', (name, over) => {
  test('names and refusals pass unchanged', async () => {
    const list = `${name}/a%2Fb ?é`;
    await over(front).insert({ list, values: ['a'] });
    expect(valuesIn(await over(server).range({ list }))).toEqual(['a']);
    await refuses(over(front).getList({ list: 'none' }), 'LIST_NOT_FOUND');
  });

  test('nginx keeps one connection for many calls', async () => {
    const [http, grpc] = await Promise.all([hostOf(server.http), server.grpc].map(startProxy));
    const api = over(
      await behindNginx({ ...server, http: `http://${http.address}`, grpc: grpc.address }),
    );
    const connections = new Set();
    http.passes = grpc.passes = (_isAnswer, _chunk, client) => Boolean(connections.add(client));
    for (let count = 0; count < 20; count++) await api.insert({ list: 'kept', values: ['a'] });
    expect(connections.size).toBe(1);
  });

  test('a request that is too large gets the refusal of pinlist, every time', async () => {
    const api = over(front);
    const values = Array(6).fill('x'.repeat(MIB));
    for (let count = 0; count < 10; count++) {
      await refuses(api.insert({ list: name, values }), 'TOO_LARGE', '4 MiB');
    }
    expect((await api.insert({ list: name, values: values.slice(3) })).length).toBe(3);
  });

  test('a Watch gets each message at once, and ends when its caller goes', async () => {
    const list = `${name} watched`;
    const messages = WATCHES[name as keyof typeof WATCHES](front, { lists: [list] });
    expect((await messages.next()).value).toMatchObject({ reset: true });
    await over(front).insert({ list, values: ['a'] });
    expect(valuesIn((await messages.next()).value.changes[0])).toEqual(['a']);
    await messages.return();
    await watchersAre(server, 0);
  });

  test('a waiting Pop gets its job, and one whose caller has gone takes none', async () => {
    const api = over(front);
    const leaving = new AbortController();
    api.pop({ list: 'jobs', waitMs: 600_000 }, leaving.signal).catch(() => undefined);
    await waitersAre(server, 1);
    leaving.abort();
    await waitersAre(server, 0);
    const waiting = api.pop({ list: 'jobs', waitMs: 600_000 });
    await waitersAre(server, 1);
    await api.insert({ list: 'jobs', values: ['job'] });
    expect(valuesIn(await waiting)).toEqual(['job']);
  });
});

test('a Pipeline carries more than any one request may', async () => {
  const pipeline = overPipeline(front);
  const insert = () => pipeline.insert({ list: 'piped', values: ['x'.repeat(MIB)] });
  expect((await Promise.all(Array.from({ length: 20 }, insert)))[19].length).toBe(20);
});

test('through a restart under load, the writes that ran are those that were acknowledged', async () => {
  const flags = ['--data-dir', scratch()];
  const first = await startServer(flags);
  const proxied = await behindNginx(first);
  const [http, grpc] = [overHttp(proxied), overGrpc(proxied)];
  let pipeline: Api | undefined;
  const reopen = () =>
    overPipeline(
      proxied,
      {},
      openPipeline(proxied).on('status', () => (pipeline = undefined)),
    );
  const inserts: Record<string, Api['insert']> = {
    http: http.insert,
    grpc: grpc.insert,
    pipeline: (request) => (pipeline ??= reopen()).insert(request),
  };
  const acknowledged: Record<string, number> = { http: 0, grpc: 0, pipeline: 0 };
  let isDone = false;
  async function write(list: string) {
    while (!isDone) {
      const tryInsert = () => inserts[list]({ list, values: ['a'] }).catch(() => isDone);
      if ((await until(tryInsert)) !== true) acknowledged[list]++;
    }
  }
  const eachWrites = (more: number) => {
    const before = { ...acknowledged };
    return until(() =>
      Object.keys(before).every((list) => acknowledged[list] > before[list] + more),
    );
  };
  const writers = ['pipeline', ...Array(10).fill(['http', 'grpc']).flat()].map(write);
  try {
    await eachWrites(50);
    expect(await first.stop()).toBe(0);
    const ports = [
      '--http-port',
      new URL(first.http).port,
      '--grpc-port',
      first.grpc.split(':')[1],
    ];
    await startServer([...flags, ...ports]);
    await eachWrites(50);
  } finally {
    isDone = true;
    await Promise.all(writers);
  }
  for (const list of Object.keys(inserts)) {
    expect([list, (await http.getList({ list })).length]).toEqual([list, acknowledged[list]]);
  }
});
