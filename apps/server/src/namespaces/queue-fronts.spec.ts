import { Arena, codecs } from '@pinlist/arena';
import { QueueFronts } from './queue-fronts';

function setUp() {
  const arena = new Arena();
  const fronts = new QueueFronts(arena);
  const fill = (name: string, length: number) => {
    const list = arena.lists.create(name, { codec: codecs.text });
    list.insertAll(Array<string>(length).fill('job'));
    return list;
  };
  const agesAt = (nowMs: number, count = 20) =>
    fronts.oldest(count, nowMs).map(({ list, frontAgeMs }) => [list, frontAgeMs]);
  return { arena, fronts, fill, agesAt };
}

test('a stuck queue stays in sight among more flowing ones than can be followed', () => {
  const { fronts, fill, agesAt } = setUp();
  fill('stuck', 1);
  fronts.notePop('stuck', 'front');
  const flowing = Array.from({ length: 4500 }, (_, index) => fill(`flowing${index}`, 5));
  for (const nowMs of [0, 1000, 2000]) {
    for (const list of flowing) {
      list.take(1);
      fronts.notePop(list.name, 'front');
    }
    expect(fronts.size).toBe(4000);
    expect(agesAt(nowMs, 2)).toEqual([
      ['stuck', nowMs],
      [expect.any(String), 0],
    ]);
  }
});

test('an age counts from when the element became next, whatever happens behind it', () => {
  const { arena, fronts, fill, agesAt } = setUp();
  fronts.notePop('q', 'back');
  fill('never popped', 3);
  expect(agesAt(0)).toEqual([]);
  const list = fill('q', 2);
  expect(agesAt(10)).toEqual([['q', 0]]);
  list.insert('later', 'front');
  arena.elements.touch(list.last()!.handle);
  expect(agesAt(30)).toEqual([['q', 20]]);

  // This is what a claim and a requeue leave behind.
  fronts.notePop('q', 'back');
  arena.elements.touch(list.last()!.handle);
  expect(agesAt(40)).toEqual([['q', 0]]);
  // A Pop that took nothing, as from a paused list, is no progress.
  fronts.notePop('q', 'back');
  expect(agesAt(45)).toEqual([['q', 5]]);
  arena.lists.delete('q');
  expect(agesAt(50)).toEqual([]);
});

test('a queue that nobody has popped since the start is known by its working list', () => {
  const { fronts, fill, agesAt } = setUp();
  for (let index = 0; index < 1500; index++) fill(`a${index}`, 1);
  fill('jobs', 1);
  fill('jobs:working', 0);
  fill(':dead', 1);
  fronts.look(0);
  fronts.look(1000);
  expect(agesAt(3000)).toEqual([['jobs', 2000]]);
});
