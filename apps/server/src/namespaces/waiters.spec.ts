import { SEED } from '../../../../libs/arena/src/testing/fixtures';
import { Random } from '../../../../libs/arena/src/testing/random';
import { Waiters } from './waiters';

test('waiters are served as by a search from the earliest, also when they feed each other', () => {
  const random = new Random(SEED);
  const anyList = () => random.pick(['a', 'b', 'c', 'd']);
  const lengths: Record<string, number> = { a: 0, b: 0, c: 0, d: 0 };
  const waiters = new Waiters((list) => lengths[list] > 0);
  const queue: { lists: string[] }[] = [];
  const firstReady = () => queue.find(({ lists }) => lists.some((list) => lengths[list] > 0));
  const grow = (list: string) => [lengths[list]++, waiters.notice(list)];
  let served = 0;
  for (let round = 0; round < 500; round++) {
    Object.keys(lengths).forEach((list) => (lengths[list] = 0));
    for (let count = random.below(6); count > 0; count--) {
      const waiter = {
        lists: [anyList(), anyList()],
        key: undefined,
        serve() {
          expect(waiter).toBe(firstReady());
          queue.splice(queue.indexOf(waiter), 1);
          lengths[waiter.lists.find((list) => lengths[list] > 0)!]--;
          if (random.oneIn(3)) grow(anyList());
          served++;
        },
      };
      queue.push(waiter);
      waiters.add(waiter);
    }
    for (let count = random.below(5); count > 0; count--) grow(anyList());
    waiters.serveReady();
    expect([firstReady(), waiters.size]).toEqual([undefined, queue.length]);
  }
  expect(served).toBeGreaterThan(500);
});
