import { Arena, codecs } from '@pinlist/arena';
import { BatchRequest, fromJson } from '@pinlist/protocol';
import { ListActivity } from './list-activity';

const opsOf = (ops: object[]) => fromJson(BatchRequest, { ops }).ops;
const reads = (list: string, count: number) => Array<object>(count).fill({ getList: { list } });

let arena: Arena;
let activity: ListActivity;
beforeEach(() => (activity = new ListActivity((arena = new Arena()))));
afterEach(() => activity.stop());

const counts = () => activity.hottest().map(({ list, operations }) => [list, operations]);

test('a light load is counted exactly, without the names that no list can have', () => {
  activity.note(
    opsOf([...reads('a', 3), ...reads('b', 1), ...reads('', 9), { listLists: {} }]),
    false,
  );
  expect(counts()).toEqual([
    ['a', 3],
    ['b', 1],
  ]);
});

test('under load the sample keeps the shares, and a single Pop still marks its queue', () => {
  arena.lists.create('seldom', { codec: codecs.text }).insert('job');
  const batch = opsOf([...reads('a', 75), ...reads('b', 25)]);
  for (let round = 0; round < 10_000; round++) activity.note(batch, false);
  const [[, a], [, b]] = counts() as [string, number][];
  expect(a + b).toBe(1e6);
  // This is over ten standard deviations.
  expect(Math.abs(b - 250_000)).toBeLessThan(50_000);

  activity.note(opsOf([...reads('a', 999), { pop: { list: 'none', orLists: ['seldom'] } }]), true);
  expect(activity.oldestFronts()).toMatchObject([{ list: 'seldom', length: 1 }]);
});
