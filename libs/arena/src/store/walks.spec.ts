import { Limit } from '../limits';
import { listOf, refusalOf, rollBack } from '../testing/fixtures';

function abandon(list: Iterable<string>, count: number) {
  for (let made = 0; made < count; made++) list[Symbol.iterator]().next();
}

test('abandoned iterators give way to new walks and cursors, and to a walk that goes on', () => {
  const { arena, list } = listOf(['a', 'b', 'c', 'd', 'e', 'f', 'g']);
  const cursor = list.openCursor();
  const idle = list.elements();
  idle.next();
  let seen = '';
  for (const { handle, value } of list.elements()) {
    abandon(list, 1500);
    if (value !== 'a') list.remove(handle);
    seen += value;
  }
  abandon(list, Limit.CursorsPerList - list.cursors().length);
  expect([seen, list.openCursor().index, [...list]]).toEqual(['abcdefg', 0, ['a']]);
  expect(cursor.next()?.value).toBe('a');
  expect(() => idle.next()).toThrow('this iterator was closed: it stood still');
  arena.verify();
});

test('a walk that was given up goes on if that is undone', () => {
  const { arena, list } = listOf(['a', 'b']);
  const idle = list[Symbol.iterator]();
  idle.next();
  rollBack(arena, () => abandon(list, 2 * Limit.CursorsPerList));
  expect([...idle]).toEqual(['b']);
});

test("a program's own cursor is never closed, though it has the id of an undone walk", () => {
  const { arena, list } = listOf(['a']);
  rollBack(arena, () => abandon(list, 1));
  const cursors = Array.from({ length: Limit.CursorsPerList }, () => list.openCursor());
  expect(refusalOf(() => list.openCursor())).toBe('TOO_MANY');
  expect(cursors[0].isOpen).toBe(true);
});
