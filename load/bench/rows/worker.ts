import { setTimeout as sleep } from 'node:timers/promises';
import { bullQueue, type JobQueue, pinlistQueue } from '../clients/job-queues';
import { alternate, type Figure, microsecondsOf, MILLION, versus } from '../measure';
import { cleanUp } from '../processes';

const PEER: string = 'BullMQ on Valkey';
const ROUNDS: number = 3;
const BULK: number = 1000;
const WAKES: number = 300;
/** Long enough for a worker to finish a job and wait again. */
const IDLE_MS: number = 5;

/** Returns the jobs added in a second. */
async function fill(queue: JobQueue, count: number): Promise<number> {
  const microseconds: number = await microsecondsOf(async () => {
    for (let added: number = 0; added < count; added += BULK) await queue.addAll(BULK);
  });
  return (count / microseconds) * 1e6;
}

/** Returns the jobs run in a second, from the first handler's start, which leaves out connecting. */
async function drain(queue: JobQueue, count: number, concurrency: number): Promise<number> {
  let started: number = 0;
  let firstAtMs: number = 0;
  await new Promise((resolve) => {
    const stop: () => Promise<void> = queue.work(concurrency, () => {
      if (++started === 1) firstAtMs = performance.now();
      if (started === count) resolve(stop());
    });
  });
  return (count / (performance.now() - firstAtMs)) * 1000;
}

/** The 99th percentile of the time from the call that adds a job until its handler starts. */
async function wakeMs(queue: JobQueue): Promise<number> {
  let onStart: (atMs: number) => void = () => undefined;
  const stop: () => Promise<void> = queue.work(1, () => onStart(performance.now()));
  const samples: number[] = [];
  while (samples.length <= WAKES) {
    await sleep(IDLE_MS);
    const started: Promise<number> = new Promise((resolve) => (onStart = resolve));
    const addedAtMs: number = performance.now();
    await queue.add();
    samples.push((await started) - addedAtMs);
  }
  await stop();
  // The first one includes connecting.
  return samples.slice(1).sort((a, b) => a - b)[Math.ceil(WAKES * 0.99) - 1];
}

async function bytesEach(start: () => Promise<JobQueue>, count: number): Promise<number[]> {
  const queue: JobQueue = await start();
  const before: number = queue.server.memoryBytes();
  await fill(queue, count);
  const grown: number = queue.server.memoryBytes() - before;
  await cleanUp();
  return [grown / count];
}

export async function worker(): Promise<Figure[]> {
  const queues: JobQueue[] = [await pinlistQueue(), await bullQueue()];
  const onBoth = (
    measure: (queue: JobQueue, side: number) => Promise<number>,
  ): Promise<number[][]> =>
    alternate(
      queues.map((queue, side) => () => measure(queue, side)),
      ROUNDS,
    );
  const added: number[][] = [[], []];
  const many: number[][] = await onBoth(async (queue, side) => {
    added[side].push(await fill(queue, 20_000));
    return drain(queue, 20_000, 100);
  });
  const single: number[][] = await onBoth(async (queue) => {
    await fill(queue, 3000);
    return drain(queue, 3000, 1);
  });
  const wakes: number[][] = await onBoth(wakeMs);
  await cleanUp();
  const bytes: number[][] = [
    await bytesEach(pinlistQueue, 2 * MILLION),
    await bytesEach(bullQueue, MILLION / 10),
  ];
  return [
    versus('jobs at concurrency 100', 'jobs/s', PEER, many),
    versus('jobs at concurrency 1', 'jobs/s', PEER, single),
    versus(
      'adding jobs, 1,000 to a call',
      'jobs/s',
      PEER,
      added.map((samples) => samples.slice(1)),
    ),
    versus("from an add until an idle worker's handler starts, p99", 'ms', PEER, wakes),
    versus('server memory for each waiting job', 'bytes', PEER, bytes),
  ];
}
