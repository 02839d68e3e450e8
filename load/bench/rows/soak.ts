import { Client, type Element, type List, type Table } from '@pinlist/client';
import { type Figure, MILLION, randomBelow, textOf, times } from '../measure';
import { onCleanup, type Pinlist, scratchFolder, startPinlist } from '../processes';

const MINUTES: number = 10;
const KEYS: number = 200_000;
const CALLERS: number = 400;

/** A job queue, an LRU index, splices and walks, with values whose sizes change each minute. */
function workloads(client: Client, valueBytes: () => number): (() => Promise<unknown>)[] {
  const value = (): string => 'x'.repeat(1 + randomBelow(valueBytes()));
  const [jobs, recent]: List[] = ['jobs', 'recent'].map((name) => client.list(name));
  const cache: Table = client.table('cache');
  let scratchLists: number = 0;
  return [
    async () => {
      await jobs.insert(value());
      const job: Element | undefined = await jobs.pop({ into: 'working', leaseMs: 60_000 });
      if (job !== undefined) {
        await client.list('working').remove({ handle: job.handle, ifVersion: job.version });
      }
    },
    async () => {
      await cache.put(textOf(randomBelow(2 * KEYS)), value(), { list: 'recent' });
      if ((await recent.info()).length > KEYS) await recent.pop({ delete: true });
    },
    async () => {
      const [from, to]: List[] = times(2, () => client.list(`scratch ${scratchLists++}`));
      await from.insertAll(times(20, value));
      await to.splice(from.name, { start: { index: 5 } });
      for await (const { handle } of to) if (randomBelow(10) === 0) await to.remove(handle);
      await Promise.all([from.delete(), to.delete()]);
    },
  ];
}

/** Synced, through the client. The figures are the most resident memory in each two minutes. */
export async function soak(): Promise<Figure[]> {
  const server: Pinlist = await startPinlist(['--data-dir', scratchFolder()]);
  const client: Client = new Client({ address: server.grpc });
  onCleanup(() => client.close());
  const startedAtMs: number = performance.now();
  const minute = (): number => Math.floor((performance.now() - startedAtMs) / 60_000);
  const steps: (() => Promise<unknown>)[] = workloads(client, () =>
    minute() % 2 === 0 ? 100 : 1000,
  );
  const peaks: number[] = times(MINUTES / 2, () => 0);
  const sampling: NodeJS.Timeout = setInterval(() => {
    const stretch: number = Math.min(peaks.length - 1, minute() >> 1);
    peaks[stretch] = Math.max(peaks[stretch], server.process.memoryBytes() / MILLION);
  }, 500);
  onCleanup(() => clearInterval(sampling));
  await Promise.all(
    times(CALLERS, async (index) => {
      while (minute() < MINUTES) await steps[index % steps.length]();
    }),
  );
  return peaks.map((peak, index) => ({
    work: `mixed load, minutes ${2 * index} to ${2 * index + 2}`,
    unit: 'MB',
    ours: [peak],
  }));
}
