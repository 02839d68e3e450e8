import { type Api, overHttp, valuesOf } from '../support/api';
import { scratch, startServer, until } from '../support/server';
import { fakeWallClock } from './postgres/wall-clock';

const HOUR_MS = 3_600_000;

/** Sets a lease and an expiry, both so many hours ahead. Returns a function that reads what is left. */
async function deadlinesIn(api: Api, hours: number) {
  const ms = hours * HOUR_MS;
  const { handles } = await api.insert({ list: 'l', values: ['job'], ttlMs: ms });
  await api.pop({ list: 'l', into: 'w', leaseMs: ms });
  return async (now: Api) => {
    const { dueInMs, expiresInMs } = await now.getElement({ element: { handle: handles[0] } });
    return [dueInMs, expiresInMs].map((left) => Math.round(left / HOUR_MS));
  };
}

describe.each([24, -24])('a step of the clock by %d hours', (step) => {
  async function start() {
    const { env, setOffset } = fakeWallClock();
    const flags = ['--data-dir', scratch()];
    const server = await startServer(flags, { env });
    const restart = async () => {
      await server.stop('SIGKILL');
      return overHttp(await startServer(flags, { env }));
    };
    return { api: overHttp(server), restart, setHours: (hours: number) => setOffset(hours * 3600) };
  }

  test('moves no deadline of a running server, nor one that was set after it', async () => {
    const { api, restart, setHours } = await start();
    const before = await deadlinesIn(api, 2);
    setHours(step);
    expect(await before(api)).toEqual([2, 2]);
    await api.insert({ list: 'soon', values: ['a'], delayMs: 50 });
    await until(async () => (await valuesOf(api, 'soon')).length === 1);
    const after = await deadlinesIn(api, 3);
    const restarted = await restart();
    expect([await before(restarted), await after(restarted)]).toEqual([
      [2, 2],
      [3, 3],
    ]);
  });

  test('counts if it comes before a restart', async () => {
    const { api, restart, setHours } = await start();
    const left = await deadlinesIn(api, 30);
    setHours(step);
    expect(await left(await restart())).toEqual([30 - step, 30 - step]);
  });
});
