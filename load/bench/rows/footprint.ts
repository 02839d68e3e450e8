import { Arena, type List } from '@pinlist/arena';
import { PinlistConnection } from '../clients/pinlist-connection';
import { RedisConnection } from '../clients/redis-connection';
import { fillList, fillPinlist, fillRedis, pinlistRequests, putOp, VALUE } from '../contest';
import { type Figure, MILLION, randomBelow, rateOf, textOf, versus } from '../measure';
import { cleanUp, type Pinlist, type Redis, startPinlist, startRedis } from '../processes';

const MB: number = 1e6;

function heapBytes(): number {
  if (globalThis.gc === undefined) throw new Error('run node with --expose-gc');
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function heapGrowth(): Figure {
  const before: number = heapBytes();
  const list: List = new Arena().lists.create('l');
  while (list.length < 10 * MILLION) list.insert(VALUE);
  const grown: number = heapBytes() - before;
  return {
    work: `JavaScript heap added by ${list.length / MILLION}M elements`,
    unit: 'MB',
    ours: [grown / MB],
  };
}

function reuse(): Figure[] {
  const arena: Arena = new Arena();
  const list: List = arena.lists.create('l');
  const figures: Figure[] = [];
  for (let round: number = 1; round <= 200; round++) {
    const value: Uint8Array = new Uint8Array(16 + randomBelow(4000));
    while (list.length * (value.length + 20) < 20 * MB) list.insert(value);
    list.clear();
    arena.reclaim();
    if (round % 100 !== 0) continue;
    const work: string = `arena after ${round} fills of 20 MB, each with another value size`;
    figures.push({ work, unit: 'MB', ours: [arena.reservedBytes / MB] });
  }
  return figures;
}

async function manyLists(): Promise<Figure> {
  const server: Pinlist = await startPinlist();
  await rateOf(
    [new PinlistConnection(server)],
    pinlistRequests(MILLION, (index) => ({
      case: 'insert',
      value: { list: textOf(index), values: [VALUE, VALUE, VALUE] },
    })),
  );
  const work: string = 'resident memory of a server with 1M lists of three';
  return { work, unit: 'MB', ours: [server.process.memoryBytes() / MB] };
}

export async function footprint(): Promise<Figure[]> {
  return [heapGrowth(), ...reuse(), await manyLists()];
}

async function bytesEach(
  { process: server }: Pinlist | Redis,
  count: number,
  fill: () => Promise<unknown>,
): Promise<number> {
  const before: number = server.memoryBytes();
  await fill();
  const grown: number = server.memoryBytes() - before;
  await cleanUp();
  return grown / count;
}

/** By the growth of resident memory, on fresh servers. The fills take a minute, so each runs once. */
export async function bytesPerElement(): Promise<Figure[]> {
  const count: number = 10 * MILLION;
  const ours = async (
    fill: (connection: PinlistConnection) => Promise<unknown>,
  ): Promise<number> => {
    const server: Pinlist = await startPinlist();
    return bytesEach(server, count, () => fill(new PinlistConnection(server)));
  };
  const theirs = async (command: (index: number) => (string | number)[]): Promise<number> => {
    const server: Redis = await startRedis();
    return bytesEach(server, count, () => fillRedis(new RedisConnection(server), count, command));
  };
  const element: number[] = [await ours((connection) => fillList(connection, 'l', count))];
  const list: number[] = [await theirs((index) => ['RPUSH', 'l', textOf(index)])];
  const sortedSet: number[] = [await theirs((index) => ['ZADD', 'z', index, textOf(index)])];
  const entry: number[] = [await ours((connection) => fillPinlist(connection, count, putOp))];
  const hash: number[] = [await theirs((index) => ['HSET', 't', textOf(index), textOf(index)])];
  const work: string = 'memory per packed element, at 10M';
  return [
    versus(work, 'bytes', 'Valkey list', [element, list]),
    versus(work, 'bytes', 'Valkey sorted set', [element, sortedSet]),
    versus('memory per table entry, at 10M', 'bytes', 'Valkey hash', [entry, hash]),
  ];
}
