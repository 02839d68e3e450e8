import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { DlockList, Llist, type SharedList } from '@pinlist/concurrent';

/** What a worker does each time it is sent a count. */
export type ThreadJob =
  | { readonly kind: 'postMessage'; readonly port: MessagePort }
  | SharedList<'llist'>
  | SharedList<'dlock-list'>;

const MESSAGE: Uint8Array = new Uint8Array(16);

function stepOf(job: ThreadJob): () => unknown {
  if (job.kind === 'postMessage') return () => job.port.postMessage(MESSAGE);
  if (job.kind === 'llist') {
    const llist: Llist = Llist.open(job);
    return () => llist.add(MESSAGE);
  }
  const list: DlockList = DlockList.open(job);
  return () => list.remove(list.add(MESSAGE));
}

const step: () => unknown = stepOf(workerData as ThreadJob);
parentPort?.on('message', (count: number) => {
  for (let done: number = 0; done < count; done++) step();
  parentPort?.postMessage(count);
});
