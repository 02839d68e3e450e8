import type { Request } from '../clients/connection';
import { PinlistConnection } from '../clients/pinlist-connection';
import { Contest, fillList, moveOp, pinlistRequests, PUSH } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  MILLION,
  type Rate,
  textOf,
  times,
  versus,
} from '../measure';
import { type Pinlist, scratchFolder, startPinlist } from '../processes';

const SNAPSHOTS: number = 3;

export async function syncedPush(): Promise<Figure[]> {
  const contest: Contest = await Contest.start(
    ['--data-dir', scratchFolder()],
    ['--appendonly', 'yes', '--appendfsync', 'always'],
  );
  const samples: Rate[][] = await alternate([
    contest.pinlistRate(MILLION, () => PUSH),
    contest.redisRate(MILLION, () => ['RPUSH', 'q', textOf(0)]),
  ]);
  return [versus('push, synced', 'ops/s', 'Valkey, appendfsync always', samples)];
}

/** From when to when, by `performance.now()`. */
type Span = [startMs: number, endMs: number];

function longestWithin(requests: Span[], [startMs, endMs]: Span): number {
  return requests
    .filter(([sentMs, answeredMs]) => answeredMs >= startMs && sentMs <= endMs)
    .reduce((most, [sentMs, answeredMs]) => Math.max(most, answeredMs - sentMs), 0);
}

/** Random moves on every connection, as fast as they are answered, until the snapshots are done. */
export async function snapshots(): Promise<Figure[]> {
  const server: Pinlist = await startPinlist(['--data-dir', scratchFolder()]);
  const connections: PinlistConnection[] = times(CONNECTIONS, () => new PinlistConnection(server));
  const handles: BigUint64Array = await fillList(connections[0], 'l', 5 * MILLION);
  const moves: Request[] = pinlistRequests(2 * MILLION, () => moveOp(handles));
  const usualBytes: number = server.process.memoryBytes();
  const windows: Span[] = [];
  server.process.onLine = (line) => {
    const { msg, seconds } = JSON.parse(line) as { msg: string; seconds: number };
    const nowMs: number = performance.now();
    if (msg === 'wrote a snapshot') windows.push([nowMs - seconds * 1000, nowMs]);
  };
  const requests: Span[] = [];
  let next: number = 0;
  await Promise.all(
    connections.map(async (connection) => {
      while (windows.length < SNAPSHOTS) {
        const sentMs: number = performance.now();
        await connection.send(moves[next++ % moves.length]);
        requests.push([sentMs, performance.now()]);
      }
    }),
  );
  const between: Span[] = windows
    .slice(1)
    .map(([startMs], index) => [windows[index][1] + 100, startMs - 100]);
  return [
    versus(
      'longest request during a snapshot of 5M elements, under full load',
      'ms',
      'between snapshots',
      [
        windows.map((window) => longestWithin(requests, window)),
        between.map((window) => longestWithin(requests, window)),
      ],
    ),
    versus('peak resident memory with those snapshots', 'MB', 'before the load', [
      [server.process.memoryBytes('VmHWM') / MILLION],
      [usualBytes / MILLION],
    ]),
  ];
}

export async function recovery(): Promise<Figure[]> {
  const flags: string[] = ['--data-dir', scratchFolder()];
  let server: Pinlist = await startPinlist(flags);
  await fillList(new PinlistConnection(server), 'l', 10 * MILLION);
  const [ours] = await alternate([
    async () => {
      await server.process.stop('SIGKILL');
      const startedAtMs: number = performance.now();
      server = await startPinlist(flags);
      return (performance.now() - startedAtMs) / 1000;
    },
  ]);
  return [{ work: 'from a start after kill -9 until ready, 10M elements', unit: 's', ours }];
}
