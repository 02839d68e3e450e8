import { once } from 'node:events';
import { type Backoff, codecs, type Job, type Scope, type WorkOptions } from '@pinlist/client';
import { refuses } from './support/api';
import { metric, until } from './support/server';
import { gate, renewOften, startWorker, useQueues } from './support/workers';

const { server, connect, queue } = useQueues();
const HOUR_MS = 3_600_000;

/** Runs a worker until it has started that many handlers, and they are done. */
async function runFor<Value>(
  count: number,
  ...[jobs, handler, options]: Parameters<typeof startWorker<Value>>
) {
  let started = 0;
  const worker = startWorker(
    jobs,
    (job, signal) => {
      if (++started === count) worker.abort();
      return handler(job, signal);
    },
    options,
  );
  await worker.ended;
  return worker;
}

const failing = (message: string) => () => Promise.reject(new Error(message));
const renewals = () => metric(server(), 'pinlist_operations_total', '"renew"');

async function afterRenewals() {
  const before = await renewals();
  await until(async () => (await renewals()) > before + 3);
}

describe('a failed job', () => {
  test('by default waits on the working list, uncounted, and returns to the front', async () => {
    const { client, jobs, handles, state } = await queue('a', 'b');
    const { errors } = await runFor(1, jobs, failing('no'), { retryDelayMs: HOUR_MS });
    expect([errors.map(String), await state()]).toEqual([
      ['Error: no'],
      { working: ['a'], waiting: ['b'] },
    ]);
    const { attempts, dueInMs } = await client.elements().inspect(handles[0]);
    expect([attempts, dueInMs! > HOUR_MS / 2]).toEqual([undefined, true]);
    await client.elements().renew(handles[0], 0);
    await until(async () => (await jobs.info()).length === 2);
    expect(await state()).toEqual({ waiting: ['a', 'b'] });
  });

  test.each(['option', 'rule'])(
    'has its attempts and last error, and dies by the %s',
    async (by) => {
      const { client, jobs, handles, state } = await queue('a');
      const info = by === 'rule' ? await jobs.update({ maxAttempts: 3 }) : await jobs.info();
      const seen: unknown[] = [];
      const handler = ({ attempts, lastError }: Job) => {
        seen.push([attempts, lastError]);
        throw new Error(`no ${attempts}`);
      };
      await runFor(3, jobs, handler, {
        retryDelayMs: 1,
        maxAttempts: by === 'rule' ? undefined : 3,
      });
      expect(seen).toEqual([
        [1, undefined],
        [2, 'no 1'],
        [3, 'no 2'],
      ]);
      expect(await state()).toEqual({ dead: ['a'] });
      expect((await client.elements().inspect(handles[0])).lastError).toBe('no 3');
      expect(await jobs.info()).toEqual({ ...info, length: 0 });
    },
  );

  test('that has used its attempts up on workers that died goes to the dead list unrun', async () => {
    const { client, jobs, working, handles, state } = await queue('a');
    await jobs.pop({ into: working.name, leaseMs: 1, countAttempts: true });
    await until(async () => (await jobs.info()).length === 1);
    await jobs.insert('b');
    const seen: string[] = [];
    const { errors } = await runFor(1, jobs, ({ value }) => seen.push(value), { maxAttempts: 1 });
    expect([seen, errors[0].reason, await state()]).toEqual([
      ['b'],
      'NO_ATTEMPTS_LEFT',
      { dead: ['a'] },
    ]);
    expect((await client.elements().inspect(handles[0])).lastError).toContain(
      'used up its attempts',
    );
  });

  test.each<[string, Backoff, number, number]>([
    ['fixed', HOUR_MS, 0.9, 1],
    ['exponential, with the least jitter', { firstMs: HOUR_MS, maxMs: 99 * HOUR_MS }, 0, 4],
    ['exponential, with the most jitter', { firstMs: HOUR_MS, maxMs: 99 * HOUR_MS }, 1, 2],
    ['exponential, at its most', { firstMs: HOUR_MS, maxMs: 3 * HOUR_MS }, 0, 3],
    ['a function', (attempt, error) => (attempt + String(error).length) * HOUR_MS + 0.5, 0, 12],
  ])('backs off: %s', async (_, backoff, random, hours) => {
    const { client, jobs, handles, state } = await queue('a');
    await runFor(2, jobs, failing('no'), { backoff: 0 });
    jest.spyOn(Math, 'random').mockReturnValue(random);
    await runFor(1, jobs, failing('no'), { backoff });
    const { dueInMs, attempts } = await client.elements().inspect(handles[0]);
    expect([Math.round(dueInMs! / HOUR_MS), attempts]).toEqual([hours, 3]);
    expect(await state()).toEqual({ delayed: ['a'] });
  });

  test('still returns if the back-off function is broken', async () => {
    const { jobs, state } = await queue('a');
    const { errors } = await runFor(1, jobs, failing('no'), {
      backoff: () => NaN,
      retryDelayMs: 0,
    });
    expect([errors[1].message, await state()]).toEqual([
      expect.stringContaining('NaN'),
      { waiting: ['a'] },
    ]);
  });

  test.each([
    [new Error('€'.repeat(2000)), '€'.repeat(341)],
    ['half \ud83d', 'half \ufffd'],
    [Object.assign(Object.create(null), { code: 7 }), '[Object: null prototype] { code: 7 }'],
    [undefined, 'undefined'],
  ])('keeps whatever was thrown as its last error (%#)', async (thrown, lastError) => {
    const { client, jobs, handles } = await queue('a');
    await runFor(1, jobs, () => Promise.reject(thrown as Error), { maxAttempts: 1 });
    expect(await client.elements().inspect(handles[0])).toMatchObject({ lastError });
  });

  test('that does not decode is named to onError', async () => {
    const { client, name, handles, state } = await queue('{', '1');
    const jobs = client.list(name, codecs.json());
    const { errors, errorJobs } = await runFor(1, jobs, () => undefined, {
      maxAttempts: 2,
      backoff: 0,
    });
    expect(errors[0].message).toContain(`job ${handles[0]} does not decode`);
    expect(errorJobs).toMatchObject(
      [1, 2].map((attempts) => ({ handle: handles[0], list: name, attempts })),
    );
    expect(JSON.stringify(errorJobs[0])).toContain(`"handle":"${handles[0]}"`);
    expect(await state()).toEqual({ dead: ['{'] });
  });
});

describe('a time limit', () => {
  test('aborts the signal, fails the attempt and frees the slot, though the handler hangs', async () => {
    const { jobs, working, state } = await queue('a', 'b');
    const runs: [Job, AbortSignal][] = [];
    const hang = (...run: [Job, AbortSignal]) => new Promise(() => runs.push(run));
    const { errors } = await runFor(2, jobs, hang, { timeLimitMs: 5, retryDelayMs: HOUR_MS });
    const reasons = [...errors, ...runs.map(([, signal]) => signal.reason)].map(
      ({ reason }) => reason,
    );
    expect(reasons).toEqual(Array(4).fill('TIME_LIMIT'));
    await refuses(working.ack(runs[0][0]), 'VERSION_MISMATCH');
    await refuses(runs[0][0].update('late'), 'TIME_LIMIT');
    expect(await state()).toEqual({ delayed: ['a', 'b'] });
  });

  test('is seen by a handler that never yields, which then cannot succeed', async () => {
    const { jobs, state } = await queue('a');
    const spin = (_: Job, signal: AbortSignal) => {
      while (!signal.aborted);
    };
    const { errors } = await runFor(1, jobs, spin, { timeLimitMs: 5, maxAttempts: 1 });
    expect([errors.length, await state()]).toEqual([1, { dead: ['a'] }]);
  });

  test.each([HOUR_MS, Infinity])('of %d ms leaves a quick handler alone', async (timeLimitMs) => {
    const { jobs, state } = await queue('a');
    const { errors } = await runFor(1, jobs, () => jobs.info(), { timeLimitMs });
    expect([errors, await state()]).toEqual([[], {}]);
  });
});

describe('a handler', () => {
  test.each(['job', 'client'])(
    'updates its job through the %s, amid renewals, and is acknowledged',
    async (way) => {
      const { client, jobs, state } = await queue('0');
      renewOften();
      const update = (job: Job, value: string) =>
        way === 'job' ? job.update(value) : client.elements().update(job.handle, value);
      const { errors } = await runFor(1, jobs, async (job, signal) => {
        for (let step = 1; step < 20; step++) await update(job, `${step}`);
        await Promise.all(['20', '21', '22'].map((value) => update(job, value)));
        await afterRenewals();
        expect(await client.elements().get(job)).toMatchObject({
          value: '22',
          version: job.version,
        });
        expect([job.value, signal.aborted]).toEqual([way === 'job' ? '22' : '0', false]);
        void update(job, 'not awaited');
      });
      expect([errors, await state()]).toEqual([[], {}]);
    },
  );

  test("cannot take over another worker's claim by an update", async () => {
    const { client, name, jobs, working, state } = await queue('a');
    const { errors } = await runFor(1, jobs, async (job) => {
      const other = connect();
      await other.elements().requeue(job.handle);
      await other.list(name).pop({ into: working.name, leaseMs: HOUR_MS });
      await client.elements().update(job.handle, 'b');
      await refuses(job.update('c'), 'VERSION_MISMATCH');
    });
    expect([errors.map(({ reason }) => reason), await state()]).toEqual([
      ['VERSION_MISMATCH'],
      { working: ['b'] },
    ]);
  });

  test.each<[string, (batch: Scope, job: Job) => unknown]>([
    ['job.ack', (batch, job) => job.ack(batch)],
    ['list.ack', (batch, job) => batch.list(`${job.list}:working`).ack(job)],
    [
      'remove',
      (batch, { list, handle, version }) =>
        batch.list(`${list}:working`).remove({ handle, ifVersion: version }),
    ],
  ])('acknowledges in its own batch by %s, and goes on', async (_, ack) => {
    const { client, name, jobs, state } = await queue('a', 'b');
    const checked = gate();
    renewOften();
    const handler = async (job: Job, signal: AbortSignal) => {
      await job.update(`${job.value}!`);
      if (job.value === 'b!') return checked.opened;
      await client.atomic((batch) => [
        ack(batch, job),
        batch.list(`${name}:results`).insert(job.value),
      ]);
      await afterRenewals().finally(checked.open);
      expect(signal.aborted).toBe(false);
    };
    const { errors } = await runFor(2, jobs, handler, { concurrency: 2 });
    expect([errors, await state()]).toEqual([[], { results: ['a!'] }]);
  });

  test('whose batch fails has not acknowledged', async () => {
    const { client, jobs, state } = await queue('a');
    const handler = (job: Job) =>
      client.atomic((batch) => [job.ack(batch), batch.list('none').info()]);
    const { errors } = await runFor(1, jobs, handler, { maxAttempts: 1 });
    expect([errors.map(({ reason }) => reason), await state()]).toEqual([
      ['LIST_NOT_FOUND'],
      { dead: ['a'] },
    ]);
  });

  test('moves, requeues or deletes its job without an error, and the others are acknowledged', async () => {
    const { client, name, jobs, state } = await queue(
      'moved',
      'plain',
      'requeued',
      'deleted',
      'elsewhere',
    );
    const acts: Record<string, (job: Job) => unknown> = {
      moved: (job) => client.list(`${name}:done`).move(job),
      requeued: (job) => client.elements().requeue(job.handle, { delayMs: HOUR_MS }),
      deleted: (job) => client.elements().delete(job),
      elsewhere: (job) => connect().list(`${name}:other`).move(job),
      plain: () => jobs.info(),
    };
    const { errors } = await runFor(5, jobs, (job) => acts[job.value](job), {
      concurrency: 5,
      freeKey: true,
    });
    expect([errors, await state()]).toEqual([
      [],
      { done: ['moved'], delayed: ['requeued'], other: ['elsewhere'] },
    ]);
  });

  test('puts its job off without using an attempt', async () => {
    const { jobs, state } = await queue('a');
    const seen: unknown[] = [];
    const handler = async (job: Job, signal: AbortSignal) => {
      expect(() => job.postpone(-1)).toThrow('delayMs');
      void job.postpone(seen.push(job.attempts) < 3 ? 1 : HOUR_MS);
      if (!signal.aborted) await once(signal, 'abort');
      signal.throwIfAborted();
    };
    const { errors } = await runFor(3, jobs, handler, { maxAttempts: 1 });
    expect([seen, errors, await state()]).toEqual([[1, 1, 1], [], { delayed: ['a'] }]);
  });

  test('fails its job for good', async () => {
    const { client, jobs, handles, state } = await queue('a');
    const { errors } = await runFor(1, jobs, async (job) => {
      await job.fail(new Error('no such user'));
      await refuses(job.postpone(1), 'NOT_LEASED');
    });
    expect([errors, await state()]).toEqual([[], { dead: ['a'] }]);
    expect((await client.elements().inspect(handles[0])).lastError).toBe('no such user');
  });

  test('can copy its job, and write it as JSON', async () => {
    const { jobs, handles } = await queue('a');
    const { errors } = await runFor(1, jobs, (job) => {
      const plain = { handle: handles[0], value: 'a', version: job.version };
      expect(structuredClone(job)).toEqual(plain);
      expect(JSON.parse(JSON.stringify(job))).toEqual({
        ...plain,
        handle: `${job.handle}`,
        version: `${job.version}`,
      });
    });
    expect(errors).toEqual([]);
  });
});

test.each([true, false])(
  'with freeKey %s, only a job that is done loses its key',
  async (freeKey) => {
    const { client, name, jobs } = await queue('no key');
    const [table, keys] = [client.table(name), ['done', 'batch', 'moved', 'dead']];
    const putAll = () =>
      Promise.all(keys.map((key) => table.put(key, key, { ifAbsent: true, list: name })));
    await putAll();
    const handler = async (job: Job) => {
      if (job.key === 'batch') await client.atomic((batch) => [job.ack(batch)]);
      if (job.key === 'moved') await client.list(`${name}:done`).move(job);
      if (job.key === 'dead') await job.fail('no');
    };
    const { errors } = await runFor(5, jobs, handler, { freeKey, concurrency: 5 });
    const created = (await putAll()).map((put) => put.created);
    expect([errors, created]).toEqual([[], [freeKey, freeKey, false, false]]);
  },
);

test.each([
  [false, 'aaabcc'],
  [true, 'abcaca'],
])('with fair %s, the lists are served as %s', async (fair, order) => {
  const [a, none, b, c] = await Promise.all([
    queue('a', 'a', 'a'),
    queue(),
    queue('b'),
    queue('c', 'c'),
  ]);
  let served = '';
  const orLists = [none.name, b.name, c.name];
  await runFor(6, a.jobs, ({ value }) => (served += value), { fair, orLists });
  expect(served).toBe(order);
});

test('a bad option is refused before any job is claimed', async () => {
  const { jobs, state } = await queue('a');
  const bad: WorkOptions[] = [
    { concurrency: 0 },
    { leaseMs: 0 },
    { maxAttempts: 0 },
    { maxAttempts: 1.5 },
    { timeLimitMs: NaN },
    { backoff: -1 },
    { backoff: 'exponential' as never },
    { backoff: { type: 'exponential', delay: 5 } as never },
    { orLists: 'other' as never },
  ];
  for (const options of bad) {
    await refuses(
      jobs.work(() => undefined, options),
      'INVALID_ARGUMENT',
      Object.keys(options)[0],
    );
  }
  expect(await state()).toEqual({ waiting: ['a'] });
});
