import { join } from 'node:path';
import type { Init, Op } from '@pinlist/protocol';
import type { Request } from '../clients/connection';
import { PinlistConnection } from '../clients/pinlist-connection';
import { pinlistRequests, PUSH, VALUE } from '../contest';
import {
  alternate,
  CONNECTIONS,
  type Figure,
  type Rate,
  serverRateOf,
  times,
  versus,
} from '../measure';
import { cleanUp, onCleanup, type Pinlist, Process, whenReady } from '../processes';

const OPS: number = 300_000;
/** Two processes of one program differ by as much as is to be measured, so several pairs take turns. */
const PAIRS: number = 3;
const QUEUES: number = 2000;
const WITHOUT: string[] = ['--require', join(__dirname, '../without-telemetry.js')];

/** The last changes its op and its list each time, which is the worst case for the counts. */
const WORK: Record<string, (index: number) => Init<Op>> = {
  push: () => PUSH,
  pop: () => ({ case: 'pop', value: { list: 'q' } }),
  [`push and pop in turn, on ${QUEUES} queues`]: (index) => {
    const list: string = `q${(index >> 1) % QUEUES}`;
    return index % 2 === 0
      ? { case: 'insert', value: { list, values: [VALUE] } }
      : { case: 'pop', value: { list } };
  },
};

function start(nodeFlags: string[]): Promise<Pinlist> {
  const serve: string = 'serve --http-port 0 --grpc-port 0 --durability memory';
  const args: string[] = [...nodeFlags, 'dist/apps/cli/src/main.js', ...serve.split(' ')];
  return whenReady(new Process(process.execPath, args));
}

async function get({ http }: Pinlist, path: string): Promise<string> {
  return (await fetch(`http://${http}${path}`)).text();
}

/** Asks as an open console and a Prometheus would. */
function observe(server: Pinlist): void {
  for (const [path, everyMs] of [
    ['/v1/activity', 1000],
    ['/metrics', 15_000],
  ] as const) {
    const timer: NodeJS.Timeout = setInterval(() => void get(server, path).catch(String), everyMs);
    onCleanup(() => clearInterval(timer));
  }
}

async function hasCounted(server: Pinlist): Promise<boolean> {
  return /^pinlist_(list_)?operations_total/m.test(await get(server, '/metrics'));
}

/** For each work, the samples with telemetry and then those without. */
async function runPair(loads: Request[][]): Promise<Rate[][]> {
  const [on, off] = [await start([]), await start(WITHOUT)];
  observe(on);
  const senders: ((requests: Request[]) => Promise<Rate>)[] = [on, off].map((server) => {
    const connections: PinlistConnection[] = times(
      CONNECTIONS,
      () => new PinlistConnection(server),
    );
    return (requests) => serverRateOf(server.process, connections, requests);
  });
  const samples: Rate[][] = await alternate(
    loads.flatMap((requests) => senders.map((send) => () => send(requests))),
  );
  if (!(await hasCounted(on)) || (await hasCounted(off))) {
    throw new Error('telemetry was not on in one server and off in the other');
  }
  await cleanUp();
  return samples;
}

export async function telemetry(): Promise<Figure[]> {
  const loads: Request[][] = Object.values(WORK).map((op) => pinlistRequests(OPS, op));
  const pairs: Rate[][][] = [];
  while (pairs.length < PAIRS) pairs.push(await runPair(loads));
  return Object.keys(WORK).map((work, index) =>
    versus(
      `${work}, with telemetry`,
      'ops/s',
      'without any',
      [0, 1].map((side) => pairs.flatMap((samples) => samples[2 * index + side])),
    ),
  );
}
