import { codecs } from '..';
import { listOf, numerals, refusalOf, SEED, writesOf } from '../testing/fixtures';
import { insertValues } from '../testing/list-steps';
import { Random } from '../testing/random';
import { newWorld, type StepName, STEPS } from '../testing/scripts';
import { KINDS } from '../testing/world';
import { Chain } from './records';

const MIX: StepName[] = [
  ...Array<StepName>(8).fill('splice'),
  ...(['move', 'move', 'rotate', 'exchange', 'swap', 'insert', 'take', 'remove'] as const),
  ...(['lookUp', 'range', 'openCursor', 'readCursor', 'clear'] as const),
];

describe.each([KINDS[0], KINDS[2]])('long $linkage linked lists agree with the model', (kind) => {
  it.each([
    [2, 3000, 1500],
    [3, 24_000, 300],
  ])('in trees of height %i', (height, length, steps) => {
    const world = newWorld(kind, 'packed', numerals(length));
    const { arena, model } = world;
    const random = new Random(SEED);
    const heights = new Set<number>();
    for (let step = 1; step <= steps; step++) {
      for (const list of model.lists) {
        heights.add(arena.store.memory.get(world.real(list).access.chain, Chain.Height));
      }
      world.run(STEPS[random.pick(MIX)], random.below(2 ** 32));
      const missing = length - model.lists[0].items.length - model.lists[1].items.length;
      if (missing > length / 3) insertValues(world, world.anyList(), numerals(missing), 'front');
      if (step % 15 === 0) arena.verify();
    }
    world.audit();
    expect(heights).toContain(height);
  });
});

describe('a long list', () => {
  it('stays sound while it is emptied in random order', () => {
    const { arena, list } = listOf(numerals(20_000));
    const random = new Random(SEED);
    while (list.length > 0) {
      list.remove(list.at(random.below(list.length))!.handle);
      if (list.length % 1000 === 0) arena.verify();
    }
    expect(arena.usedBytes).toBe(listOf([]).arena.usedBytes);
  });

  it('is spliced in few writes, and knows its members right after', () => {
    const { arena, list, handles } = listOf(numerals(50_000));
    const other = arena.lists.create('other', { codec: codecs.text });
    const span = { start: { index: 1001 }, stop: { index: 48_001 } };
    expect(writesOf(arena, () => other.splice(list, span))).toBeLessThan(3000);
    for (const index of [0, 1000, 1001, 25_000, 48_000, 48_001]) {
      const [holder, stranger] = index > 1000 && index <= 48_000 ? [other, list] : [list, other];
      expect(holder.get(handles[index]).value).toBe(`${index}`);
      expect(refusalOf(() => stranger.remove(handles[index]))).toBe('NOT_IN_LIST');
    }
  });

  it('refuses a range that is spliced into its own middle', () => {
    const { list, handles } = listOf(numerals(2000));
    const span = { start: { index: 10 }, stop: { index: 1900 } };
    for (const to of [{ index: 11 }, { after: handles[1000] }, { index: 1899 }]) {
      expect(refusalOf(() => list.splice(list, { ...span, to }))).toBe('INVALID_ARGUMENT');
    }
    for (const to of [span.start, span.stop]) expect(list.splice(list, { ...span, to })).toBe(1890);
    expect([...list]).toEqual(numerals(2000));
  });

  it('is searched by value', () => {
    const { list, handles } = listOf(numerals(3000));
    for (let sought = 0; sought <= 3000; sought += 8) {
      const expected = sought === 0 ? 'front' : { after: handles[sought - 1] };
      expect(list.search((value) => +value < sought)).toEqual(expected);
    }
  });
});
