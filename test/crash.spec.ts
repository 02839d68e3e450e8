import { setTimeout as sleep } from 'node:timers/promises';
import { SEED } from '../libs/arena/src/testing/fixtures';
import { Random } from '../libs/arena/src/testing/random';
import { type Api, overHttp, overPipeline } from './support/api';
import {
  ANY_PORTS,
  end,
  launch,
  MAIN,
  pinlist,
  scratch,
  startServer,
  until,
  whenLogged,
} from './support/server';

const ROUNDS = Number(process.env.PINLIST_CRASH_ROUNDS ?? 2);
const KEPT = 50;
const BALLAST = 'x'.repeat(40_000);

/** Each batch appends the next number to two lists and trims them, so any half of one shows. */
class Writer {
  acknowledged = -1;
  private readonly handles = new Map<string, string>();

  constructor(private readonly name: string) {}

  async write(api: Api) {
    const { name } = this;
    for (let next = this.acknowledged + 1; ; next++) {
      const trims = next < KEPT ? [] : [{ pop: { list: name } }, { pop: { list: `${name}'` } }];
      const { results } = await api.batch({
        ops: [
          { insert: { list: name, values: [`${next}`] } },
          { put: { table: 'ballast', key: name, value: BALLAST, omitValues: true } },
          ...trims,
          { insert: { list: `${name}'`, values: [`${next}`] } },
        ],
      });
      this.acknowledged = next;
      this.handles.set(`${next}`, results[0].insert.handles[0]).delete(`${next - KEPT}`);
    }
  }

  async check(api: Api) {
    const { results } = await api.batch({
      ops: [this.name, `${this.name}'`].map((list) => ({ range: { list } })),
    });
    const [first, second] = results.map(({ range }: any) => range?.elements ?? []);
    const last = Number(first.at(-1)?.value ?? -1);
    expect([this.acknowledged, this.acknowledged + 1]).toContain(last);
    const length = Math.min(KEPT, last + 1);
    const expected = Array.from({ length }, (_, index) => `${last - length + 1 + index}`);
    for (const elements of [first, second]) {
      expect(elements.map(({ value }: any) => value)).toEqual(expected);
    }
    for (const { value, handle } of first) expect(this.handles.get(value) ?? handle).toBe(handle);
    this.acknowledged = last;
  }
}

test(
  'kill -9 under writers, snapshots and recovery loses nothing acknowledged',
  async () => {
    const random = new Random(SEED);
    const dataDir = scratch();
    const flags = ['--data-dir', dataDir, '--snapshot-threshold', '256KiB'];
    const writers = ['a', 'b', 'c', 'd'].map((name) => new Writer(name));
    for (let round = 0; round <= ROUNDS; round++) {
      if (round % 2 === 1) {
        const child = launch(process.execPath, [MAIN, 'serve', ...ANY_PORTS, ...flags]);
        await whenLogged(child, 'listening');
        await sleep(random.below(30));
        await end(child, 'SIGKILL');
      }
      const server = await startServer(flags);
      const api = overHttp(server);
      if (round === 0) await api.insert({ list: 'bulk', values: Array(50).fill(BALLAST) });
      for (const writer of writers) await writer.check(api);
      const writing = Promise.allSettled(
        writers.map((writer, index) => writer.write(index === 0 ? api : overPipeline(server))),
      );
      // From here on, a snapshot is under way much of the time.
      await until(() => server.logs.some(({ msg }) => msg === 'wrote a snapshot'));
      await sleep(random.below(300));
      await server.stop('SIGKILL');
      await writing;
    }
    expect(await pinlist(['verify', '--data-dir', dataDir])).toMatchObject({ code: 0 });
  },
  300_000 + ROUNDS * 10_000,
);
