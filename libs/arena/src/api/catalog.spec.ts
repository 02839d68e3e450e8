import { Arena, codecs } from '..';
import { Limit } from '../limits';
import { listOf, newArena, numerals, refusalOf } from '../testing/fixtures';

describe('catalogs', () => {
  it('keep thousands of names in order', () => {
    const arena = newArena();
    for (const name of numerals(5000)) arena.lists.create(name);
    for (const name of numerals(2500)) arena.lists.delete(`${+name * 2}`);
    const odd = numerals(5000).filter((name) => +name % 2 === 1);
    expect(arena.lists.names()).toEqual(odd.sort());
    expect(arena.lists.names({ prefix: '12', after: '1205', limit: 3 })).toEqual([
      '1207',
      '1209',
      '121',
    ]);
    arena.verify();
  });

  it('keep the internal names apart', () => {
    const { arena, list } = listOf(['a']);
    arena.internal.lists.create('list', { codec: codecs.text }).insert('b');
    arena.internal.tables.create('table');
    expect([[...list], arena.tables.names()]).toEqual([['a'], []]);
    arena.verify();
  });

  it('hold a limited number of classes', () => {
    const { classes } = newArena();
    for (const name of numerals(Limit.Classes - 1)) classes.create(name, { links: ['a', name] });
    expect(refusalOf(() => classes.create('more', { links: ['a'] }))).toBe('TOO_MANY');
    expect(classes.create('7', { links: ['a', '7'] })).toMatchObject({
      links: ['a', '7'],
      linkage: 'doubly',
    });
  });
});

describe('bad input is refused:', () => {
  const { arena, list } = listOf(['a']);
  const { lists, tables, classes } = arena;
  const table = tables.create('table', { codec: codecs.json() });
  const pair = classes.create('pair', { links: ['a', 'b'] });
  const foreign = newArena().classes.create('foreign', { links: ['a'] });

  it.each<[string, string, () => unknown]>([
    ['an empty name', 'INVALID_ARGUMENT', () => lists.create('')],
    ['a name of two dots', 'INVALID_ARGUMENT', () => tables.create('..')],
    ['a control character', 'INVALID_ARGUMENT', () => lists.create('a\u0085')],
    ['a name of 256 bytes', 'TOO_LARGE', () => lists.create('é'.repeat(128))],
    ['a key of 1,025 bytes', 'TOO_LARGE', () => table.put(`${'😀'.repeat(256)}x`, 1)],
    ['a lone surrogate in a key', 'INVALID_ARGUMENT', () => table.get('\ud800')],
    ['a lone surrogate in a value', 'INVALID_ARGUMENT', () => list.insert('\ud800')],
    ['a value that JSON cannot hold', 'INVALID_ARGUMENT', () => table.put('key', undefined)],
    ['a string for bytes', 'INVALID_ARGUMENT', () => lists.get('list').insert('a' as never)],
    ['an unknown layout', 'INVALID_ARGUMENT', () => lists.create('x', { layout: 'x' as never })],
    ['an unknown class', 'CLASS_NOT_FOUND', () => tables.create('x', { class: foreign })],
    ['a link left open', 'INVALID_ARGUMENT', () => lists.create('x', { class: pair })],
    ['an unknown link', 'INVALID_ARGUMENT', () => lists.create('x', { link: 'x' as never })],
    ['no links', 'INVALID_ARGUMENT', () => classes.create('x', { links: [] })],
    ['five links', 'INVALID_ARGUMENT', () => classes.create('x', { links: numerals(5) })],
    ['a link twice', 'INVALID_ARGUMENT', () => classes.create('x', { links: ['a', 'a'] })],
    ['a changed class', 'ALREADY_EXISTS', () => classes.create('pair', { links: ['b', 'a'] })],
    ['an unknown position', 'INVALID_ARGUMENT', () => list.insert('b', 'middle' as never)],
    ['a fractional index', 'INVALID_ARGUMENT', () => list.insert('b', { index: 0.5 })],
    ['a list of another arena', 'INVALID_ARGUMENT', () => list.swap(listOf([]).list)],
    ['a short seed', 'INVALID_ARGUMENT', () => new Arena({ seed: [1] })],
  ])('%s', (_, reason, call) => {
    expect(refusalOf(call)).toBe(reason);
  });
});
