import { setTimeout as sleep } from 'node:timers/promises';
import type { Init, Op } from '@pinlist/protocol';
import type { Request } from '../clients/connection';
import { batchOf, PinlistConnection } from '../clients/pinlist-connection';
import { fillList, putOp } from '../contest';
import { DEPTH, feed, type Figure, microsecondsOf, MILLION, times } from '../measure';
import { type Pinlist, startPinlist } from '../processes';

const RUNS: number = 3;
/** What an idle server shows is the machine's own noise. */
const IDLE_MS: number = 30_000;
const READ: Request = batchOf([{ case: 'listClasses', value: {} }]);

/** The longest that a small read waits, when one is sent each millisecond during `work`. */
export async function longestStallMs(
  server: Pinlist,
  work: () => Promise<unknown>,
): Promise<number> {
  const probe: PinlistConnection = new PinlistConnection(server);
  await probe.send(READ);
  const done: AbortController = new AbortController();
  const working: Promise<unknown> = work().finally(() => done.abort());
  let longest: number = 0;
  for (; !done.signal.aborted; await sleep(1)) {
    longest = Math.max(longest, await microsecondsOf(() => probe.send(READ)));
  }
  await working;
  return longest / 1000;
}

async function untilFreed({ http }: Pinlist): Promise<void> {
  for (;;) {
    const { usedBytes } = (await (await fetch(`http://${http}/v1/namespaces/default`)).json()) as {
      usedBytes: string;
    };
    if (Number(usedBytes) < MILLION) return;
    await sleep(100);
  }
}

export async function stalls(): Promise<Figure[]> {
  const growing: Pinlist = await startPinlist();
  const filler: PinlistConnection = new PinlistConnection(growing);
  const growth: number = await longestStallMs(growing, () =>
    feed(filler, 16 * MILLION, (first) => batchOf(times(DEPTH, (at) => putOp(first + at)))),
  );
  await growing.process.stop('SIGKILL');

  const server: Pinlist = await startPinlist();
  const connection: PinlistConnection = new PinlistConnection(server);
  const drop: Init<Op> = { case: 'deleteList', value: { list: 'l' } };
  const drops: number[] = [];
  while (drops.length < RUNS) {
    await untilFreed(server);
    await fillList(connection, 'l', 10 * MILLION);
    drops.push(
      await longestStallMs(server, () => connection.run([drop]).then(() => untilFreed(server))),
    );
  }
  const idle: number = await longestStallMs(server, () => sleep(IDLE_MS));
  return [
    { work: 'longest stall of an idle server, in 30 s', unit: 'ms', ours: [idle] },
    { work: 'longest stall while a table grows to 16M keys', unit: 'ms', ours: [growth] },
    { work: 'longest stall while a list of 10M is dropped and freed', unit: 'ms', ours: drops },
  ];
}
