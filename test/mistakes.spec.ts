import { refuses, valuesIn } from './support/api';
import { eachTransport } from './support/each-transport';

/* Each of these corrupts an intrusive list in C. Here it is a clear error or a safe result. */

eachTransport(({ api, fresh, fill, spell }) => {
  describe('removing twice', () => {
    test('does not remove the element that took over the slot', async () => {
      const { list, at } = await fill('abc');
      await api.remove({ list, elements: [at.b] });
      await api.insert({ list, values: ['x'] });
      await refuses(api.remove({ list, elements: [at.b] }), 'ELEMENT_NOT_FOUND', at.b.handle);
      expect(await spell(list)).toBe('acx');
    });

    test('is refused while a table keeps the element alive', async () => {
      const { list } = await fill('a');
      const element = { table: fresh(), key: 'b' };
      await api.put({ ...element, value: 'b', list });
      await api.remove({ list, elements: [element] });
      await refuses(api.remove({ list, elements: [element] }), 'NOT_IN_LIST', list);
      expect(await spell(list)).toBe('a');
    });

    test('in one request removes nothing', async () => {
      const { list, at } = await fill('ab');
      await refuses(api.remove({ list, elements: [at.a, at.a] }), 'INVALID_ARGUMENT', 'twice');
      expect(await spell(list)).toBe('ab');
    });
  });

  test.each(['remove', 'pop', 'clear'] as const)(
    'using an element after %s is refused',
    async (removal) => {
      const { list, at } = await fill('ab');
      const request = { remove: { elements: [at.a] }, pop: {}, clear: { stop: { index: 1 } } };
      await api[removal]({ list, ...request[removal] });
      const uses = [
        () => api.getElement({ element: at.a }),
        () => api.update({ ...at.a, value: 'x' }),
        () => api.deleteElement({ element: at.a }),
        () => api.move({ list, element: at.a }),
        () => api.exchange({ list, a: at.b, b: at.a }),
        () => api.insert({ list, values: ['x'], at: { after: at.a } }),
        () => api.range({ list, from: { before: at.a } }),
      ];
      for (const use of uses) await refuses(use(), 'ELEMENT_NOT_FOUND', at.a.handle);
      expect(await spell(list)).toBe('b');
    },
  );

  test.each([
    ['front', 'ace'],
    ['back', 'eca'],
  ])(
    'removing the current and the next element while iterating from the %s is safe',
    async (end, expected) => {
      const { list } = await fill('abcde');
      const { cursor } = await api.openCursor({ list, at: { end } });
      const reverse = end === 'back';
      const seen: string[] = [];
      while (seen.length < 5) {
        const { elements } = await api.readCursor({ cursor, reverse });
        if (elements.length === 0) break;
        seen.push(elements[0].value);
        // The next one is what C's "safe" loops have saved, and cannot lose.
        const next = await api.readCursor({ cursor, reverse, peek: true });
        const doomed = [...elements, ...next.elements].map(({ handle }) => ({ handle }));
        await api.remove({ list, elements: doomed });
      }
      expect([seen.join(''), await spell(list)]).toEqual([expected, '']);
    },
  );

  test('starting from an element of another list is refused', async () => {
    const { list, at } = await fill('ab');
    const other = await fill('xy');
    const foreign = { after: other.at.x };
    const { cursor } = await api.openCursor({ list });
    const starts = [
      () => api.range({ list, from: foreign }),
      () => api.openCursor({ list, at: foreign }),
      () => api.seekCursor({ cursor, to: foreign }),
      () => api.insert({ list, values: ['c'], at: foreign }),
      () => api.move({ list, element: at.a, to: foreign }),
      () => api.clear({ list, start: foreign }),
      () => api.splice({ list: other.list, from: list, start: foreign }),
    ];
    for (const start of starts) await refuses(start(), 'NOT_IN_LIST', list);
    expect([await spell(list), await spell(other.list)]).toEqual(['ab', 'xy']);
  });

  test('linking a linked element moves it, or with ifUnlinked is refused', async () => {
    const { list, at } = await fill('abc');
    const other = (await fill('x')).list;
    for (const target of [list, other]) {
      await refuses(
        api.move({ list: target, element: at.a, ifUnlinked: true }),
        'ALREADY_LINKED',
        list,
      );
    }
    await api.move({ list, element: at.a });
    await api.move({ list, element: at.a });
    await api.move({ list: other, element: at.b });
    expect([await spell(list), await spell(other)]).toEqual(['ca', 'xb']);
  });

  test('mixing classes is refused', async () => {
    const { name } = await api.createClass({ class: fresh(), links: ['main'] });
    const { list } = await fill('a', { class: name });
    const other = await fill('x');
    await refuses(api.move({ list, element: other.at.x }), 'CLASS_MISMATCH', name);
    await refuses(api.splice({ list, from: other.list }), 'CLASS_MISMATCH', name);
    expect([await spell(list), await spell(other.list)]).toEqual(['a', 'x']);
  });

  test('splicing an empty list moves nothing, and leaves both usable', async () => {
    const { list } = await fill('ab');
    const from = (await fill('')).list;
    expect(await api.splice({ list, from, to: { index: 1 } })).toEqual({ moved: 0, length: 2 });
    await api.insert({ list: from, values: ['x'] });
    expect([await spell(list), await spell(from)]).toEqual(['ab', 'x']);
  });

  test('splicing a list into itself changes nothing at its ends, and is refused inside', async () => {
    const { list } = await fill('abc');
    for (const end of ['front', 'back']) {
      await api.splice({ list, from: list, to: { end } });
      expect(await spell(list)).toBe('abc');
    }
    await refuses(api.splice({ list, from: list, to: { index: 1 } }), 'INVALID_ARGUMENT', 'inside');
    expect(await spell(list)).toBe('abc');
  });

  test.each([false, true])(
    'an empty list (circular: %s) has no first or last element',
    async (circular) => {
      const { list } = await fill('a', { circular });
      expect(valuesIn(await api.pop({ list }))).toEqual(['a']);
      const { cursor } = await api.openCursor({ list });
      for (const reverse of [false, true]) {
        expect(valuesIn(await api.range({ list, reverse, limit: 1 }))).toEqual([]);
        expect(valuesIn(await api.readCursor({ cursor, reverse }))).toEqual([]);
        expect(valuesIn(await api.pop({ list, end: reverse ? 'back' : 'front' }))).toEqual([]);
      }
      await refuses(api.range({ list, from: { index: -1 } }), 'OUT_OF_RANGE', 'length is 0');
    },
  );
});
