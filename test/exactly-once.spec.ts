import { setTimeout as sleep } from 'node:timers/promises';
import { SEED } from '../libs/arena/src/testing/fixtures';
import { Random } from '../libs/arena/src/testing/random';
import { type Api, overGrpc, overHttp, grpcClient, valuesOf } from './support/api';
import { scratch, startServer, until } from './support/server';

const JOBS = 300;

test('with dropped answers, dead workers and server kills, each job is acknowledged once', async () => {
  const random = new Random(SEED);
  const flags = ['--data-dir', scratch()];
  let server = await startServer(flags);
  let channel = grpcClient(server);
  let keys = 0;
  const faults = { dropped: 0, died: 0, late: 0 };
  const acknowledged: string[] = [];

  /** Repeats a call under one key until an answer arrives and is not dropped. */
  async function surely(call: (api: Api) => Promise<any>) {
    const headers = { 'idempotency-key': `key-${keys++}` };
    for (; ; await sleep(10)) {
      try {
        const answer = await call(
          random.oneIn(2) ? overHttp(server, headers) : overGrpc(server, headers, channel),
        );
        if (!random.oneIn(5)) return answer;
        faults.dropped++;
      } catch (error: any) {
        if (error.reason !== undefined && error.code !== 'UNAVAILABLE') {
          return { refused: error.reason };
        }
      }
    }
  }

  async function produce(first: number) {
    for (let job = first; job < JOBS; job += 3) {
      const list = random.pick(['high', 'low']);
      await surely((api) => api.insert({ list, values: [`${job}`] }));
    }
  }

  /** A lease runs out only when the test says so, and never because the machine is slow. */
  const endLease = (handle: string, leaseMs: number) =>
    surely((api) => api.renew({ handle, leaseMs }));

  async function work() {
    while (acknowledged.length < JOBS) {
      const pop = {
        list: 'high',
        orLists: ['low'],
        into: 'working',
        count: 2,
        leaseMs: 600_000,
        waitMs: 100,
      };
      const { elements } = await surely((api) => api.pop(pop));
      for (const [index, { handle, version, value }] of elements.entries()) {
        if (random.oneIn(10)) {
          faults.died++;
          for (const job of elements.slice(index)) await endLease(job.handle, 50);
          break;
        }
        if (random.oneIn(20)) await endLease(handle, 0);
        const ops = [
          { remove: { list: 'working', elements: [{ handle, ifVersion: version }] } },
          { insert: { list: 'done', values: [value] } },
        ];
        const { refused } = await surely((api) => api.batch({ ops, atomic: true }));
        expect([undefined, 'VERSION_MISMATCH', 'ELEMENT_NOT_FOUND']).toContain(refused);
        if (refused === undefined) acknowledged.push(value);
        else faults.late++;
      }
    }
  }

  async function kill() {
    for (const share of [0.2, 0.6]) {
      await until(() => acknowledged.length > JOBS * share);
      await server.stop('SIGKILL');
      server = await startServer(flags);
      channel = grpcClient(server);
    }
  }

  await Promise.all([kill(), ...[0, 1, 2].map(produce), ...Array.from({ length: 6 }, work)]);
  const all = Array.from({ length: JOBS }, (_, job) => `${job}`).sort();
  expect(acknowledged.sort()).toEqual(all);
  const api = overHttp(server);
  expect((await valuesOf(api, 'done')).sort()).toEqual(all);
  for (const list of ['high', 'low', 'working']) expect(await valuesOf(api, list)).toEqual([]);
  expect(Object.values(faults)).not.toContain(0);
});
