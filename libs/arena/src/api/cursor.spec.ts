import { Limit } from '../limits';
import { listOf, numerals, refusalOf, writesOf } from '../testing/fixtures';

describe('cursors', () => {
  it('resume at the next survivor, a thousand at once', () => {
    const { arena, list, handles } = listOf(['a', 'b', 'c', 'd']);
    const cursors = numerals(1000).map(() => list.openCursor({ after: handles[1] }));
    list.remove(handles[1]);
    list.remove(handles[2]);
    expect(new Set(cursors.map((cursor) => cursor.next()?.value))).toEqual(new Set(['d']));
    arena.verify();
  });

  it('read what is inserted in their gap, in either direction', () => {
    const { list } = listOf(['a']);
    const [forward, backward] = [list.openCursor(), list.openCursor('back')];
    expect([forward.next()?.value, backward.previous()?.value]).toEqual(['a', 'a']);
    list.insert('z');
    list.insert('0', 'front');
    expect([forward.next()?.value, backward.previous()?.value]).toEqual(['z', '0']);
  });

  it('let a loop edit its list, and close when it ends', () => {
    const { list, handles } = listOf(['a', 'b', 'c']);
    const seen = [];
    for (const { handle, value } of list.elements()) {
      seen.push(value);
      list.remove(handle);
      if (value === 'a') list.remove(handles[1]);
      if (value === 'c') list.insert('d');
    }
    expect([seen, list.cursors()]).toEqual([['a', 'c', 'd'], []]);
  });

  it.each(['take', 'read'])('retreat once when %s removes many elements', (call) => {
    const { arena, list } = listOf(numerals(1000));
    const cursors = numerals(1000).map(() => list.openCursor('back'));
    const writes = writesOf(arena, () => {
      if (call === 'take') list.take(900, { end: 'back' });
      else cursors[0].read({ count: 900, reverse: true, remove: true });
    });
    expect(writes).toBeLessThan(30_000);
    expect(new Set(cursors.map(({ index }) => index))).toEqual(new Set([100]));
    arena.verify();
  });

  it('are limited on each list', () => {
    const { list } = listOf([]);
    const cursors = numerals(Limit.CursorsPerList).map(() => list.openCursor());
    expect(refusalOf(() => list.openCursor())).toBe('TOO_MANY');
    cursors[0].close();
    expect(list.openCursor().isOpen).toBe(true);
  });
});
