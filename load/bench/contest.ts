import type { Init, InsertResponse, Op } from '@pinlist/protocol';
import type { Request } from './clients/connection';
import { batchOf, PinlistConnection } from './clients/pinlist-connection';
import { commandsOf, RedisConnection } from './clients/redis-connection';
import { CONNECTIONS, DEPTH, rateOf, textOf, times } from './measure';
import { type Pinlist, type Redis, startPinlist, startRedis } from './processes';

export const VALUE: Buffer = Buffer.from(textOf(0));

export function pinlistRequests(count: number, op: (index: number) => Init<Op>): Request[] {
  return times(count / DEPTH, (batch) => batchOf(times(DEPTH, (at) => op(batch * DEPTH + at))));
}

export function redisRequests(
  count: number,
  command: (index: number) => (string | number)[],
): Request[] {
  return times(count / DEPTH, (batch) =>
    commandsOf(times(DEPTH, (at) => command(batch * DEPTH + at))),
  );
}

/** Appends `count` elements of 16 bytes. Returns their handles. */
export async function fillList(
  connection: PinlistConnection,
  list: string,
  count: number,
): Promise<BigUint64Array> {
  const handles: BigUint64Array = new BigUint64Array(count);
  for (let done: number = 0; done < count; done += 10_000) {
    const values: Buffer[] = times(Math.min(10_000, count - done), () => VALUE);
    const [{ value }] = await connection.run([{ case: 'insert', value: { list, values } }]);
    handles.set((value as InsertResponse).handles, done);
  }
  return handles;
}

/** A fresh pinlist and a fresh Redis, with as many connections to each. */
export class Contest {
  readonly ours: PinlistConnection[];
  readonly theirs: RedisConnection[];

  private constructor(
    readonly pinlist: Pinlist,
    readonly redis: Redis,
  ) {
    this.ours = times(CONNECTIONS, () => new PinlistConnection(pinlist));
    this.theirs = times(CONNECTIONS, () => new RedisConnection(redis));
  }

  static async start(pinlistFlags?: string[], redisFlags?: string[]): Promise<Contest> {
    return new Contest(await startPinlist(pinlistFlags), await startRedis(redisFlags));
  }

  /** A contestant that sends pinlist `count` ops, encoded before the clock starts. */
  pinlistRate(count: number, op: (index: number) => Init<Op>): () => Promise<number> {
    const requests: Request[] = pinlistRequests(count, op);
    return () => rateOf(this.ours, requests);
  }

  redisRate(count: number, command: (index: number) => (string | number)[]): () => Promise<number> {
    const requests: Request[] = redisRequests(count, command);
    return () => rateOf(this.theirs, requests);
  }
}
