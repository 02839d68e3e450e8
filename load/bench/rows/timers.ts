import { setTimeout as sleep } from 'node:timers/promises';
import type { Init, InsertRequest, Op } from '@pinlist/protocol';
import { batchOf, PinlistConnection } from '../clients/pinlist-connection';
import { fillList, VALUE } from '../contest';
import { feed, type Figure, MILLION, randomBelow, times } from '../measure';
import { type Pinlist, scratchFolder, startPinlist } from '../processes';
import { longestStallMs } from './stalls';

const CHUNK: number = 10_000;
const VALUES: Buffer[] = times(CHUNK, () => VALUE);
const DAY_MS: number = 86_400_000;
/** Long enough to set a million timers. */
const LEAD_MS: number = 12_000;

async function gaugeOf({ http }: Pinlist, name: string): Promise<number> {
  const text: string = await (await fetch(`http://${http}/metrics`)).text();
  return Number(new RegExp(`^${name}\\S* (\\S+)$`, 'm').exec(text)?.[1]);
}

function insertOp(fields: Init<InsertRequest>): Init<Op> {
  return { case: 'insert', value: { list: 'l', values: VALUES, ...fields } };
}

function claimOp(leaseMs: number): Init<Op> {
  return { case: 'pop', value: { list: 'l', into: 'w', count: CHUNK, leaseMs, omitValues: true } };
}

/** What 10M timers add to the arena, and to the JavaScript heap. */
async function bytesPerTimer(
  kind: string,
  op: (handles: BigUint64Array, first: number) => Init<Op>[],
): Promise<Figure[]> {
  const count: number = 10 * MILLION;
  const server: Pinlist = await startPinlist(['--durability', 'memory', '--max-memory', '2GiB']);
  const connection: PinlistConnection = new PinlistConnection(server);
  const handles: BigUint64Array = await fillList(connection, 'l', count);
  const before: number = await gaugeOf(server, 'pinlist_arena_used_bytes');
  await feed(connection, count, (first) => ({ ...batchOf(op(handles, first)), ops: CHUNK }));
  const bytes: number = (await gaugeOf(server, 'pinlist_arena_used_bytes')) - before;
  const heapBytes: number = await gaugeOf(server, 'nodejs_heap_size_used_bytes');
  await server.process.stop('SIGKILL');
  return [
    { work: `memory for each of 10M ${kind}`, unit: 'bytes', ours: [bytes / count] },
    {
      work: `the whole JavaScript heap, with 10M ${kind}`,
      unit: 'MB',
      ours: [heapBytes / MILLION],
    },
  ];
}

/** Sets a million timers for one instant, on a server that syncs, and waits until `list` has `length`. */
async function fallingDue(
  kind: string,
  op: (leftMs: number) => Init<Op>,
  list: string,
  length: number,
): Promise<Figure[]> {
  const server: Pinlist = await startPinlist(['--data-dir', scratchFolder()]);
  const connection: PinlistConnection = new PinlistConnection(server);
  if (op(1).case === 'pop') await fillList(connection, 'l', MILLION);
  const dueAtMs: number = performance.now() + LEAD_MS;
  for (let done: number = 0; done < MILLION; done += CHUNK) {
    await connection.run([op(Math.round(dueAtMs - performance.now()))]);
  }
  await sleep(dueAtMs - performance.now() - 100);
  const lengthNow = async (): Promise<unknown> =>
    ((await connection.run([{ case: 'getList', value: { list } }]))[0].value as { length: number })
      .length;
  const stallMs: number = await longestStallMs(server, async () => {
    while ((await lengthNow()) !== length) await sleep(20);
  });
  const seconds: number = (performance.now() - dueAtMs) / 1000;
  await server.process.stop('SIGKILL');
  return [
    { work: `1M ${kind} that fall due at once`, unit: 's', ours: [seconds] },
    { work: `longest stall while 1M ${kind} fall due`, unit: 'ms', ours: [stallMs] },
  ];
}

export async function timerMemory(): Promise<Figure[]> {
  const expiries = (handles: BigUint64Array, first: number): Init<Op>[] =>
    times(CHUNK, (at) => ({
      case: 'expire',
      value: { element: { handle: handles[first + at] }, ttlMs: DAY_MS + randomBelow(DAY_MS) },
    }));
  return [
    ...(await bytesPerTimer('expiries', expiries)),
    ...(await bytesPerTimer('leases', () => [claimOp(DAY_MS)])),
  ];
}

export async function dueAtOnce(): Promise<Figure[]> {
  return [
    ...(await fallingDue('expiries', (ttlMs) => insertOp({ ttlMs }), 'l', 0)),
    ...(await fallingDue('delays', (delayMs) => insertOp({ delayMs }), 'l', MILLION)),
    ...(await fallingDue('leases', claimOp, 'w', 0)),
  ];
}
