import { setImmediate as nextTurn } from 'node:timers/promises';
import { Arena } from '@pinlist/arena';
import { BatchRequest, fromJson } from '@pinlist/protocol';
import { Buffers } from '../calls/buffers';
import { Settings } from '../config/settings';
import { MemoryBudget } from './memory-budget';
import { Namespace } from './namespace';

const meter = { start() {}, finish() {}, finishMany() {} };

beforeEach(() => jest.useFakeTimers());
afterEach(() => jest.useRealTimers());

async function pass(ms: number) {
  await jest.advanceTimersByTimeAsync(ms);
  await nextTurn();
}

test.each(['handleDue', 'reclaim'] as const)(
  'a failure in %s is logged, and tried again only after a pause, while requests go on',
  async (chore) => {
    const settings = Object.create(Settings.prototype, { maxMemory: { value: 2 ** 26 } });
    const log = { error: jest.fn() };
    const namespace = new Namespace(
      'n',
      new Arena(),
      undefined,
      new MemoryBudget(settings),
      new Buffers(settings),
      undefined as never,
      log,
    );
    const run = (op: object) =>
      namespace.execute(fromJson(BatchRequest, { ops: [op] }), meter).results[0];
    const err = new Error('arena invariant broken');
    const broken = jest.spyOn(namespace.engine, chore).mockImplementation(() => {
      throw err;
    });
    run({ insert: { list: 'q', values: ['a'], ttlMs: 10 } });
    run({ insert: { list: 'q', values: ['b'], ttlMs: 5000 } });
    await pass(100);
    expect(run({ insert: { list: 'other', values: ['c'] } }).case).toBe('insert');
    await pass(9000);
    expect(run({ getList: { list: 'other' } }).value).toMatchObject({ length: 1 });
    expect(log.error.mock.calls).toEqual([[{ namespace: 'n', err }, expect.any(String)]]);
    expect(broken).toHaveBeenCalledTimes(1);

    broken.mockRestore();
    await pass(2000);
    expect([namespace.arena.lists.find('q')?.length, log.error.mock.calls.length]).toEqual([0, 1]);
  },
);
