import { setTimeout as sleep } from 'node:timers/promises';
import type { Api } from '../../support/api';

export const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));

/** Claims `count` jobs of a queue, as a worker does. */
export async function claim(api: Api, list: string, count = 1): Promise<any[]> {
  const into = `${list}:working`;
  return (await api.pop({ list, count, into, leaseMs: 3_600_000 })).elements;
}

/** Adds jobs to an empty queue, and fails each of them until it is dead. */
export async function poison(api: Api, list: string, values: string[], error: string) {
  await api.updateList({ list, maxAttempts: 3 });
  await api.insert({ list, values });
  for (let jobs; (jobs = await claim(api, list, values.length)).length > 0;) {
    for (const { handle } of jobs) await api.requeue({ handle, error });
  }
}

/** A queue whose only worker took a job and hung. */
export async function stall(api: Api, list: string, values: string[]) {
  await api.insert({ list, values });
  await claim(api, list);
}

/** The ops of `count` jobs that pass through a queue. */
export const flow = (list: string, count: number, value = 'job') =>
  times(count, () => [{ insert: { list, values: [value] } }, { pop: { list } }]).flat();

/** The ops of an import of 200,000 values, which no machine runs in 20 ms. */
export const bulkImport = (list: string) =>
  times(20, () => ({ insert: { list, values: times(10_000, (index) => `row ${index}`) } }));

/** Repeats `step` until the function that it returns is called. */
export function keepDoing(step: () => Promise<unknown>) {
  const stop = new AbortController();
  const done = (async () => {
    while (!stop.signal.aborted) await Promise.all([step(), sleep(100)]);
  })();
  return () => (stop.abort(), done);
}
