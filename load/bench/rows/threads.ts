import { once } from 'node:events';
import { join } from 'node:path';
import { MessageChannel, Worker } from 'node:worker_threads';
import { DlockList, Llist, SharedArena } from '@pinlist/concurrent';
import { alternate, type Figure, microsecondsOf, times, versus } from '../measure';
import { onCleanup } from '../processes';
import type { ThreadJob } from '../thread-jobs';

const COUNT: number = 500_000;

function startWorker(job: ThreadJob): Worker {
  const worker: Worker = new Worker(join(__dirname, '../thread-jobs.js'), {
    workerData: job,
    transferList: job.kind === 'postMessage' ? [job.port] : [],
  });
  onCleanup(async () => {
    await worker.terminate();
  });
  return worker;
}

/** Has each worker take `COUNT` steps, while `receive` runs here. */
async function rateOf(workers: Worker[], receive?: () => Promise<unknown>): Promise<number> {
  const microseconds: number = await microsecondsOf(() => {
    for (const worker of workers) worker.postMessage(COUNT);
    return Promise.all([...workers.map((worker) => once(worker, 'message')), receive?.()]);
  });
  return ((workers.length * COUNT) / microseconds) * 1e6;
}

export async function threads(): Promise<Figure[]> {
  const arena: SharedArena = new SharedArena({ capacity: 2 * COUNT, valueBytes: 16 });
  const llist: Llist = Llist.create(arena);
  const { port1, port2 } = new MessageChannel();
  const [adder, poster] = [
    startWorker(llist.shared),
    startWorker({ kind: 'postMessage', port: port2 }),
  ];
  const messages: number[][] = await alternate([
    () =>
      rateOf([adder], async () => {
        for (let left: number = COUNT; left > 0; left -= llist.takeAll({ reverse: true }).length) {
          await llist.waitAsync();
        }
      }),
    () =>
      rateOf([poster], () => {
        let left: number = COUNT;
        return new Promise((resolve) =>
          port1.removeAllListeners('message').on('message', () => --left === 0 && resolve(left)),
        );
      }),
  ]);
  const pairs: Worker[][] = [64, 1].map((sublists) => {
    const { shared } = DlockList.create(arena, { sublists });
    return times(2, () => startWorker(shared));
  });
  const changes: number[][] = await alternate(pairs.map((workers) => () => rateOf(workers)));
  return [
    versus('Llist, 16-byte messages to another thread', 'ops/s', 'postMessage', messages),
    versus('DlockList, add and remove in two threads', 'ops/s', 'one locked list', changes),
  ];
}
