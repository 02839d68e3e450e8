import { overHttp, refuses, valuesIn } from './support/api';
import { metric, type Server, startServer, until, waitersAre } from './support/server';
import { firstOf, WATCHES } from './support/watch';

let server: Server;
beforeAll(async () => (server = await startServer()));

describe.each(Object.entries(WATCHES))('over %s', (name, watch) => {
  const [a, b] = [`${name} a`, `${name} b`];

  test('a card that moves between two lists is one message of two small changes', async () => {
    const api = overHttp(server);
    const { handles } = await api.insert({ list: a, values: ['x', 'y', 'z'] });
    const messages = watch(server, { lists: [a, b] });
    expect((await messages.next()).value).toMatchObject({
      reset: true,
      changes: [
        { list: a, index: 0, removed: 0, elements: [{}, {}, {}], length: 3 },
        { list: b, index: 0, removed: 0, elements: [], length: 0 },
      ],
    });
    await api.move({ list: b, element: { handle: handles[1] } });
    expect((await messages.next()).value).toEqual({
      changes: [
        { list: a, index: 1, removed: 1, elements: [], length: 2 },
        {
          list: b,
          index: 0,
          removed: 0,
          elements: [expect.objectContaining({ value: 'y' })],
          length: 1,
        },
      ],
    });
    expect(await metric(server, 'pinlist_watchers')).toBe(1);
    await messages.return();
    await until(async () => (await metric(server, 'pinlist_watchers')) === 0);
  });

  test('a bad request is refused by its cause', async () => {
    await refuses(firstOf(watch(server, { lists: [] })), 'INVALID_ARGUMENT', 'at least one');
    await refuses(firstOf(watch(server, { lists: [a, a] })), 'INVALID_ARGUMENT', 'twice');
    await refuses(firstOf(watch(server, { lists: [a], limit: 10_001 })), 'TOO_LARGE', 'limit');
  });
});

test('a cursor that waits gets the next element', async () => {
  const api = overHttp(server);
  await api.createList({ list: 'log' });
  const { cursor } = await api.openCursor({ list: 'log' });
  const reading = api.readCursor({ cursor, waitMs: 600_000 });
  await waitersAre(server, 1);
  await api.insert({ list: 'log', values: ['a'] });
  expect(valuesIn(await reading)).toEqual(['a']);
});
