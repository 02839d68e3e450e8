import { Client, type List } from '@pinlist/client';
import { Redis as IoRedis } from 'ioredis';
import {
  alternate,
  CONNECTIONS,
  DEPTH,
  type Figure,
  microsecondsOf,
  textOf,
  times,
  versus,
} from '../measure';
import { onCleanup, startPinlist, startRedis } from '../processes';

async function awaitedRate(
  callers: number,
  count: number,
  call: () => Promise<unknown>,
): Promise<number> {
  let left: number = count;
  const caller = async (): Promise<void> => {
    while (left-- > 0) await call();
  };
  return (count / (await microsecondsOf(() => Promise.all(times(callers, caller))))) * 1e6;
}

/** Plain `await` code, which each client batches by itself. */
export async function client(): Promise<Figure[]> {
  const ours: Client = new Client({ address: (await startPinlist()).grpc });
  const theirs: IoRedis = new IoRedis({
    host: '127.0.0.1',
    port: (await startRedis()).port,
    enableAutoPipelining: true,
  });
  onCleanup(() => ours.close());
  onCleanup(() => theirs.disconnect());
  const list: List = ours.list('q');
  const value: string = textOf(0);
  const figures: Figure[] = [];
  for (const [callers, count] of [
    [CONNECTIONS * DEPTH, 300_000],
    [1, 5000],
  ]) {
    const samples: number[][] = await alternate([
      () => awaitedRate(callers, count, () => list.insert(value)),
      () => awaitedRate(callers, count, () => theirs.rpush('q', value)),
    ]);
    figures.push(
      versus(`push from the client, ${callers} at a time`, 'ops/s', 'Valkey, by ioredis', samples),
    );
  }
  return figures;
}
