import type { Init, Op, Ref } from '@pinlist/protocol';
import { Contest, fillList } from '../contest';
import { alternate, type Figure, MILLION, randomBelow, textOf, versus } from '../measure';

const OPS: number = 300_000;

export async function moveAndPosition(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const handles: BigUint64Array = await fillList(contest.ours[0], 'l', MILLION);
  const anyElement = (): Init<Ref> => ({ handle: handles[randomBelow(MILLION)] });
  const move = (): Init<Op> => ({
    case: 'move',
    value: { list: 'l', element: anyElement(), to: { case: 'after', value: anyElement() } },
  });
  const zadd = (member: number): (string | number)[] => [
    'ZADD',
    'z',
    randomBelow(2 ** 31),
    textOf(member),
  ];
  await contest.pinlistRate(2 * MILLION, move)();
  await contest.redisRate(MILLION, zadd)();

  // New ops each round: a repeated one would find its element in place already.
  const moves: number[][] = await alternate([
    () => contest.pinlistRate(OPS, move)(),
    () => contest.redisRate(OPS, () => zadd(randomBelow(MILLION)))(),
  ]);
  const positions: number[][] = await alternate([
    contest.pinlistRate(OPS, () => ({
      case: 'getElement',
      value: { element: anyElement(), omitValues: true },
    })),
    contest.redisRate(OPS, () => ['ZRANK', 'z', textOf(randomBelow(MILLION))]),
  ]);
  return [
    versus('move a random element beside another, list of 1M', 'ops/s', 'Redis ZADD', moves),
    versus("an element's position, shuffled list of 1M", 'ops/s', 'Redis ZRANK', positions),
  ];
}
