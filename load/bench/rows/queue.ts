import { Contest, PUSH } from '../contest';
import { alternate, type Figure, MILLION, textOf, versus } from '../measure';

export async function pushAndPop(): Promise<Figure[]> {
  const contest: Contest = await Contest.start();
  const [push, rpush, pop, lpop] = await alternate([
    contest.pinlistRate(MILLION, () => PUSH),
    contest.redisRate(MILLION, () => ['RPUSH', 'q', textOf(0)]),
    contest.pinlistRate(MILLION, () => ({ case: 'pop', value: { list: 'q' } })),
    contest.redisRate(MILLION, () => ['LPOP', 'q']),
  ]);
  return [
    versus('push, in memory', 'ops/s', 'Valkey RPUSH', [push, rpush]),
    versus('pop, in memory', 'ops/s', 'Valkey LPOP', [pop, lpop]),
  ];
}
