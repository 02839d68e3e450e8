import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Client } from '@pinlist/client';
import { PinlistConnection } from '../clients/pinlist-connection';
import { fillList, fillPinlist, moveOp, pinlistRequests, VALUE } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  MILLION,
  type Rate,
  serverRateOf,
  times,
  versus,
} from '../measure';
import { onCleanup, type Pinlist, scratchFolder, startPinlist } from '../processes';

const CROWD: number = 1000;
const CONNECTS_AT_ONCE: number = 100;
const WRITES: number = 200;
const WRITE_EVERY_MS: number = 10;
const MOVES: number = 200_000;

/** A Watch of a list's last 100 elements, on a bare socket, so that a crowd costs this process little. */
async function watchOverHttp({ http }: Pinlist, list: string): Promise<Socket> {
  const [host, port] = http.split(':');
  const socket: Socket = connect(Number(port), host).setEncoding('latin1');
  onCleanup(() => void socket.destroy());
  socket.write(`GET /v1/watch?lists=${list}&reverse=true HTTP/1.1\r\nhost: ${http}\r\n\r\n`);
  const [head] = (await once(socket, 'data')) as [string];
  if (!head.startsWith('HTTP/1.1 200')) throw new Error(`pinlist refused a watch: ${head}`);
  return socket;
}

async function crowdOf(server: Pinlist, lists: string[]): Promise<Socket[]> {
  const sockets: Socket[] = [];
  for (let first: number = 0; first < lists.length; first += CONNECTS_AT_ONCE) {
    const some: string[] = lists.slice(first, first + CONNECTS_AT_ONCE);
    sockets.push(...(await Promise.all(some.map((list) => watchOverHttp(server, list)))));
  }
  return sockets;
}

/** Calls `saw` with a watcher's number and the list's length, whenever that watcher has news. */
type Follow = (server: Pinlist, saw: (watcher: number, length: number) => void) => Promise<void>;

function overHttp(watchers: number): Follow {
  return async (server, saw) => {
    const sockets: Socket[] = await crowdOf(
      server,
      times(watchers, () => 'l'),
    );
    sockets.forEach((socket, watcher) =>
      socket.on('data', (text: string) => {
        const match: RegExpExecArray | null = /.*"length":(\d+)\}/s.exec(text.slice(-64));
        if (match !== null) saw(watcher, Number(match[1]));
      }),
    );
  };
}

const overClient: Follow = async ({ grpc }, saw) => {
  const client: Client = new Client({ address: grpc });
  const views: AsyncGenerator<{ length: number }> = client.list('l').watch({ reverse: true });
  await views.next();
  onCleanup(() => client.close());
  const follow = async (): Promise<void> => {
    for await (const { length } of views) saw(0, length);
  };
  // It ends when the client closes.
  follow().catch(() => undefined);
};

/** The p99, over all writes and watchers, from a write's answer to the first view that has it. */
async function delays(work: string, watchers: number, follow: Follow): Promise<Figure[]> {
  const server: Pinlist = await startPinlist(['--data-dir', scratchFolder()]);
  const writer: PinlistConnection = new PinlistConnection(server);
  let written: number = 0;
  const seenAtMs: number[][] = times(watchers, () => []);
  await follow(server, (watcher, length) => {
    const nowMs: number = performance.now();
    while (seenAtMs[watcher].length < length) seenAtMs[watcher].push(nowMs);
  });
  const rates: number[] = [];
  const round = async (): Promise<number> => {
    const answeredAtMs: number[] = [];
    const startedAtMs: number = performance.now();
    for (let write: number = 0; write < WRITES; write++) {
      const aheadMs: number = startedAtMs + write * WRITE_EVERY_MS - performance.now();
      if (aheadMs > 0) await sleep(aheadMs);
      await writer.run([{ case: 'insert', value: { list: 'l', values: [VALUE] } }]);
      answeredAtMs.push(performance.now());
    }
    rates.push((WRITES / (performance.now() - startedAtMs)) * 1000);
    written += WRITES;
    for (let waits: number = 0; seenAtMs.some(({ length }) => length < written); await sleep(10)) {
      if (++waits === 1000) throw new Error('a watcher never saw the last write');
    }
    const delaysMs: Float64Array = Float64Array.from(
      seenAtMs.flatMap((seen) =>
        seen.slice(-WRITES).map((atMs, write) => Math.max(0, atMs - answeredAtMs[write])),
      ),
    ).sort();
    return delaysMs[Math.floor(delaysMs.length * 0.99)];
  };
  const [ours] = await alternate([round], 3);
  await server.process.stop('SIGTERM');
  return [
    { work: `from a write's answer to its change at ${work}, p99`, unit: 'ms', ours },
    { work: `the writes meanwhile, with ${work}`, unit: 'ops/s', ours: rates.slice(1) },
  ];
}

/** One server runs the same moves with and without each kind of watcher, in turn. */
async function movesWhileWatched(): Promise<Figure[]> {
  const server: Pinlist = await startPinlist();
  const connections: PinlistConnection[] = times(CONNECTIONS, () => new PinlistConnection(server));
  const handles: BigUint64Array = await fillList(connections[0], 'l', MILLION);
  await fillPinlist(connections[0], MILLION, () => moveOp(handles));
  const watching = (lists: string[]) => async (): Promise<Rate> => {
    const sockets: Socket[] = await crowdOf(server, lists);
    const rate: Rate = await serverRateOf(
      server.process,
      connections,
      pinlistRequests(MOVES, () => moveOp(handles)),
    );
    await Promise.all(sockets.map((socket) => once(socket.resume().end(), 'close')));
    return rate;
  };
  const [alone, watched, beside] = await alternate([
    watching([]),
    watching(['l']),
    watching(times(CROWD, (index) => `idle-${index}`)),
  ]);
  return [
    versus('move in a watched list of 1M', 'ops/s', 'no watcher', [watched, alone]),
    versus('the same, with 1,000 watchers of other lists', 'ops/s', 'no watcher', [beside, alone]),
  ];
}

export async function watch(): Promise<Figure[]> {
  return [
    ...(await delays('one client', 1, overClient)),
    ...(await delays('1,000 watchers', CROWD, overHttp(CROWD))),
    ...(await movesWhileWatched()),
  ];
}
