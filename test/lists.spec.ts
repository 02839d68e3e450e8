import { refuses, valuesIn } from './support/api';
import { eachTransport } from './support/each-transport';

const MIB = 1024 * 1024;

eachTransport(({ api, fresh, fill, spell }) => {
  test('creates, describes and deletes a list', async () => {
    const list = fresh();
    const info = {
      name: list,
      length: 0,
      layout: 'aligned',
      class: 'default',
      link: 'main',
      circular: false,
    };
    expect(await api.createList({ list, layout: 'aligned' })).toEqual(info);
    expect(await api.createList({ list, layout: 'aligned' })).toEqual(info);
    await refuses(api.createList({ list }), 'ALREADY_EXISTS', 'layout');
    await api.insert({ list, values: ['a', 'b'] });
    expect(await api.getList({ list })).toEqual({ ...info, length: 2 });
    expect(await api.deleteList({ list })).toEqual({ removed: 2 });
    await expect(api.getList({ list })).rejects.toMatchObject({
      code: 'NOT_FOUND',
      reason: 'LIST_NOT_FOUND',
    });
  });

  test('pages through lists by prefix', async () => {
    const prefix = `${fresh()}/`;
    for (const name of 'cabde') await api.createList({ list: prefix + name });
    const pages = [];
    let pageToken = '';
    do {
      const page = await api.listLists({ prefix, limit: 2, pageToken });
      pages.push(page.lists.map(({ name }: any) => name.at(-1)).join(''));
      pageToken = page.nextPageToken;
    } while (pageToken !== '');
    expect(pages).toEqual(['ab', 'cd', 'e']);
    await refuses(api.listLists({ pageToken: '!!' }), 'INVALID_ARGUMENT', 'pageToken');
  });

  test.each(['packed', 'aligned', 'split'])(
    'inserts at every kind of position (%s)',
    async (layout) => {
      const { list, at } = await fill('ab', { layout });
      const { cursor } = await api.openCursor({ list, at: { after: at.a } });
      const gaps = [
        { end: 'front' },
        { before: at.b },
        { after: at.b },
        { index: 1 },
        { index: -1 },
        { cursor },
      ];
      for (const [digit, gap] of gaps.entries()) {
        await api.insert({ list, values: [`${digit}`], at: gap });
      }
      expect(await spell(list)).toBe('03a51b42');
      await refuses(api.insert({ list, values: ['x'], at: { index: 9 } }), 'OUT_OF_RANGE', 'at');
      expect(await api.getLayout({ list })).toMatchObject({ layout, sampled: 8 });
    },
  );

  test('a failed operation does not create its list', async () => {
    const list = fresh();
    await refuses(api.insert({ list, values: ['a', 'x'.repeat(MIB + 1)] }), 'TOO_LARGE', 'value');
    await refuses(api.insert({ list, values: ['a'], at: { index: 1 } }), 'OUT_OF_RANGE');
    await refuses(api.getList({ list }), 'LIST_NOT_FOUND');
  });

  test('pops from either end, and from nothing', async () => {
    const { list } = await fill('abcde');
    expect(valuesIn(await api.pop({ list }))).toEqual(['a']);
    expect(valuesIn(await api.pop({ list, count: 0 }))).toEqual([]);
    expect(valuesIn(await api.pop({ list, end: 'back', count: 2 }))).toEqual(['e', 'd']);
    expect(valuesIn(await api.pop({ list, count: 9, omitValues: true }))).toEqual([
      undefined,
      undefined,
    ]);
    expect((await api.getList({ list })).length).toBe(0);
    expect(await api.pop({ list: 'missing' })).toEqual({
      list: 'missing',
      elements: [],
      truncated: false,
    });
    await refuses(api.pop({ list, count: 10_001 }), 'TOO_LARGE', 'count');
  });

  test('removes all or none, and checks the version before membership', async () => {
    const { list, at } = await fill('abc');
    const { x } = (await fill('x')).at;
    await refuses(api.remove({ list, elements: [at.a, x] }), 'NOT_IN_LIST');
    await refuses(api.remove({ list, elements: [at.a, at.a] }), 'INVALID_ARGUMENT', 'twice');
    await refuses(api.remove({ list, elements: [{ ...x, ifVersion: '1' }] }), 'VERSION_MISMATCH');
    const removed = await api.remove({ list, elements: [at.c, at.a] });
    expect([valuesIn(removed), removed.length]).toEqual([['c', 'a'], 1]);
  });

  test('a handle is dead after its slot is reused, and so is an invented one', async () => {
    const { list, at } = await fill('ab');
    await api.remove({ list, elements: [at.a] });
    await api.insert({ list, values: ['c'] });
    for (const handle of [
      at.a.handle,
      '0',
      '42',
      '18446744073709551615',
      `${BigInt(at.b.handle) + 1n}`,
    ]) {
      await refuses(api.getElement({ element: { handle } }), 'ELEMENT_NOT_FOUND', handle);
    }
  });

  test('moves within and between lists', async () => {
    const { list, at } = await fill('abc', { layout: 'split' });
    const other = fresh();
    await api.move({ list, element: at.c, to: { before: at.a } });
    await api.move({ list, element: at.a, to: { after: at.a } });
    expect(await api.move({ list: other, element: at.a, from: list })).toEqual({ length: 1 });
    await refuses(api.move({ list, element: at.a, from: list }), 'NOT_IN_LIST');
    await refuses(api.move({ list, element: at.a, ifUnlinked: true }), 'ALREADY_LINKED');
    await refuses(api.move({ list }), 'INVALID_ARGUMENT', 'element is required');
    expect([await spell(list), await spell(other)]).toEqual(['cb', 'a']);
    expect((await api.getList({ list: other })).layout).toBe('split');
  });

  test('splices a range, whose handles belong to the new list at once', async () => {
    const from = await fill('abcde');
    const { list } = await fill('xy');
    const span = { start: { before: from.at.b }, stop: { after: from.at.d } };
    expect(await api.splice({ list, from: from.list, ...span, to: { index: 1 } })).toEqual({
      moved: 3,
      length: 5,
    });
    await refuses(api.remove({ list: from.list, elements: [from.at.c] }), 'NOT_IN_LIST');
    expect((await api.getElement({ element: from.at.c })).lists).toEqual([
      { list, link: 'main', index: 2 },
    ]);
    await refuses(
      api.splice({ list, from: list, ...span, to: { index: 2 } }),
      'INVALID_ARGUMENT',
      'inside',
    );
    expect([await spell(from.list), await spell(list)]).toEqual(['ae', 'xbcdy']);
  });

  test('clears, rotates, exchanges and swaps', async () => {
    const { list, at } = await fill('abcdef');
    const other = await fill('xy');
    expect(await api.clear({ list, start: { index: 1 }, stop: { index: 3 } })).toEqual({
      removed: 2,
      length: 4,
    });
    await api.rotate({ list });
    await api.rotate({ list, by: -6 });
    expect(await spell(list)).toBe('fade');
    expect(await api.exchange({ list, a: at.a, b: other.at.y })).toEqual({});
    expect(await api.swap({ list, with: other.list })).toEqual({ length: 2 });
    expect([await spell(list), await spell(other.list)]).toEqual(['xa', 'fyde']);
    await refuses(api.swap({ list: fresh(), with: fresh() }), 'LIST_NOT_FOUND');
  });

  test('reads a range in both directions', async () => {
    const { list, at } = await fill('abcde');
    expect(valuesIn(await api.range({ list, from: { after: at.b }, limit: 2 }))).toEqual([
      'c',
      'd',
    ]);
    expect(valuesIn(await api.range({ list, reverse: true, limit: 2 }))).toEqual(['e', 'd']);
    expect(await api.range({ list, limit: 0 })).toEqual({
      elements: [],
      length: 5,
      truncated: false,
    });
  });

  test('removes nothing whose answer cannot be sent', async () => {
    const list = fresh();
    const elements = [];
    for (const letter of 'abcde') {
      elements.push({
        handle: (await api.insert({ list, values: [letter.repeat(MIB)] })).handles[0],
      });
    }
    await refuses(api.remove({ list, elements }), 'TOO_LARGE', 'omitValues');
    const { results } = await api.batch({ ops: [{ pop: { list, count: 5 } }, { pop: { list } }] });
    expect([results[0].pop.elements.length, results[0].pop.truncated]).toEqual([3, true]);
    expect(results[1].error.reason).toBe('TOO_LARGE');
    expect((await api.getList({ list })).length).toBe(2);
  });

  test('each op of a batch succeeds or fails alone', async () => {
    const list = fresh();
    const ops = [
      { insert: { list, values: ['a'] } },
      { getList: { list: 'missing' } },
      { pop: { list } },
    ];
    const { results } = await api.batch({ ops });
    expect(results[1].error).toEqual({
      code: 'NOT_FOUND',
      reason: 'LIST_NOT_FOUND',
      detail: 'there is no list "missing"',
    });
    expect(results[2].pop.elements[0].handle).toBe(results[0].insert.handles[0]);
  });

  test('a cursor reads what stays once, and what is inserted in its gap', async () => {
    const { list, at } = await fill('abcd');
    const { cursor } = await api.openCursor({ list });
    expect(await api.readCursor({ cursor, count: 2 })).toMatchObject({ index: 2 });
    await api.remove({ list, elements: [at.b] });
    await api.insert({ list, values: ['x'], at: { before: at.c } });
    expect(valuesIn(await api.readCursor({ cursor, peek: true }))).toEqual(['x']);
    expect(valuesIn(await api.readCursor({ cursor, count: 9, remove: true }))).toEqual([
      'x',
      'c',
      'd',
    ]);
    expect(await api.seekCursor({ cursor, to: { end: 'back' } })).toEqual({ index: 1 });
    expect(valuesIn(await api.readCursor({ cursor, reverse: true }))).toEqual(['a']);
    expect(await api.closeCursor({ cursor })).toEqual({});
    await refuses(api.readCursor({ cursor }), 'CURSOR_NOT_FOUND');
  });

  test('1,000 cursors resume at the next survivor', async () => {
    const { list, at } = await fill('abcd');
    const opened = await api.batch({
      ops: Array(1000).fill({ openCursor: { list, at: { after: at.b } } }),
    });
    await api.remove({ list, elements: [at.b, at.c] });
    const { results } = await api.batch({
      ops: opened.results.map((result: any) => ({ readCursor: result.openCursor })),
    });
    expect(results.flatMap((result: any) => valuesIn(result.readCursor))).toEqual(
      Array(1000).fill('d'),
    );
  });
});
