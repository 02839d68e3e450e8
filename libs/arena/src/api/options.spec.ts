import { codecs } from '..';
import { listOf, newArena, refusalOf } from '../testing/fixtures';

test.each<[unknown, string]>([
  [{ class: 'job' }, 'class must be what arena.classes.create or arena.classes.get returns'],
  [{ class: { links: ['a'] } }, 'class must be'],
  [{ codec: 'text' }, 'codec must have encode and decode'],
  [{ codec: codecs.json }, 'codec must have encode and decode'],
  ['job', 'options must be an object'],
])('the options %j are refused, and create nothing', (options, message) => {
  const { classes, lists, tables } = newArena();
  classes.create('job', { links: ['a'] });
  expect(() => lists.create('list', options as never)).toThrow(message);
  expect(() => tables.create('table', options as never)).toThrow(message);
  expect([lists.size, tables.size]).toEqual([0, 0]);
});

test('an element on no list cannot be given its class by name either', () => {
  const create = () => newArena().elements.create(new Uint8Array(0), { class: 'job' as never });
  expect(refusalOf(create)).toBe('INVALID_ARGUMENT');
});

test('atomically refuses work that would go on after it, and leaves nothing of it', async () => {
  const { arena, list } = listOf(['a']);
  const works: (() => unknown)[] = [
    async () => [list.insert('before'), await Promise.resolve(), list.insert('after')],
    () => Promise.resolve(list.insert('b')),
    function* () {
      yield list.insert('b');
    },
  ];
  for (const work of works) expect(() => arena.atomically(work)).toThrow('needs synchronous work');
  await Promise.resolve();
  expect([...list]).toEqual(['a']);
});
