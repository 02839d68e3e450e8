import { cpSync, readdirSync, statSync, truncateSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { type Api, overHttp, refuses, valuesOf } from '../support/api';
import { Postgres } from '../support/postgres';
import { preloading } from '../support/preload';
import {
  buildRelease,
  RELEASED_CLIENT,
  RELEASED_MAIN,
  startReleasedServer,
} from '../support/released-build';
import { metric, pinlist, run, scratch, type Server, startServer, until } from '../support/server';

const HOUR_MS = 3_600_000;
const LARGE_POP = { ops: [{ pop: { list: 'large', count: 3 } }], idempotencyKey: '1:large' };
const SMALL_INSERT = {
  ops: [{ insert: { list: 'once', values: ['a'] } }],
  idempotencyKey: 'small',
};

beforeAll(buildRelease);

/** Has the release store leases, cursors and idempotency keys. */
async function populate(api: Api) {
  const claim = { into: 'working', count: 3, leaseMs: HOUR_MS };
  const claimed = [];
  for (const [list, end] of [
    ['front', 'front'],
    ['back', 'back'],
    ['deleted', 'front'],
  ]) {
    await api.insert({ list, values: 'abcd'.split('') });
    claimed.push((await api.pop({ ...claim, list, end })).elements[0]);
  }
  await api.deleteList({ list: 'deleted' });
  for (const list of ['cleared', 'spliced']) {
    await api.insert({ list, values: 'abc'.split('') });
    await api.pop({ ...claim, list, into: `${list} out` });
  }
  await api.clear({ list: 'cleared out' });
  await api.splice({ list: 'elsewhere', from: 'spliced out' });
  await api.insert({
    list: 'large',
    values: 'xyz'.split('').map((letter) => letter.repeat(900_000)),
  });
  const open = async (idleSeconds: number) =>
    (await api.openCursor({ list: 'elsewhere', at: { index: 1 }, idleSeconds })).cursor;
  return {
    claimed,
    answers: [await api.batch(LARGE_POP), await api.batch(SMALL_INSERT)],
    cursors: { brief: await open(3600), lasting: await open(86_400) },
  };
}

async function expectWhole(
  flags: string[],
  { claimed, answers, cursors }: Awaited<ReturnType<typeof populate>>,
) {
  const server = await startServer(flags);
  const api = overHttp(server);
  for (const { handle, version } of claimed) {
    const { element, dueInMs } = await api.getElement({ element: { handle } });
    expect([element.version, Math.round(dueInMs / HOUR_MS)]).toEqual([version, 1]);
  }
  const again = [await api.batch(LARGE_POP), await api.batch(SMALL_INSERT)];
  expect(JSON.stringify(again) === JSON.stringify(answers)).toBe(true);
  expect(await metric(server, 'pinlist_cursors')).toBe(2);
  await server.stop();

  const env = preloading(`const now = Date.now; Date.now = () => now() + ${2 * HOUR_MS}`);
  const laterServer = await startServer(flags, { env });
  const later = overHttp(laterServer);
  const lists = ['working', 'front', 'back', 'deleted', 'cleared', 'spliced', 'elsewhere'];
  const spellings = await Promise.all(
    lists.map(async (list) => (await valuesOf(later, list)).join('')),
  );
  expect(spellings).toEqual(['', 'abcd', 'bcda', 'abc', '', '', 'abc']);
  await refuses(later.readCursor({ cursor: cursors.brief }), 'CURSOR_NOT_FOUND');
  expect((await later.readCursor({ cursor: cursors.lasting })).elements[0].value).toBe('b');
  expect(await metric(laterServer, 'pinlist_idempotency_bytes')).toBe(0);
  await laterServer.stop();
  expect(await pinlist(['verify', ...flags])).toMatchObject({ code: 0, stderr: '' });
}

describe("the release's leases, cursors and idempotency keys", () => {
  const [original, backup] = [scratch(), join(scratch(), 'backup')];
  let stored: Awaited<ReturnType<typeof populate>>;
  const copyOf = (dataDir: string) => {
    const copy = scratch();
    cpSync(dataDir, copy, { recursive: true });
    return copy;
  };

  beforeAll(async () => {
    const old = await startReleasedServer(['--data-dir', original]);
    stored = await populate(overHttp(old));
    await run(process.execPath, [RELEASED_MAIN, 'backup', backup, '--address', old.grpc]);
    await old.stop('SIGKILL');
  });

  test('go on from files', () => expectWhole(['--data-dir', copyOf(original)], stored));

  test('go on from a backup', async () => {
    const flags = ['--data-dir', scratch()];
    expect((await pinlist(['restore', backup, ...flags])).code).toBe(0);
    await expectWhole(flags, stored);
  });

  test('go on from PostgreSQL', async () => {
    const flags = ['--database-url', (await Postgres.create()).url()];
    const old = await startReleasedServer(flags);
    const inDatabase = await populate(overHttp(old));
    await old.stop();
    await expectWhole(flags, inDatabase);
  });

  test('go on after a kill that left half of the conversion in the journal', async () => {
    const dataDir = copyOf(original);
    const folder = join(dataDir, 'namespaces/default');
    const journals = () =>
      readdirSync(folder)
        .filter((name) => name.startsWith('journal'))
        .sort();
    const sizes = new Map(journals().map((name) => [name, statSync(join(folder, name)).size]));
    const server = await startServer(['--data-dir', dataDir]);
    await overHttp(server).getList({ list: 'working' });
    await server.stop('SIGKILL');
    const newest = journals().at(-1)!;
    const [before, { size }] = [sizes.get(newest) ?? 0, statSync(join(folder, newest))];
    expect(size - before).toBeGreaterThan(2_700_000);
    truncateSync(join(folder, newest), before + 1_000_000);
    await expectWhole(['--data-dir', dataDir], stored);
  });
});

describe("the released client's worker", () => {
  let server: Server;
  beforeAll(async () => (server = await startServer()));

  test.each([
    [0, 4, []],
    [2, 2, ['bad']],
  ])('with maxAttempts %d runs a failing job %d times', async (maxAttempts, runs, dead) => {
    const { Client } = createRequire(__filename)(RELEASED_CLIENT);
    const [api, client, list] = [
      overHttp(server),
      new Client({ address: server.grpc }),
      `l${maxAttempts}`,
    ];
    await api.updateList({ list, maxAttempts });
    await api.createList({ list: `${list}:dead` });
    await client.list(list).insertAll(['bad', 'good']);
    const ran: string[] = [];
    const stop = new AbortController();
    const handler = ({ value }: any) => {
      ran.push(value);
      if (value === 'bad' && ran.filter((each) => each === 'bad').length < 4) throw new Error('no');
    };
    const options = {
      leaseMs: HOUR_MS,
      retryDelayMs: 1,
      signal: stop.signal,
      onError: () => undefined,
    };
    const working = client.list(list).work(handler, options);
    await until(async () => {
      const { lists } = await api.listLists({ prefix: list });
      return lists.every(({ name, length }: any) => length === 0 || name.endsWith(':dead'));
    });
    stop.abort();
    await working;
    await client.close();
    expect([ran.sort(), await valuesOf(api, `${list}:dead`)]).toEqual([
      [...Array(runs).fill('bad'), 'good'],
      dead,
    ]);
  });
});
