import { connect } from 'node:net';
import { asIs, OPERATIONS } from '@pinlist/protocol';
import {
  type Api,
  grpcClient,
  wire,
  overGrpc,
  overHttp,
  refuses,
  valuesIn,
  valuesOf,
} from './support/api';
import { eachTransport } from './support/each-transport';
import { preloading } from './support/preload';
import { metric, type Server, startServer, until, waitersAre } from './support/server';

/** Starts a Pop, and returns once the server has it waiting. */
async function waiter(server: Server, api: Api, request: object, signal?: AbortSignal) {
  const before = await metric(server, 'pinlist_waiters');
  const answer = api.pop({ waitMs: 60_000, ...request }, signal);
  answer.catch(() => undefined);
  await waitersAre(server, before + 1);
  return { answer, values: async () => valuesIn(await answer) };
}

eachTransport((world) => {
  const { api, fresh, fill, spell } = world;

  test('a worker claims from high, else low, and a dead one loses its job', async () => {
    const [high, working, { list: low }] = [fresh(), fresh(), await fill('ab')];
    const claim = await api.pop({ list: high, orLists: [low], into: working, leaseMs: 0 });
    expect([claim.list, valuesIn(claim), await spell(low)]).toEqual([low, ['a'], 'ab']);
    const { handle, version: ifVersion } = claim.elements[0];
    await refuses(
      api.remove({ list: working, elements: [{ handle, ifVersion }] }),
      'VERSION_MISMATCH',
    );
    await refuses(api.renew({ handle, ifVersion, leaseMs: 1 }), 'VERSION_MISMATCH');
  });

  test('an atomic batch is undone by its first failure, which it names', async () => {
    const { list } = await fill('ab');
    const ops = [{ pop: { list } }, { getList: { list: fresh() } }, { pop: { list } }];
    await refuses(api.batch({ ops, atomic: true }), 'LIST_NOT_FOUND', 'ops[1]: there is no list');
    expect(await spell(list)).toBe('ab');
  });

  test('a batch has one effect under its key, and its Pop never waits', async () => {
    const [list, idempotencyKey] = [fresh(), fresh()];
    const ops = [{ pop: { list, waitMs: 600_000 } }, { insert: { list, values: ['a'] } }];
    const [first, second] = await Promise.all([0, 1].map(() => api.batch({ ops, idempotencyKey })));
    expect([second, await spell(list)]).toEqual([first, 'a']);
    await refuses(api.batch({ ops: ops.slice(1), idempotencyKey }), 'IDEMPOTENCY_KEY_REUSED');
  });

  test.each([
    [{ leaseMs: 1 }, 'leaseMs needs into'],
    [{ into: 'x', delete: true }, 'exclude each other'],
    [{ into: '', waitMs: 60_000 }, 'list name'],
    [{ orLists: ['\n'], waitMs: 60_000 }, 'control character'],
    [{ waitMs: 3_600_001 }, 'waitMs'],
  ])('a Pop with %j is refused', (request, detail) =>
    refuses(api.pop({ list: fresh(), ...request }), 'INVALID_ARGUMENT', detail),
  );
});

eachTransport(
  (world) => {
    const { api, fresh, fill, spell } = world;
    const wait = (request: object, signal?: AbortSignal) =>
      waiter(world.server, api, request, signal);

    test.each<[string, (list: string, from: string, element: object) => object]>([
      ['insert', (list) => ({ list, values: ['a'] })],
      ['put', (list) => ({ list, table: list, key: 'k', value: 'a' })],
      ['move', (list, _, element) => ({ list, element })],
      ['splice', (list, from) => ({ list, from })],
      ['swap', (list, from) => ({ list: from, with: list })],
      ['pop', (into, list) => ({ list, into })],
    ])('%s serves a waiter whose list does not exist yet', async (name, request) => {
      const [list, source] = [fresh(), await fill('a')];
      const waiting = await wait({ list: fresh(), orLists: [list] });
      await api[name as keyof Api](request(list, source.list, source.at.a));
      expect([await waiting.values(), (await waiting.answer).list]).toEqual([['a'], list]);
    });

    test('a returning lease serves a waiter, whose into serves the next', async () => {
      const [{ list }, next] = [await fill('a'), fresh()];
      const [{ handle }] = (await api.pop({ list, into: fresh(), leaseMs: 600_000 })).elements;
      const waiting = [await wait({ list: next }), await wait({ list, into: next })];
      await api.renew({ handle, leaseMs: 20 });
      for (const { values } of waiting) expect(await values()).toEqual(['a']);
    });

    test('waiters are served in order, after the batch, and past those who have gone', async () => {
      const [list, leaving] = [fresh(), new AbortController()];
      const waiting = [
        await wait({ list }),
        await wait({ list }, leaving.signal),
        await wait({ list }),
      ];
      leaving.abort();
      await waitersAre(world.server, 2);
      await api.batch({ ops: [{ insert: { list, values: ['x'] } }, { pop: { list } }] });
      await api.insert({ list, values: ['a', 'b', 'c'] });
      expect([await waiting[0].values(), await waiting[2].values(), await spell(list)]).toEqual([
        ['a'],
        ['b'],
        'c',
      ]);
    });

    test('a wait that runs out is an empty answer', async () => {
      const list = fresh();
      expect(await api.pop({ list, waitMs: 10 })).toEqual({ list, elements: [], truncated: false });
    });

    test('a waiting Pop and its retry take one element between them', async () => {
      const list = fresh();
      const headers = { 'idempotency-key': fresh() };
      const [http, grpc] = [overHttp(world.server, headers), overGrpc(world.server, headers)];
      const both = [
        await waiter(world.server, http, { list }),
        await waiter(world.server, grpc, { list }),
      ];
      await refuses(http.pop({ list }), 'IDEMPOTENCY_KEY_REUSED');
      await api.insert({ list, values: ['a'] });
      for (const { values } of both) expect(await values()).toEqual(['a']);
      await api.insert({ list, values: ['b'] });
      expect([valuesIn(await http.pop({ list, waitMs: 60_000 })), await spell(list)]).toEqual([
        ['a'],
        'b',
      ]);
    });
  },
  ['HTTP', 'gRPC'],
);

/** On SIGUSR2 the clock gains an hour and no timer notices, as in a busy event loop. */
const CLOCK_JUMP = `process.on('SIGUSR2', () => {
  const { now } = Date;
  Date.now = () => now() + 3_600_000;
  console.log('{"msg":"jumped"}');
});`;

test('a waiter takes nothing after its deadline, even if the server has been too busy to notice', async () => {
  const server = await startServer(['--durability', 'memory'], { env: preloading(CLOCK_JUMP) });
  const [api, { path }] = [overHttp(server), OPERATIONS.pop];
  const request = wire(OPERATIONS.pop, { list: 'a', waitMs: 600_000 });
  const options = { deadline: Date.now() + 600_000 };
  grpcClient(server).makeUnaryRequest(path, asIs, asIs, request, options, () => undefined);
  await waitersAre(server, 1);
  server.child.kill('SIGUSR2');
  await until(() => server.logs.some(({ msg }) => msg === 'jumped'));
  await api.insert({ list: 'a', values: ['kept'] });
  expect(await valuesOf(api, 'a')).toEqual(['kept']);
});

test('a client that shuts its side down after sending gets its answer', async () => {
  const server = await startServer();
  await overHttp(server).insert({ list: 'a', values: ['job'] });
  const socket = connect(Number(new URL(server.http).port), '127.0.0.1');
  socket.end('POST /v1/lists/a/pop HTTP/1.1\r\nhost: localhost\r\n\r\n');
  expect((await socket.toArray()).join('')).toContain('"value":"job"');
});
