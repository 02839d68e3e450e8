import type { Init, InsertResponse, Op, Ref } from '@pinlist/protocol';
import type { Request } from './clients/connection';
import { batchOf, PinlistConnection } from './clients/pinlist-connection';
import { commandsOf, RedisConnection } from './clients/redis-connection';
import {
  CONNECTIONS,
  DEPTH,
  feed,
  randomBelow,
  type Rate,
  serverRateOf,
  textOf,
  times,
} from './measure';
import { type Pinlist, type Redis, startPinlist, startRedis } from './processes';

const FILL_DEPTH: number = 1000;

export const VALUE: Buffer = Buffer.from(textOf(0));

export function pinlistRequests(count: number, op: (index: number) => Init<Op>): Request[] {
  return times(count / DEPTH, (batch) => batchOf(times(DEPTH, (at) => op(batch * DEPTH + at))));
}

function redisRequests(count: number, command: (index: number) => (string | number)[]): Request[] {
  return times(count / DEPTH, (batch) =>
    commandsOf(times(DEPTH, (at) => command(batch * DEPTH + at))),
  );
}

/** Appends `count` elements, by default of 16 bytes. Returns their handles. */
export async function fillList(
  connection: PinlistConnection,
  list: string,
  count: number,
  content: Buffer = VALUE,
): Promise<BigUint64Array> {
  const handles: BigUint64Array = new BigUint64Array(count);
  for (let done: number = 0; done < count; done += 10_000) {
    const values: Buffer[] = times(Math.min(10_000, count - done), () => content);
    const [{ value }] = await connection.run([{ case: 'insert', value: { list, values } }]);
    handles.set((value as InsertResponse).handles, done);
  }
  return handles;
}

/** Runs a command for each number below `count`. */
export function fillRedis(
  connection: RedisConnection,
  count: number,
  command: (index: number) => (string | number)[],
): Promise<void> {
  return feed(connection, count, (first) =>
    commandsOf(times(FILL_DEPTH, (at) => command(first + at))),
  );
}

export function fillPinlist(
  connection: PinlistConnection,
  count: number,
  op: (index: number) => Init<Op>,
): Promise<void> {
  return feed(connection, count, (first) => batchOf(times(FILL_DEPTH, (at) => op(first + at))));
}

export function putOp(index: number): Init<Op> {
  return { case: 'put', value: { table: 't', key: textOf(index), value: VALUE, omitValues: true } };
}

/** Moves a random one of the elements of list `l` beside another. */
export function moveOp(handles: BigUint64Array): Init<Op> {
  const anyElement = (): Init<Ref> => ({ handle: handles[randomBelow(handles.length)] });
  return {
    case: 'move',
    value: { list: 'l', element: anyElement(), to: { case: 'after', value: anyElement() } },
  };
}

export const PUSH: Init<Op> = { case: 'insert', value: { list: 'q', values: [VALUE] } };

/** A fresh pinlist and a fresh Valkey, with as many connections to each. */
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
  pinlistRate(count: number, op: (index: number) => Init<Op>): () => Promise<Rate> {
    const requests: Request[] = pinlistRequests(count, op);
    return () => serverRateOf(this.pinlist.process, this.ours, requests);
  }

  redisRate(
    count: number,
    command: (index: number) => (string | number)[],
    replyLines?: number,
  ): () => Promise<Rate> {
    const requests: Request[] = redisRequests(count, command).map((each) => ({
      ...each,
      replyLines,
    }));
    return () => serverRateOf(this.redis.process, this.theirs, requests);
  }

  async tellRedis(...commands: string[][]): Promise<void> {
    await this.theirs[0].send(commandsOf(commands));
  }
}
