import { once } from 'node:events';
import { asIs, OPERATIONS } from '@pinlist/protocol';
import { grpcClient, overGrpc, overHttp, refuses, valuesIn, wire } from './support/api';
import { passSeconds, STEPPED_TICKS } from './support/preload';
import { metric, type Server, startServer, until, waitersAre } from './support/server';
import { bearer, writeTokens } from './support/tokens';
import {
  firstOf,
  reach,
  stallWatcher,
  type Views,
  viewsIn,
  watchersAre,
  WATCHES,
  watchOverGrpc,
  watchOverHttp,
} from './support/watch';

let server: Server;
beforeAll(async () => (server = await startServer()));

const names = (count: number) => Array.from({ length: count }, (_, index) => `list ${index}`);

async function drain(messages: AsyncIterable<unknown>) {
  for await (const message of messages) expect(message).toHaveProperty('changes');
}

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
    await watchersAre(server, 0);
  });

  test('a bad request is refused by its cause', async () => {
    await refuses(firstOf(watch(server, { lists: [] })), 'INVALID_ARGUMENT', 'at least one');
    await refuses(firstOf(watch(server, { lists: [a, a] })), 'INVALID_ARGUMENT', 'twice');
    await refuses(firstOf(watch(server, { lists: [a], limit: 10_001 })), 'TOO_LARGE', 'limit');
    await refuses(firstOf(watch(server, { lists: ['\n'] })), 'INVALID_ARGUMENT', 'name');
    await refuses(firstOf(watch(server, { lists: names(101) })), 'TOO_LARGE', 'number of lists');
    const elsewhere = { 'pinlist-namespace': 'none' };
    await refuses(firstOf(watch(server, { lists: [a] }, elsewhere)), 'NAMESPACE_NOT_FOUND');
  });

  test('views that grow past 4 MiB end the stream, and say what to do', async () => {
    const lists = [`${name} large`];
    const messages = watch(server, { lists });
    await messages.next();
    const insert = { list: lists[0], values: Array(3).fill('x'.repeat(750_000)) };
    for (let count = 0; count < 2; count++) await overGrpc(server).insert(insert);
    await refuses(drain(messages), 'TOO_LARGE', 'lower limit, or set omitValues');
    const { changes } = await firstOf(watch(server, { lists, omitValues: true }));
    expect(changes[0].elements).toHaveLength(6);
  });

  test('one who stops reading holds one message, holds up nobody, and then skips ahead', async () => {
    const catchUp = await stallWatcher(server, watch, `${name} stalled`);
    expect(await metric(server, 'pinlist_buffer_bytes')).toBeLessThan(1_100_000);
    expect(await catchUp()).toBeLessThan(60);
  });
});

describe('every kind of change shows', () => {
  const entry = (key: string) => ({ table: 't', key });
  const spell = ({ a, b }: Views) =>
    [a, b].map(({ elements }) =>
      elements.map(({ value, key = '-' }) => `${value}${key}`).join(' '),
    );

  // `a` starts with the values 1, 2 and 3 under the keys x, y and z. `other` has the second link.
  test.each<[string, object[], string, string?]>([
    ['a splice', [{ splice: { list: 'b', from: 'a', start: { index: 1 } } }], '1x', '2y 3z'],
    ['a swap', [{ swap: { list: 'a', with: 'b' } }], '', '1x 2y 3z'],
    ['a rotation', [{ rotate: { list: 'a' } }], '2y 3z 1x'],
    ['an exchange', [{ exchange: { list: 'a', a: entry('x'), b: entry('z') } }], '3z 2y 1x'],
    ['a clear', [{ clear: { list: 'a', stop: { index: 2 } } }], '3z'],
    ['a deleted list', [{ deleteList: { list: 'a' } }], ''],
    ['an update through a table', [{ put: { ...entry('y'), value: '9' } }], '1x 9y 3z'],
    ['a deleted entry', [{ deleteElement: { element: entry('y') } }], '1x 3z'],
    ['a deleted table', [{ deleteTable: { table: 't' } }], '1- 2- 3-'],
    [
      'a delete through another link',
      [{ move: { list: 'other', element: entry('y') } }, { pop: { list: 'other', delete: true } }],
      '1x 3z',
    ],
    ['an expiry', [{ expire: { element: entry('x'), ttlMs: 50 } }], '2y 3z'],
    ['a delay', [{ move: { list: 'b', element: entry('x'), delayMs: 50 } }], '2y 3z', '1x'],
    [
      'a lease that returns',
      [{ pop: { list: 'a', into: 'b', leaseMs: 50 } }, { rotate: { list: 'a' } }],
      '1x 3z 2y',
    ],
  ])('%s', async (name, ops, a, b = '') => {
    const headers = { 'pinlist-namespace': name.replaceAll(' ', '-') };
    await overHttp(server).createNamespace({ name: headers['pinlist-namespace'] });
    const api = overHttp(server, headers);
    await api.batch({
      atomic: true,
      ops: [
        { createClass: { class: 'c', links: ['first', 'second'] } },
        { createTable: { table: 't', class: 'c' } },
        ...['a', 'b'].map((list) => ({ createList: { list, class: 'c', link: 'first' } })),
        { createList: { list: 'other', class: 'c', link: 'second' } },
        ...['x', 'y', 'z'].map((key, at) => ({
          put: { ...entry(key), value: `${at + 1}`, list: 'a' },
        })),
      ],
    });
    const steps = viewsIn(watchOverHttp(server, { lists: ['a', 'b'] }, headers));
    expect(spell((await steps.next()).value!)).toEqual(['1x 2y 3z', '']);
    await api.batch({ atomic: true, ops });
    await reach(steps, (views) => spell(views).join() === [a, b].join());
    await steps.return();
  });
});

test('a watcher beyond the places of its namespace is refused, until another leaves', async () => {
  await watchersAre(server, 0);
  const wide = { lists: names(100), limit: 10_000 };
  const watchers = Array.from({ length: 5 }, () => watchOverGrpc(server, wide));
  await Promise.all(watchers.map((messages) => messages.next()));
  await refuses(firstOf(watchOverHttp(server, { lists: ['a'] })), 'TOO_MANY', '5000000 places');
  await watchers[0].return();
  await watchersAre(server, 4);
  expect(await firstOf(watchOverHttp(server, wide))).toMatchObject({ reset: true });
  await Promise.all(watchers.map((messages) => messages.return()));
});

test('a namespace has 10,000 watchers at most, and other namespaces do not suffer', async () => {
  const crowded = await startServer();
  const [client, request] = [grpcClient(crowded), { lists: ['a'], limit: 1 }];
  const { watch } = OPERATIONS;
  const open = async () => {
    const call = client.makeServerStreamRequest(watch.path, asIs, asIs, wire(watch, request));
    await once(call, 'data');
    return call.on('error', () => undefined);
  };
  const first = await open();
  for (let round = 0; round < 99; round++) await Promise.all(Array.from({ length: 101 }, open));
  expect(await metric(crowded, 'pinlist_watchers')).toBe(10_000);
  for (const over of Object.values(WATCHES)) {
    await refuses(firstOf(over(crowded, request)), 'TOO_MANY', 'can have 10000 watchers');
  }
  await overHttp(crowded).createNamespace({ name: 'quiet' });
  const quiet = { 'pinlist-namespace': 'quiet' };
  expect(await firstOf(watchOverGrpc(crowded, request, quiet))).toMatchObject({ reset: true });
  first.cancel();
  await watchersAre(crowded, 9999);
  expect(await firstOf(watchOverHttp(crowded, request))).toMatchObject({ reset: true });
  await crowded.stop('SIGKILL');
});

test('server-sent events have a comment every 15 s', async () => {
  const stepped = await startServer([], { env: STEPPED_TICKS });
  const { body } = await fetch(`${stepped.http}/v1/watch?lists=a`);
  const reader = body!.pipeThrough(new TextDecoderStream()).getReader();
  const commentsBeforeMessage = async () => {
    let text = '';
    while (!text.endsWith('}\n\n')) text += (await reader.read()).value!;
    return text.slice(0, text.indexOf('data: '));
  };
  const commentsIn = async (seconds: number) => {
    await passSeconds(stepped, seconds);
    await overHttp(stepped).insert({ list: 'a', values: ['x'] });
    return commentsBeforeMessage();
  };
  expect(await commentsBeforeMessage()).toBe('');
  for (let round = 0; round < 2; round++) {
    expect(await commentsIn(14)).toBe('');
    expect(await commentsIn(1)).toBe(':\n\n');
  }
  await reader.cancel();
});

test('a revoked token, a deleted namespace and a shutdown each end a stream, and say so', async () => {
  const root = ['admin', '*'];
  const tokens = writeTokens({ root, guest: ['read', '*'] });
  const guarded = await startServer(['--tokens-file', tokens]);
  const api = overHttp(guarded, bearer('root'));
  const endsWith = async (headers: Record<string, string>, end: () => unknown, reason: string) => {
    const streams = Object.values(WATCHES).map((watch) =>
      watch(guarded, { lists: ['a'] }, headers),
    );
    await Promise.all(streams.map((messages) => messages.next()));
    await Promise.all([...streams.map((messages) => refuses(drain(messages), reason)), end()]);
  };
  await endsWith(bearer('guest'), () => writeTokens({ root }, tokens), 'UNAUTHENTICATED');
  await api.createNamespace({ name: 'brief' });
  const inside = { ...bearer('root'), 'pinlist-namespace': 'brief' };
  await endsWith(inside, () => api.deleteNamespace({ name: 'brief' }), 'NAMESPACE_NOT_FOUND');
  await endsWith(bearer('root'), () => guarded.stop(), 'SHUTTING_DOWN');
  expect(guarded.child.exitCode).toBe(0);
});

describe('a cursor that waits', () => {
  test('gets the next element, and does not go idle meanwhile', async () => {
    const api = overHttp(server);
    await api.createList({ list: 'log' });
    const open = () => api.openCursor({ list: 'log', idleSeconds: 3 });
    const { cursor } = await open();
    const reading = api.readCursor({ cursor, waitMs: 600_000 });
    await waitersAre(server, 1);
    // This one is younger, so once it has closed, the first has outlived its idle time.
    await open();
    await until(async () => (await metric(server, 'pinlist_cursors')) < 2);
    await api.insert({ list: 'log', values: ['a'] });
    expect(valuesIn(await reading)).toEqual(['a']);
  });

  test('is told when its list is deleted', async () => {
    const api = overHttp(server);
    await api.createList({ list: 'doomed' });
    const { cursor } = await api.openCursor({ list: 'doomed' });
    const reading = refuses(api.readCursor({ cursor, waitMs: 600_000 }), 'CURSOR_NOT_FOUND');
    await waitersAre(server, 1);
    await Promise.all([api.deleteList({ list: 'doomed' }), reading]);
  });
});
