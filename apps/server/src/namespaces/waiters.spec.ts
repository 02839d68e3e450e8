import { SEED } from '../../../../libs/arena/src/testing/fixtures';
import { Random } from '../../../../libs/arena/src/testing/random';
import { type Waiter, Waiters } from './waiters';

test('waiters are served as by a search from the earliest, also when they feed or hold up each other', () => {
  const random = new Random(SEED);
  const anyList = () => random.pick(['a', 'b', 'c', 'd']);
  const lengths: Record<string, number> = { a: 0, b: 0, c: 0, d: 0 };
  const offers = (list: string) => lengths[list] > 0;
  const hasRoom = (_: string, into: string) => lengths[into] < 2;
  const waiters = new Waiters({ offers, hasRoom });
  const queue: Waiter[] = [];
  const firstReady = () =>
    queue.find(
      ({ lists, into }) => lists.some(offers) && (into === undefined || hasRoom('', into)),
    );
  const change = (list: string, by: number) => [(lengths[list] += by), waiters.notice(list)];
  let [served, heldUp] = [0, 0];
  for (let round = 0; round < 1000; round++) {
    for (let count = random.below(4); count > 0; count--) {
      const waiter: Waiter = {
        lists: [anyList(), anyList()],
        end: 'front',
        into: random.oneIn(2) ? anyList() : undefined,
        key: undefined,
        serve() {
          expect(waiter).toBe(firstReady());
          queue.splice(queue.indexOf(waiter), 1);
          change(waiter.lists.find(offers)!, -1);
          if (waiter.into !== undefined) change(waiter.into, 1);
          served++;
        },
      };
      // One that can take an element at once never waits.
      if (waiter.lists.some(offers) && (waiter.into === undefined || hasRoom('', waiter.into))) {
        continue;
      }
      queue.push(waiter);
      waiters.add(waiter);
    }
    for (let count = random.below(4); count > 0; count--) {
      const list = anyList();
      change(list, random.oneIn(2) ? -lengths[list] : random.below(3));
    }
    waiters.serveReady();
    expect([firstReady(), waiters.size]).toEqual([undefined, queue.length]);
    heldUp += queue.filter(({ lists }) => lists.some(offers)).length;
  }
  expect(Math.min(served, heldUp)).toBeGreaterThan(100);
});
