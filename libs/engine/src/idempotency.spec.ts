import { BatchRequest, fromJson, type WaitingOp } from '@pinlist/protocol';
import { Harness } from './testing/harness';

const insert = (value = 'a') => [{ insert: { list: 'l', values: [value] } }];

test('a key is remembered for ten minutes, and then takes no room', () => {
  const harness = new Harness();
  const first = harness.batch(insert(), { idempotencyKey: 'k' });
  harness.pass(599_999);
  expect(harness.batch(insert(), { idempotencyKey: 'k' })).toEqual(first);
  expect(() => harness.batch(insert('b'), { idempotencyKey: 'k' })).toThrow('another request');
  harness.pass(1);
  expect(harness.engine.dueAtMs).toBe(Infinity);
  harness.batch(insert('b'), { idempotencyKey: 'k' });
  expect(harness.spell('l')).toBe('ab');
});

test('an answer of 4 MiB is remembered whole', () => {
  const harness = new Harness();
  harness.batch(['a', 'b', 'c', 'd'].flatMap((letter) => insert(letter.repeat(1_000_000))));
  const pop = () => harness.batch([{ pop: { list: 'l', count: 9 } }], { idempotencyKey: 'k' });
  const first = pop();
  expect([first[0].pop.elements.length, pop()]).toEqual([4, first]);
  harness.pass(600_000);
  expect(harness.arena.usedBytes).toBeLessThan(500_000);
});

test('a refusal is remembered, unless it was for lack of room', () => {
  const harness = new Harness({ maxBytes: 1_000_000 });
  const rotate = () => harness.batch([{ rotate: { list: 'l' } }], { idempotencyKey: 'rotate' })[0];
  const large = () => harness.batch(insert('x'.repeat(1_000_000)), { idempotencyKey: 'large' })[0];
  expect([rotate().error.reason, large().error.reason]).toEqual([
    'LIST_NOT_FOUND',
    'OUT_OF_MEMORY',
  ]);
  harness.arena.maxBytes = 9_000_000;
  expect([large().insert.length, rotate().error.reason]).toEqual([1, 'LIST_NOT_FOUND']);
});

test('when room is short, old answers go early, but none within 30 s', () => {
  const harness = new Harness({ maxBytes: 8_000_000 });
  const put = (key: number) =>
    harness.batch([{ put: { table: 't', key: 'k', value: 'x'.repeat(100_000) } }], {
      idempotencyKey: `${key}`,
    });
  const answers = Array.from({ length: 11 }, (_, key) => put(key));
  harness.pass(29_999);
  expect(() => put(11)).toThrow('no room for another idempotency key');
  expect(put(0)).toEqual(answers[0]);
  for (let key = 11; key < 99; key++) {
    harness.pass(30_000);
    put(key);
  }
  expect(harness.arena.usedBytes).toBeLessThan(2_000_000);
});

test('the answers of waiters that hold keys are bounded too', () => {
  const harness = new Harness({ maxBytes: 8_000_000 });
  const requests = ['a', 'b', 'c'].map((idempotencyKey) => ({
    ops: [{ pop: { list: 'l', waitMs: 3_600_000 } }],
    idempotencyKey,
  }));
  for (const batch of requests.map((request) => fromJson(BatchRequest, request))) {
    expect(harness.engine.startWaiting(batch, batch.ops[0] as WaitingOp, harness.nowMs)).toBe(true);
  }
  harness.pass(3_000_000);
  expect(() => harness.batch(insert(), { idempotencyKey: 'a' })).toThrow('another request');
  harness.batch(Array(3).fill(insert('x'.repeat(600_000))[0]));
  for (const request of requests.slice(0, 2)) harness.execute(request);
  expect(() => harness.execute(requests[2])).toThrow('no room');
});
