import { refuses } from './support/api';
import { eachTransport } from './support/each-transport';

eachTransport(({ api, fresh, fill, spell }) => {
  test('creates, lists and deletes a table, whose listed elements stay', async () => {
    const [table, list] = [fresh(), fresh()];
    expect(await api.createTable({ table, layout: 'split' })).toMatchObject({
      name: table,
      size: 0,
      layout: 'split',
    });
    const listed = await api.put({ table, key: 'a', value: 'a', list });
    const alone = await api.put({ table, key: 'b', value: 'b' });
    expect((await api.listTables({ prefix: table })).tables[0]).toEqual(
      await api.getTable({ table }),
    );
    expect(await api.deleteTable({ table })).toEqual({ removed: 2 });
    const { handle, version } = listed.element;
    expect((await api.getElement({ element: { handle } })).element).toEqual({
      handle,
      version,
      value: 'a',
    });
    await refuses(
      api.getElement({ element: { handle: alone.element.handle } }),
      'ELEMENT_NOT_FOUND',
    );
    await refuses(api.getTable({ table }), 'TABLE_NOT_FOUND');
  });

  test('a key keeps its handle, and never repeats a version', async () => {
    const element = { table: fresh(), key: 'k' };
    const first = await api.put({ ...element, value: '' });
    const second = await api.put({
      ...element,
      value: 'x'.repeat(5000),
      ifVersion: first.element.version,
    });
    expect([first.created, second.created, second.element.handle]).toEqual([
      true,
      false,
      first.element.handle,
    ]);
    await refuses(
      api.put({ ...element, value: '', ifVersion: first.element.version }),
      'VERSION_MISMATCH',
    );
    await refuses(
      api.deleteElement({ element, ifVersion: first.element.version }),
      'VERSION_MISMATCH',
    );
    expect(await api.deleteElement({ element })).toEqual({ element: second.element });
    await refuses(api.getElement({ element }), 'ELEMENT_NOT_FOUND', '"k"');
    await refuses(api.put(element), 'INVALID_ARGUMENT', 'value is required');
    const third = await api.put({ ...element, value: '' });
    expect(new Set([first, second, third].map((put) => put.element.version)).size).toBe(3);
  });

  test('updates in place', async () => {
    const { list, at } = await fill('abc');
    const { version } = (await api.getElement({ element: at.b })).element;
    expect((await api.update({ ...at.b, value: 'BB', ifVersion: version })).element).toMatchObject(
      at.b,
    );
    await refuses(api.update({ ...at.b, value: '', ifVersion: version }), 'VERSION_MISMATCH');
    expect(await spell(list)).toBe('aBBc');
  });

  test('keys address list elements, and Pop with delete frees the key', async () => {
    const [table, list] = [fresh(), fresh()];
    for (const key of 'abc') await api.put({ table, key, value: key, list });
    await api.move({ list, element: { table, key: 'c' }, to: { before: { table, key: 'a' } } });
    expect(await spell(list)).toBe('cab');
    await api.pop({ list });
    await api.pop({ list, delete: true });
    expect((await api.getElement({ element: { table, key: 'c' } })).lists).toEqual([]);
    await refuses(api.getElement({ element: { table, key: 'a' } }), 'ELEMENT_NOT_FOUND');
    await refuses(api.move({ list, element: { key: 'c' } }), 'INVALID_ARGUMENT', 'table and key');
  });

  test('100 concurrent Puts with ifAbsent queue one element', async () => {
    const put = { table: fresh(), key: 'job', list: fresh(), ifAbsent: true };
    const answers = await Promise.all(
      Array.from({ length: 100 }, (_, n) => api.put({ ...put, value: `${n}` })),
    );
    expect(answers.filter(({ created }) => created)).toHaveLength(1);
    expect(new Set(answers.map(({ element }) => element.handle)).size).toBe(1);
    expect((await api.getList({ list: put.list })).length).toBe(1);
  });

  test('a scan across resizes misses no key', async () => {
    const table = fresh();
    const putAll = (keys: string[]) =>
      api.batch({ ops: keys.map((key) => ({ put: { table, key, value: '' } })) });
    const keysOf = (prefix: string) => Array.from({ length: 200 }, (_, n) => `${prefix}-${n}`);
    await putAll(keysOf('old'));
    const seen: string[] = [];
    for (let pageToken = '', page = 0; page === 0 || pageToken !== ''; page++) {
      const answer = await api.scanTable({ table, limit: 40, pageToken });
      seen.push(...answer.elements.map(({ key }: any) => key));
      pageToken = answer.nextPageToken;
      if (page < 4) await putAll(keysOf(`new${page}`));
    }
    expect(seen.filter((key) => key.startsWith('old')).sort()).toEqual(keysOf('old').sort());
  });

  const longest = (bytes: number) => 'é'.repeat((bytes - 1) / 2) + 'x';
  test.each([
    'a b',
    'a/b',
    '100%',
    '%2F',
    'a:b;c',
    'é😀',
    '__proto__',
    'a?b#c+d',
    '*',
    longest(255),
  ])('the name %j works for a list, a table and a key', async (name) => {
    const { element } = await api.put({ table: name, key: name, value: name, list: name });
    expect(await api.getElement({ element: { table: name, key: name } })).toEqual({
      element: { ...element, table: name, key: name, value: name },
      lists: [{ list: name, link: 'main', index: 0 }],
    });
    expect(
      (await api.range({ list: name, from: { before: { table: name, key: name } } })).length,
    ).toBe(1);
  });

  test('names and keys have limits', async () => {
    const table = fresh();
    expect((await api.put({ table, key: '😀'.repeat(256), value: '' })).created).toBe(true);
    await refuses(api.put({ table, key: longest(1025), value: '' }), 'TOO_LARGE', 'key');
    await refuses(api.createList({ list: 'x'.repeat(256) }), 'TOO_LARGE', 'list name');
    await refuses(api.createList({ list: 'a\nb' }), 'INVALID_ARGUMENT', 'control');
    await refuses(api.put({ table, key: 'k', value: '', list: '..' }), 'INVALID_ARGUMENT', '..');
  });

  test('values come back byte for byte', async () => {
    const list = fresh();
    const values = [
      '',
      '\ufeffa',
      '\0',
      { base64: '/wD+' },
      { base64: '7aCA' },
      'x'.repeat(1024 * 1024),
    ];
    await api.insert({ list, values });
    expect((await api.range({ list })).elements.map(({ value }: any) => value)).toEqual(values);
  });
});
