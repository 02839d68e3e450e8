import type { Init, Op } from '@pinlist/protocol';
import type { Connection, Request } from '../clients/connection';
import { batchOf } from '../clients/pinlist-connection';
import { commandsOf } from '../clients/redis-connection';
import { Contest, fillList, fillPinlist, fillRedis, moveOp } from '../contest';
import {
  alternate,
  type Figure,
  microsecondsOf,
  MILLION,
  randomBelow,
  type Rate,
  rateOf,
  textOf,
  times,
  versus,
} from '../measure';

const OPS: number = 300_000;

export async function moveAndPosition(millions: number): Promise<Figure[]> {
  const size: number = millions * MILLION;
  const contest: Contest = await Contest.start();
  const handles: BigUint64Array = await fillList(contest.ours[0], 'l', size);
  const zadd = (member: number): (string | number)[] => [
    'ZADD',
    'z',
    randomBelow(2 ** 31),
    textOf(member),
  ];
  // Both are shuffled first, so that neighbours are far apart in memory.
  await Promise.all([
    fillPinlist(contest.ours[0], 2 * size, () => moveOp(handles)),
    fillRedis(contest.theirs[0], size, zadd),
  ]);

  // New ops each round: a repeated one would find its element in place already.
  const moves: Rate[][] = await alternate([
    () => contest.pinlistRate(OPS, () => moveOp(handles))(),
    () => contest.redisRate(OPS, () => zadd(randomBelow(size)))(),
  ]);
  const positions: Rate[][] = await alternate([
    contest.pinlistRate(OPS, () => ({
      case: 'getElement',
      value: { element: { handle: handles[randomBelow(size)] }, omitValues: true },
    })),
    contest.redisRate(OPS, () => ['ZRANK', 'z', textOf(randomBelow(size))]),
  ]);
  return [
    versus(`move a random element, list of ${millions}M`, 'ops/s', 'Valkey ZADD', moves),
    versus(
      `an element's position, shuffled list of ${millions}M`,
      'ops/s',
      'Valkey ZRANK',
      positions,
    ),
  ];
}

export async function removeFromMiddle(): Promise<Figure[]> {
  const {
    ours: [ours],
    theirs: [theirs],
  } = await Contest.start();
  const handles: BigUint64Array = await fillList(ours, 'l', MILLION);
  await fillRedis(theirs, MILLION, (index) => ['RPUSH', 'l', textOf(index)]);
  const oneAtATime = (
    connection: Connection,
    count: number,
    request: (index: number) => Request,
  ) => {
    let next: number = MILLION / 2;
    return (): Promise<number> =>
      rateOf(
        [connection],
        times(count, () => request(next++)),
      );
  };
  const samples: number[][] = await alternate([
    oneAtATime(ours, 5000, (index) =>
      batchOf([{ case: 'remove', value: { list: 'l', elements: [{ handle: handles[index] }] } }]),
    ),
    oneAtATime(theirs, 50, (index) => commandsOf([['LREM', 'l', 1, textOf(index)]])),
  ]);
  return [
    versus('remove from the middle of 1M, one call at a time', 'ops/s', 'Valkey LREM', samples),
  ];
}

/** In pieces, since Lua's stack cannot take a whole list. */
const JOIN_IN_LUA: string = `
  repeat
    local piece = redis.call('LPOP', KEYS[2], 5000)
    if piece then redis.call('RPUSH', KEYS[1], unpack(piece)) end
  until not piece
  return redis.call('LLEN', KEYS[1])`;

export async function joinLists(): Promise<Figure[]> {
  const {
    ours: [ours],
    theirs: [theirs],
  } = await Contest.start();
  await fillList(ours, 'a', 2 * MILLION);
  const cut: Init<Op> = {
    case: 'splice',
    value: { list: 'b', from: 'a', start: { case: 'index', value: MILLION } },
  };
  const join: Request = batchOf([{ case: 'splice', value: { list: 'a', from: 'b' } }]);
  const joins: number = 200;
  const samples: number[][] = await alternate([
    async () => {
      let total: number = 0;
      for (let count: number = 0; count < joins; count++) {
        total += await ours.run([cut]).then(() => microsecondsOf(() => ours.send(join)));
      }
      return total / joins / 1000;
    },
    async () => {
      await theirs.send(commandsOf([['DEL', 'a']]));
      for (const list of ['a', 'b']) {
        await fillRedis(theirs, 1000, () => [
          'RPUSH',
          list,
          ...Array<string>(1000).fill(textOf(0)),
        ]);
      }
      return (
        (await microsecondsOf(() =>
          theirs.send(commandsOf([['EVAL', JOIN_IN_LUA, 2, 'a', 'b']])),
        )) / 1000
      );
    },
  ]);
  return [versus('join two lists of 1M', 'ms', 'Valkey, in Lua', samples)];
}
