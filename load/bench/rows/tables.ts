import { Contest, fillPinlist, fillRedis, putOp } from '../contest';
import { alternate, type Figure, MILLION, randomBelow, textOf, versus } from '../measure';

const OPS: number = 500_000;

export async function tables(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const hset = (index: number): string[] => ['HSET', 't', textOf(index), textOf(0)];
  await Promise.all([
    fillPinlist(contest.ours[0], MILLION, putOp),
    fillRedis(contest.theirs[0], MILLION, hset),
  ]);
  const anyKey = (): string => textOf(randomBelow(MILLION));
  const [put, theirPut, get, theirGet] = await alternate([
    contest.pinlistRate(OPS, () => putOp(randomBelow(MILLION))),
    contest.redisRate(OPS, () => hset(randomBelow(MILLION))),
    contest.pinlistRate(OPS, () => ({
      case: 'getElement',
      value: { element: { table: 't', key: anyKey() } },
    })),
    contest.redisRate(OPS, () => ['HGET', 't', anyKey()]),
  ]);
  return [
    versus('table put, 1M keys', 'ops/s', 'Valkey HSET', [put, theirPut]),
    versus('table get, 1M keys', 'ops/s', 'Valkey HGET', [get, theirGet]),
  ];
}
