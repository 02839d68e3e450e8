import fc from 'fast-check';
import { codecs } from '..';
import { imageOf, listOf, numerals, refusalOf, rollBack, SEED } from '../testing/fixtures';
import { newWorld, play, scripts, STEPS } from '../testing/scripts';
import { KINDS, LAYOUTS } from '../testing/world';

describe('after atomically throws', () => {
  it('the arena goes on like a twin that never ran the work', () => {
    const setUp = fc.tuple(fc.constantFrom(...KINDS), fc.constantFrom(...LAYOUTS));
    const property = fc.property(
      setUp,
      scripts(100),
      scripts(100),
      ([kind, layout], before, work) => {
        const [world, twin] = [0, 1].map(() => newWorld(kind, layout, numerals(300)));
        for (const each of [world, twin]) play(each, before, Infinity);
        rollBack(world.arena, () => play(world, work, Infinity));
        expect(world.arena.reservedBytes).toBe(twin.arena.reservedBytes);
        const issued = world.model.items.map(({ handle }) => handle);
        world.model = twin.model;
        world.audit();
        for (const [name, seed] of work) twin.run(STEPS[name], seed);
        expect(twin.model.items.map(({ handle }) => handle)).toEqual(issued);
      },
    );
    fc.assert(property, { seed: SEED, numRuns: 15 });
  });

  it('every word is as it was', () => {
    const property = fc.property(fc.constantFrom(...KINDS), scripts(150), (kind, script) => {
      const world = newWorld(kind, 'packed', numerals(1500));
      const before = imageOf(world.arena);
      // Not through `run`, whose poison would change the image.
      rollBack(world.arena, () => script.forEach(([name]) => STEPS[name](world)));
      return imageOf(world.arena).equals(before);
    });
    fc.assert(property, { seed: SEED, numRuns: 15 });
  });

  it('the same calls issue the same handles', () => {
    const { arena, list } = listOf(numerals(100));
    const work = () => [list.clear(), ...list.insertAll(numerals(5000)), list.openCursor().id];
    let first: unknown;
    rollBack(arena, () => (first = work()));
    expect(work()).toEqual(first);
  });

  it('views follow their names back', () => {
    const { arena, list } = listOf(['a', 'b']);
    const cursor = list.openCursor({ index: 1 });
    const made: { exists: boolean }[] = [];
    rollBack(arena, () => {
      arena.lists.delete('list');
      made.push(arena.lists.create('new'), arena.tables.create('new'));
      made.push(arena.classes.create('new', { links: ['a'] }));
      arena.lists.create('list', { layout: 'split', codec: codecs.text }).insert('c');
      expect([list.layout, cursor.isOpen]).toEqual(['split', false]);
    });
    expect(made.map(({ exists }) => exists)).toEqual([false, false, false]);
    expect(refusalOf(() => arena.lists.get('new'))).toBe('LIST_NOT_FOUND');
    expect([list.layout, [...list], cursor.next()?.value]).toEqual(['packed', ['a', 'b'], 'b']);
  });

  it('an outer call keeps its own work, or undoes an inner one that succeeded', () => {
    const { arena, list } = listOf([]);
    arena.atomically(() => {
      list.insert('kept');
      rollBack(arena, () => arena.atomically(() => list.insert('undone')));
      list.insert('also kept');
    });
    expect([...list]).toEqual(['kept', 'also kept']);
  });
});
