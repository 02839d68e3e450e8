import { once } from 'node:events';
import { refuses } from './support/api';
import { startProxy } from './support/proxy';
import { metric, until, waitersAre } from './support/server';
import { gate, LONG_LEASE_MS, skipAhead, startWorker, useQueues } from './support/workers';

const { server, connect, queue } = useQueues();

/** A client behind a proxy that can keep the server's answers back. */
async function behindProxy() {
  const proxy = await startProxy(server().grpc);
  const client = connect({ address: proxy.address });
  const delayAnswers = () => {
    const kept: (() => void)[] = [];
    proxy.passes = (isAnswer, chunk, socket) => !isAnswer || !kept.push(() => socket.write(chunk));
    return () => {
      proxy.passes = () => true;
      for (const write of kept) write();
    };
  };
  return { proxy, client, delayAnswers };
}

describe('a waiting Pop', () => {
  test.each(['aborted', 'closed'])(
    'that is %s while its answer is on its way delivers it',
    async (how) => {
      const [{ name, jobs, state }, { client, delayAnswers }] = [
        await queue(),
        await behindProxy(),
      ];
      const stop = new AbortController();
      const popped = client.list(name).pop({ waitMs: 60_000, signal: stop.signal });
      await waitersAre(server(), 1);
      const deliver = delayAnswers();
      await jobs.insertAll(['a', 'b']);
      if (how === 'aborted') stop.abort();
      else void client.close();
      deliver();
      expect([(await popped)?.value, await state()]).toEqual(['a', { waiting: ['b'] }]);
    },
  );

  test('loses nothing, wherever an abort falls around a push', async () => {
    const { name, jobs, state } = await queue();
    const [consumer, got] = [connect().list(name), [] as unknown[]];
    for (let round = 0; round < 60; round++) {
      const stop = new AbortController();
      const popped = consumer
        .pop({ waitMs: 60_000, signal: stop.signal })
        .catch(({ code }) => expect(code).toBe('CANCELLED'));
      if (round % 4 > 0) await jobs.create();
      const pushed = jobs.insert(`${round}`);
      if (round % 4 > 1) await (round % 4 === 2 ? new Promise(setImmediate) : pushed);
      stop.abort();
      await pushed;
      got.push(((await popped) ?? (await jobs.pop()))?.value);
    }
    expect([got, await state()]).toEqual([Array.from({ length: 60 }, (_, n) => `${n}`), {}]);
  });

  test('is aborted though the server is silent', async () => {
    const [{ name }, { client, proxy }] = [await queue(), await behindProxy()];
    const stop = new AbortController();
    const popped = client
      .list(name)
      .pop({ waitMs: 3_600_000, timeoutMs: Infinity, signal: stop.signal });
    await waitersAre(server(), 1);
    proxy.hold();
    stop.abort();
    await refuses(popped, 'CANCELLED', 'aborted');
    proxy.cut();
  });

  test("under the caller's key can be repeated after an abort, and waits again", async () => {
    const { jobs, name } = await queue();
    const [stop, options] = [new AbortController(), { waitMs: 60_000, idempotencyKey: name }];
    const first = jobs.pop({ ...options, signal: stop.signal });
    await waitersAre(server(), 1);
    stop.abort();
    await refuses(first, 'CANCELLED');
    const [second] = await Promise.all([jobs.pop(options), jobs.insert('a')]);
    expect(second?.value).toBe('a');
  });
});

test('a cursor read that is aborted while its answer is on its way delivers it', async () => {
  const [{ name, jobs }, { client, delayAnswers }] = [await queue(), await behindProxy()];
  await jobs.create();
  const [cursor, stop] = [await client.list(name).openCursor(), new AbortController()];
  const reading = cursor.read({ waitMs: 60_000, signal: stop.signal });
  await waitersAre(server(), 1);
  const deliver = delayAnswers();
  await jobs.insert('a');
  stop.abort();
  deliver();
  expect([await reading, await cursor.read()]).toMatchObject([[{ value: 'a' }], []]);
});

describe('a worker that stops', () => {
  test('puts the jobs that it has not started back in their places, with no attempt used', async () => {
    const values = Array.from({ length: 700 }, (_, n) => `${n}`);
    const { jobs, working, state } = await queue(...values);
    const worker = startWorker(jobs, (): void => worker.abort(), {
      concurrency: 600,
      maxAttempts: 1,
    });
    await worker.ended;
    expect([worker.errors, await state()]).toEqual([[], { waiting: values.slice(1) }]);
    const again = await jobs.take(700, { into: working.name, leaseMs: 1000, countAttempts: true });
    expect(new Set(again.map(({ attempts }) => attempts))).toEqual(new Set([1]));
  });

  test.each(['its signal', 'a close'])(
    'by %s gives back the jobs that are on their way to it',
    async (by) => {
      const [{ name, jobs, state }, { client, delayAnswers }] = [
        await queue(),
        await behindProxy(),
      ];
      const handler = jest.fn();
      const worker = startWorker(client.list(name), handler, { concurrency: 2 });
      await waitersAre(server(), 1);
      const deliver = delayAnswers();
      await jobs.insertAll(['a', 'b', 'c']);
      void (by === 'its signal' ? worker.stop() : client.close());
      deliver();
      await worker.ended;
      expect([handler.mock.calls, worker.errors, await state()]).toEqual([
        [],
        [],
        { waiting: ['a', 'b', 'c'] },
      ]);
    },
  );

  test('does not sit out its pause after an error, and takes a timeout', async () => {
    const [{ name }, { client, proxy }] = [await queue(), await behindProxy()];
    proxy.passes = () => false;
    const worker = startWorker(client.list(name), jest.fn(), {
      timeoutMs: 10,
      retryDelayMs: 3_600_000,
    });
    await until(() => worker.errors.length);
    await worker.stop();
    expect(worker.errors[0].message).toContain('10 ms');
  });

  test('because onError throws still ends its jobs', async () => {
    const { jobs, state } = await queue('a');
    const onError = (error: unknown) => {
      throw error;
    };
    const worker = startWorker(jobs, () => Promise.reject(new Error('no')), {
      onError,
      maxAttempts: 1,
    });
    await expect(worker.ended).rejects.toThrow('no');
    expect(await state()).toEqual({ dead: ['a'] });
  });
});

describe("a handler's signal", () => {
  test('aborts while the server is silent', async () => {
    const [{ name }, { client, proxy }] = [await queue('a'), await behindProxy()];
    const reasons: string[] = [];
    const worker = startWorker(
      client.list(name),
      async (_, signal) => {
        worker.abort();
        proxy.hold();
        await once(signal, 'abort');
        reasons.push(signal.reason.reason);
        proxy.release();
      },
      { leaseMs: 300 },
    );
    await worker.ended;
    expect(reasons).toEqual(['LEASE_LAPSED']);
  });

  test('has aborted as soon as a pause is over, before the deadline, and the job is not acknowledged', async () => {
    const { client, name, jobs, state } = await queue('a');
    const worker = startWorker(jobs, async (job, signal) => {
      worker.abort();
      const before = signal.aborted;
      skipAhead(LONG_LEASE_MS * 0.9);
      expect([before, signal.aborted]).toEqual([false, true]);
      const late = client.atomic((batch) => [
        batch.list(`${name}:results`).insert('a'),
        job.ack(batch),
      ]);
      await refuses(late, 'LEASE_LAPSED');
    });
    await worker.ended;
    expect(worker.errors.map(({ reason }) => reason)).toEqual(['LEASE_LAPSED']);
    await until(async () => (await jobs.info()).length);
    expect(await state()).toEqual({ waiting: ['a'] });
  });

  test("ignores the system's clock", async () => {
    const { jobs, state } = await queue('a');
    const worker = startWorker(jobs, (_, signal) => {
      worker.abort();
      const late = jest.spyOn(Date, 'now').mockReturnValue(Date.now() + 2 * LONG_LEASE_MS);
      signal.throwIfAborted();
      late.mockRestore();
    });
    await worker.ended;
    expect([worker.errors, await state()]).toEqual([[], {}]);
  });

  test.each([
    ['still its own', ['a']],
    ["another worker's by then", []],
  ])('is never live on a stale claim that is %s', async (_, runs) => {
    const [{ client, name, jobs, working }, slow] = [await queue(), await behindProxy()];
    const seen: string[] = [];
    const worker = startWorker(
      slow.client.list(name),
      ({ value }, signal) => signal.aborted || seen.push(value),
    );
    await waitersAre(server(), 1);
    const deliver = slow.delayAnswers();
    const handle = await jobs.insert('a');
    if (runs.length === 0) {
      await client.elements().requeue(handle);
      await jobs.pop({ into: working.name, leaseMs: LONG_LEASE_MS });
    }
    skipAhead(LONG_LEASE_MS);
    deliver();
    await until(() => seen.length + worker.errors.length);
    await worker.stop();
    expect(seen).toEqual(runs);
  });
});

test('a busy worker claims no more than it can start, and an idle one gets the rest', async () => {
  const { name, jobs, state } = await queue('a', 'b', 'c', 'd', 'e');
  const [finish, first, second] = [gate(), [] as string[], [] as string[]];
  const busy = startWorker(jobs, ({ value }) => first.push(value) && finish.opened, {
    concurrency: 2,
  });
  await until(() => first.length === 2);
  const idle = startWorker(connect().list(name), ({ value }) => second.push(value));
  await until(() => second.length === 3);
  await idle.stop();
  expect([first, second, await state()]).toEqual([
    ['a', 'b'],
    ['c', 'd', 'e'],
    { working: ['a', 'b'] },
  ]);
  finish.open();
  await busy.stop();
});

test('claims and acknowledgements go in groups', async () => {
  const { jobs, state } = await queue(...Array<string>(1000).fill('a'));
  const ops = () => metric(server(), 'pinlist_operations_total');
  const before = await ops();
  let left = 1000;
  const worker = startWorker(jobs, (): unknown => --left || worker.abort(), { concurrency: 100 });
  await worker.ended;
  expect((await ops()) - before).toBeLessThan(50);
  expect(await state()).toEqual({});
});

test('ack removes only the version that was claimed, and remove any', async () => {
  const { client, jobs, working, state } = await queue('a', 'b');
  const claim = () => jobs.take(2, { into: working.name, leaseMs: LONG_LEASE_MS });
  const stale = await claim();
  for (const { handle } of stale.toReversed()) await client.elements().requeue(handle);
  const [a] = await claim();
  await refuses(working.ack(stale[0]), 'VERSION_MISMATCH');
  await refuses(working.ack({ handle: a.handle } as never), 'INVALID_ARGUMENT', 'version');
  expect([await working.ack(a), await working.remove(stale[1]), await state()]).toEqual([1, 0, {}]);
});
