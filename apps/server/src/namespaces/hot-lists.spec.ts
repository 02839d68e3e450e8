import { HotLists } from './hot-lists';

const namesIn = (sketch: HotLists, count: number) => sketch.hottest(count).map(({ list }) => list);

function flood(sketch: HotLists, prefix: string, lists: number, each: number) {
  for (let index = 0; index < lists; index++) sketch.count(`${prefix}${index}`, each);
}

test('a list with 1% of the ops is found among any number of names, in bounded memory', () => {
  const sketch = new HotLists();
  for (let round = 0; round < 1000; round++) {
    flood(sketch, `noise-${round}-`, 99, 1);
    sketch.count('hot', 1);
    expect(sketch.size).toBeLessThanOrEqual(512);
  }
  expect(sketch.hottest(1)).toMatchObject([{ list: 'hot', operations: 1000 }]);
});

test('a list that is busy now overtakes hundreds that were far busier', () => {
  const sketch = new HotLists();
  flood(sketch, 'old', 500, 1e6);
  for (let second = 0; second < 120; second++) {
    sketch.cool(1000);
    flood(sketch, `noise-${second}-`, 100, 1);
    sketch.count('new', 100);
  }
  expect(namesIn(sketch, 1)).toEqual(['new']);
  expect(sketch.hottest(1)[0].perSecond / 100).toBeCloseTo(1, 0);
});

test('a published count goes on when its list drops out and comes back', () => {
  const sketch = new HotLists();
  sketch.count('back', 50);
  sketch.publish('back');
  flood(sketch, 'other', 2000, 100);
  expect(namesIn(sketch, Infinity)).not.toContain('back');
  sketch.cool(600_000);
  sketch.count('back', 1);
  expect(sketch.hottest(1)).toMatchObject([{ list: 'back', operations: 51 }]);
});
