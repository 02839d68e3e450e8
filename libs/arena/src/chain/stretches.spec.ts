import { Arena, codecs } from '..';
import { Random } from '../testing/random';

test.each(['doubly', 'singly'] as const)(
  'long stretches of a %s linked list go in, are read and come out as in an array',
  (linkage) => {
    const arena = new Arena();
    const kind = arena.classes.create('kind', { links: ['link'], linkage });
    const list = arena.lists.create('l', { class: kind, codec: codecs.json<number>() });
    const random = new Random(7);
    const model: number[] = [];
    const valuesOf = (elements: { value: number }[]) => elements.map(({ value }) => value);
    let next = 0;
    for (let round = 0; round < 120; round++) {
      const size = () => random.below(random.pick([5, 70, 2600]));
      const index = random.pick([0, model.length, random.between(0, model.length)]);
      const added = Array.from({ length: size() }, () => next++);
      list.insertAll(added, { index });
      model.splice(index, 0, ...added);

      const from = random.between(0, model.length);
      const limit = size();
      expect(valuesOf(list.range({ from: { index: from }, limit }))).toEqual(
        model.slice(from, from + limit),
      );
      expect(valuesOf(list.range({ from: { index: from }, limit, reverse: true }))).toEqual(
        model.slice(Math.max(0, from - limit), from).reverse(),
      );

      const count = Math.min(model.length, size() >> 1);
      const end = random.pick(['front', 'back']);
      expect(valuesOf(list.take(count, { end }))).toEqual(
        end === 'front' ? model.splice(0, count) : model.splice(model.length - count).reverse(),
      );
      if (round % 10 === 9) arena.verify();
    }
  },
);
