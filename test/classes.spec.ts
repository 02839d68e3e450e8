import { refuses, valuesIn } from './support/api';
import { eachTransport } from './support/each-transport';

eachTransport(({ api, fresh, fill, spell }) => {
  async function classOf(links: string[], linkage?: string): Promise<string> {
    return (await api.createClass({ class: fresh(), links, linkage })).name;
  }

  test('creates, describes and lists a class, which cannot change', async () => {
    const name = `${fresh()}/job`;
    const links = ['state', 'owner'];
    const info = { name, links, linkage: 'doubly' };
    expect(await api.createClass({ class: name, links })).toEqual(info);
    expect(await api.createClass({ class: name, links })).toEqual(info);
    await refuses(api.createClass({ class: name, links: ['state'] }), 'ALREADY_EXISTS', 'links');
    await refuses(
      api.createClass({ class: name, links, linkage: 'singly' }),
      'ALREADY_EXISTS',
      'linkage',
    );
    expect(await api.getClass({ class: name })).toEqual(info);
    expect((await api.listClasses({ prefix: name })).classes).toEqual([info]);
  });

  test.each(['', 'abcde', 'aba'])('refuses a class with the links %j', async (letters) => {
    const name = fresh();
    await refuses(
      api.createClass({ class: name, links: letters.split('') }),
      'INVALID_ARGUMENT',
      'links',
    );
    await refuses(api.getClass({ class: name }), 'CLASS_NOT_FOUND');
  });

  describe.each(['doubly', 'singly'])('a %s linked class', (linkage) => {
    /** Elements a, b and c, each in a table and on two lists that order them differently. */
    async function jobs() {
      const job = await classOf(['state', 'owner'], linkage);
      const [table, state, owner] = [fresh(), fresh(), fresh()];
      await api.createTable({ table, class: job });
      await api.createList({ list: state, class: job, link: 'state' });
      await api.createList({ list: owner, class: job, link: 'owner' });
      const at: Record<string, { handle: string }> = {};
      for (const key of 'abc') {
        at[key] = {
          handle: (await api.put({ table, key, value: key, list: state })).element.handle,
        };
        await api.move({ list: owner, element: at[key], to: { end: 'front' } });
      }
      return { job, table, state, owner, at };
    }

    test('puts one element, with one value, on two lists and in a table', async () => {
      const { table, state, owner, at } = await jobs();
      const { element } = await api.update({ ...at.a, value: 'A' });
      expect([await spell(state), await spell(owner)]).toEqual(['Abc', 'cbA']);
      expect(await api.getElement({ element: { table, key: 'a' } })).toEqual({
        element: { ...at.a, value: 'A', version: element.version, table, key: 'a' },
        lists: [
          { list: state, link: 'state', index: 0 },
          { list: owner, link: 'owner', index: 2 },
        ],
      });
    });

    test('moves by one link and leaves the other alone', async () => {
      const { job, state, owner, at } = await jobs();
      const next = fresh();
      await api.move({ list: next, element: at.c, from: state });
      await api.splice({ list: next, from: state, stop: { index: 1 } });
      expect(await api.getList({ list: next })).toMatchObject({ class: job, link: 'state' });
      expect(await Promise.all([state, next, owner].map(spell))).toEqual(['b', 'ca', 'cba']);
    });

    test.each([
      ['state', 'owner', 'table'],
      ['table', 'state', 'owner'],
      ['owner', 'table', 'state'],
    ] as const)('keeps an element that %s and %s let go, until %s does', async (...holders) => {
      const { table, state, owner, at } = await jobs();
      const letGo = {
        state: () => api.remove({ list: state, elements: [at.b] }),
        owner: () => api.clear({ list: owner }),
        table: () => api.deleteTable({ table }),
      };
      for (const holder of holders) {
        expect((await api.getElement({ element: at.b })).element.value).toBe('b');
        await letGo[holder]();
      }
      await refuses(api.getElement({ element: at.b }), 'ELEMENT_NOT_FOUND');
    });

    test('DeleteElement, and Pop with delete, leave every place', async () => {
      const { table, state, owner, at } = await jobs();
      await api.deleteElement({ element: at.b });
      expect([await spell(state), await spell(owner)]).toEqual(['ac', 'ca']);
      await api.pop({ list: owner, delete: true });
      expect([await spell(state), await spell(owner)]).toEqual(['a', 'a']);
      expect(valuesIn(await api.scanTable({ table }))).toEqual(['a']);
      await refuses(api.getElement({ element: at.b }), 'ELEMENT_NOT_FOUND');
    });

    test('does not guess a link', async () => {
      const { job, at } = await jobs();
      const list = fresh();
      await refuses(api.createList({ list, class: job }), 'INVALID_ARGUMENT', 'link is required');
      await refuses(
        api.createList({ list, class: job, link: 'main' }),
        'INVALID_ARGUMENT',
        '"main"',
      );
      await refuses(api.move({ list, element: at.a }), 'LIST_NOT_FOUND', 'several links');
    });

    test('does not mix its links', async () => {
      const { state, owner, at } = await jobs();
      await refuses(api.splice({ list: state, from: owner }), 'CLASS_MISMATCH', 'link "owner"');
      await refuses(api.swap({ list: state, with: owner }), 'CLASS_MISMATCH', 'link "owner"');
      await refuses(
        api.move({ list: state, element: at.a, from: owner }),
        'CLASS_MISMATCH',
        'from',
      );
      expect([await spell(state), await spell(owner)]).toEqual(['abc', 'cba']);
    });

    test('does not mix with another class, even one with the same links', async () => {
      const { table, state, at } = await jobs();
      const twin = await classOf(['state', 'owner'], linkage);
      const { list, at: other } = await fill('x', { class: twin, link: 'state' });
      await refuses(api.move({ list, element: at.a }), 'CLASS_MISMATCH', twin);
      await refuses(api.exchange({ list, a: other.x, b: at.a }), 'CLASS_MISMATCH', twin);
      await refuses(api.splice({ list, from: state }), 'CLASS_MISMATCH', twin);
      await refuses(api.swap({ list, with: state }), 'CLASS_MISMATCH', twin);
      await refuses(api.put({ table, key: 'a', value: 'A', list }), 'CLASS_MISMATCH', twin);
      expect([await spell(state), await spell(list)]).toEqual(['abc', 'x']);
    });

    test('edits and reads a list backwards, as an array does', async () => {
      // Several runs of 32 links: a singly linked list finds the link before a run in another way.
      const values = Array.from({ length: 100 }, (_, n) => `${n}`);
      const { list } = await fill('', { class: await classOf(['main'], linkage) });
      const { handles } = await api.insert({ list, values });
      const at = (n: number) => ({ handle: handles[n] });
      const backwards = async () => valuesIn(await api.range({ list, reverse: true }));
      expect(await backwards()).toEqual(values.toReversed());

      await api.insert({ list, values: ['x'], at: { before: at(64) } });
      await api.remove({ list, elements: [at(32), at(50)] });
      await api.move({ list, element: at(96), to: { before: at(0) } });
      await api.exchange({ list, a: at(10), b: at(11) });
      expect(valuesIn(await api.pop({ list, end: 'back', count: 3 }))).toEqual(['99', '98', '97']);
      await api.splice({ list, from: list, start: { before: at(70) }, to: { end: 'front' } });

      const expected = [
        ...values.slice(70, 96),
        '96',
        ...values.slice(0, 10),
        '11',
        '10',
        ...values.slice(12, 64).filter((value) => value !== '32' && value !== '50'),
        'x',
        ...values.slice(64, 70),
      ];
      expect(valuesIn(await api.range({ list }))).toEqual(expected);
      expect(await backwards()).toEqual(expected.toReversed());
      expect((await api.getElement({ element: at(40) })).lists[0].index).toBe(
        expected.indexOf('40'),
      );
    });

    describe('on a circular list', () => {
      async function ring(letters: string, reverse: boolean) {
        const options = { class: await classOf(['main'], linkage), circular: true };
        const { list, at } = await fill(letters, options);
        const { cursor } = await api.openCursor({ list });
        const read = async (request: object = {}) =>
          valuesIn(await api.readCursor({ cursor, reverse, ...request })).join('');
        return { list, at, read };
      }

      test.each([
        ['forwards', ['ab', 'ca', 'bca', 'b']],
        ['backwards', ['cb', 'ac', 'bac', 'b']],
      ])('a cursor wraps %s, and one read returns no element twice', async (way, reads) => {
        const { read } = await ring('abc', way === 'backwards');
        for (const [step, count] of [2, 2, 9, 1].entries()) {
          expect(await read({ count })).toBe(reads[step]);
        }
      });

      test.each([
        ['forwards', 'abc', 'bc'],
        ['backwards', 'cba', 'cb'],
      ])('a cursor going %s survives removals, down to nothing', async (way, lap, rest) => {
        const { list, at, read } = await ring('abc', way === 'backwards');
        expect(await read({ count: 3 })).toBe(lap);
        await api.remove({ list, elements: [at.a] });
        expect(await read({ count: 9, peek: true })).toBe(rest);
        expect(await read({ count: 9, remove: true })).toBe(rest);
        expect(await read()).toBe('');
        await api.insert({ list, values: ['x'] });
        expect([await read(), await read()]).toEqual(['x', 'x']);
      });

      test('Range stops at the ends', async () => {
        const { list, at } = await ring('abc', false);
        const from = { after: at.a };
        expect(valuesIn(await api.range({ list, from }))).toEqual(['b', 'c']);
        expect(valuesIn(await api.range({ list, from, reverse: true }))).toEqual(['a']);
      });
    });
  });

  test.each([1, 2, 3, 4])('singly linked saves 4 bytes on each of %i links', async (count) => {
    const links = ['a', 'b', 'c', 'd'].slice(0, count);
    async function bytesWhen(linkage: string): Promise<number> {
      const { list } = await fill('xyz', { class: await classOf(links, linkage), link: 'a' });
      return (await api.getLayout({ list })).bytesPerElement;
    }
    expect((await bytesWhen('doubly')) - (await bytesWhen('singly'))).toBe(4 * count);
  });
});
