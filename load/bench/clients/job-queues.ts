import { Client, codecs, type List } from '@pinlist/client';
import { Queue, Worker } from 'bullmq';
import { textOf, times } from '../measure';
import {
  onCleanup,
  type Pinlist,
  type Process,
  scratchFolder,
  startPinlist,
  startRedis,
} from '../processes';

const JOB: { readonly to: string } = { to: textOf(0) };

/** A queue on a server of its own, which syncs each write. The producer has its own connection. */
export interface JobQueue {
  readonly server: Process;
  add(): Promise<unknown>;
  addAll(count: number): Promise<unknown>;
  /** Starts a worker, and returns what stops it. */
  work(concurrency: number, handler: () => void): () => Promise<void>;
}

export async function pinlistQueue(): Promise<JobQueue> {
  const server: Pinlist = await startPinlist(['--data-dir', scratchFolder()]);
  const [producer, consumer]: List<typeof JOB>[] = times(2, () => {
    const client: Client = new Client({ address: server.grpc });
    onCleanup(() => client.close());
    return client.list('jobs', codecs.json<typeof JOB>());
  });
  return {
    server: server.process,
    add: () => producer.insert(JOB),
    addAll: (count) => producer.insertAll(times(count, () => JOB)),
    work(concurrency, handler) {
      const stop: AbortController = new AbortController();
      // BullMQ always counts attempts, so this worker does too.
      const ended: Promise<void> = consumer.work(handler, {
        concurrency,
        maxAttempts: 3,
        signal: stop.signal,
      });
      return () => {
        stop.abort();
        return ended;
      };
    },
  };
}

export async function bullQueue(): Promise<JobQueue> {
  const synced: string[] = ['--appendonly', 'yes', '--appendfsync', 'always'];
  const { process: server, port } = await startRedis(synced);
  const connection: { host: string; port: number } = { host: '127.0.0.1', port };
  const queue: Queue = new Queue('jobs', { connection });
  onCleanup(() => queue.close());
  return {
    server,
    add: () => queue.add('job', JOB),
    addAll: (count) => queue.addBulk(times(count, () => ({ name: 'job', data: JOB }))),
    work(concurrency, handler) {
      const worker: Worker = new Worker('jobs', () => Promise.resolve(handler()), {
        connection,
        concurrency,
        removeOnComplete: { count: 0 },
      });
      return () => worker.close();
    },
  };
}
