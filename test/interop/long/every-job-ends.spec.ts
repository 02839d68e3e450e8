import { setTimeout as sleep } from 'node:timers/promises';
import { SEED } from '../../../libs/arena/src/testing/fixtures';
import { Random } from '../../../libs/arena/src/testing/random';
import { type Api, overHttp, valuesOf } from '../../support/api';
import { scratch, startServer, until } from '../../support/server';

const JOBS = 150;
const MAX_ATTEMPTS = 3;
const LONG_MS = 3_600_000;
const FATES = ['easy', 'easy', 'flaky', 'poison', 'stale', 'optional'] as const;

/** It also ends the loops of a test that has failed. */
let isOver = false;
afterAll(() => (isOver = true));

test('with poison jobs, delays, caps, dead workers and kills, each job ends as its rules say', async () => {
  const random = new Random(SEED);
  const flags = ['--data-dir', scratch()];
  let server = await startServer(flags);
  let keys = 0;
  const jobs = Array.from(
    { length: JOBS },
    (_, index) => `${FATES[index % FATES.length]} ${index}`,
  );
  const named = (...fates: string[]) =>
    jobs.filter((job) => fates.includes(job.split(' ')[0])).sort();
  const claims = new Map<string, number[]>();
  const seen = { produced: 0, refused: 0, dropped: 0 };

  /** Repeats a call under one key until it is answered, and not as full. Some answers get lost. */
  async function surely(call: (api: Api) => Promise<any>) {
    for (const headers = { 'idempotency-key': `key-${keys++}` }; ; await sleep(10)) {
      try {
        const answer = await call(overHttp(server, headers));
        if (!random.oneIn(8)) return answer;
      } catch (error: any) {
        if (error.reason === 'LIST_FULL') seen.refused++;
        else if (isOver || (error.reason !== undefined && error.code !== 'UNAVAILABLE')) {
          throw error;
        }
      }
    }
  }

  async function produce(first: number) {
    for (const job of jobs.filter((_, index) => index % 3 === first)) {
      const insert = job.startsWith('optional')
        ? { list: 'optional' }
        : job.startsWith('stale')
          ? { list: 'jobs', ttlMs: 5, delayMs: LONG_MS }
          : { list: 'jobs', delayMs: random.pick([0, 0, 20]) };
      const { dropped = 0 } = await surely((api) => api.insert({ ...insert, values: [job] }));
      seen.dropped += Number(dropped);
      seen.produced++;
    }
  }

  /** A lease runs out only when the test says so, and never because the machine is slow. */
  async function work() {
    while (!isOver) {
      const pop = {
        list: 'jobs',
        orLists: ['optional'],
        into: 'working',
        leaseMs: LONG_MS,
        waitMs: 50,
      };
      const { elements } = await surely((api) => api.pop(pop));
      for (const { handle, version: ifVersion, value, attempts } of elements) {
        claims.set(value, [...(claims.get(value) ?? []), attempts]);
        const fails =
          value.startsWith('poison') || (value.startsWith('flaky') && attempts < MAX_ATTEMPTS);
        const ops = fails
          ? [
              random.pick<object>([
                { renew: { handle, ifVersion, leaseMs: random.pick([0, 10]) } },
                { requeue: { handle, ifVersion, delayMs: random.pick([0, 10]) } },
              ]),
            ]
          : [
              { remove: { list: 'working', elements: [{ handle, ifVersion }] } },
              { insert: { list: 'done', values: [value] } },
            ];
        await surely((api) => api.batch({ ops, atomic: true }));
      }
    }
  }

  async function supervise() {
    await until(() => seen.refused > 0 && seen.dropped > 0);
    await surely((api) => api.updateList({ list: 'optional', paused: false }));
    for (const share of [0.3, 0.7]) {
      await until(() => seen.produced > JOBS * share);
      await server.stop('SIGKILL');
      server = await startServer(flags);
    }
    const open = ['jobs', 'jobs:delayed', 'optional', 'working'];
    await until(() => seen.produced === JOBS);
    await until(async () => {
      const { lists } = await overHttp(server).listLists();
      return lists.every(({ name, length }: any) => length === 0 || !open.includes(name));
    });
    isOver = true;
  }

  await overHttp(server).batch({
    atomic: true,
    ops: [
      { updateList: { list: 'jobs', maxLength: 12, maxAttempts: MAX_ATTEMPTS } },
      { updateList: { list: 'optional', maxLength: 2, overflow: 'dropFront', paused: true } },
      { updateList: { list: 'working', maxLength: 3 } },
    ],
  });
  // The workers start once a producer has met the cap.
  const working = until(() => seen.refused > 0).then(() =>
    Promise.all(Array.from({ length: 5 }, work)),
  );
  await Promise.all([supervise(), working, ...[0, 1, 2].map(produce)]);

  const api = overHttp(server);
  const optional = named('optional').filter((job) => claims.has(job));
  expect((await valuesOf(api, 'done')).sort()).toEqual(
    [...named('easy', 'flaky'), ...optional].sort(),
  );
  expect((await valuesOf(api, 'jobs:dead')).sort()).toEqual(named('poison'));
  expect(optional.length + seen.dropped).toBe(named('optional').length);
  for (const job of named('flaky', 'poison')) {
    expect([job, claims.get(job)]).toEqual([job, [1, 2, 3]]);
  }
  expect(named('stale').filter((job) => claims.has(job))).toEqual([]);
});
