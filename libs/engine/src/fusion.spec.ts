import fc from 'fast-check';
import { runs } from '../../protocol/src/testing/arbitraries';
import { Harness } from './testing/harness';

const list = fc.constantFrom('a', 'b', 'capped', 'bad\n');

const insert = fc.record(
  {
    list,
    values: fc.array(fc.constantFrom('x', 'y'.repeat(700)), { minLength: 1, maxLength: 1 }),
    at: fc.constantFrom({ end: 'back' }, { end: 'front' }),
    ttlMs: fc.constantFrom(0, 5, 50),
  },
  { requiredKeys: ['list', 'values'] },
);
const pop = fc.record(
  { list, end: fc.constant('back'), omitValues: fc.boolean(), delete: fc.boolean() },
  { requiredKeys: ['list'] },
);
const claim = fc.record(
  { list, into: list, leaseMs: fc.constant(20), end: fc.constant('back') },
  { requiredKeys: ['list', 'into'] },
);
const likeOps = fc
  .tuple(
    fc.oneof(
      fc.record({ insert }),
      fc.record({ insert }),
      fc.record({ pop: fc.oneof(pop, claim) }),
    ),
    fc.integer({ min: 1, max: 150 }),
  )
  .map(([op, count]) => Array.from({ length: count }, (_, at) => numbered(op, at)));

function numbered(op: any, at: number) {
  return op.insert ? { insert: { ...op.insert, values: [`${op.insert.values[0]}${at}`] } } : op;
}

/** Which slot an element gets depends on when its list's bookkeeping is allocated. */
const withoutHandles = (results: object[]) =>
  JSON.stringify(results).replace(/"\d{6,}"/g, '"some"');

function withCap() {
  const harness = new Harness();
  harness.run('updateList', { list: 'capped', maxLength: 40, overflow: 'dropFront' });
  return harness;
}

test('like ops in a batch answer and act as they do one at a time', () => {
  const steps = fc.array(fc.tuple(fc.array(likeOps, { maxLength: 3 }), fc.nat(12)), {
    maxLength: 8,
  });
  const property = fc.property(steps, (script) => {
    const [fused, singly] = [withCap(), withCap()];
    for (const [groups, ms] of script) {
      const ops = groups.flat();
      const answers = ops.flatMap((op) => singly.batch([op]));
      expect(withoutHandles(fused.batch(ops))).toBe(withoutHandles(answers));
      for (const harness of [fused, singly]) harness.pass(ms);
    }
    const everything = ['a', 'b', 'capped'].map((name) => ({ range: { list: name, limit: 5000 } }));
    expect(withoutHandles(fused.batch(everything))).toBe(withoutHandles(singly.batch(everything)));
    fused.arena.verify();
  });
  fc.assert(property, runs(40));
});

test('of pushes that fill the namespace, those that fit succeed', () => {
  const harness = new Harness({ maxBytes: 256 * 1024 });
  const push = { insert: { list: 'q', values: ['x'.repeat(4000)] } };
  const reasons = harness.batch(Array(100).fill(push)).map(({ error }) => error?.reason);
  const { length } = harness.run('getList', { list: 'q' });
  expect(length).toBeGreaterThan(10);
  expect(reasons).toEqual([...Array(length), ...Array(100 - length).fill('OUT_OF_MEMORY')]);
});

test('pops whose answers pass the limit together leave the rest on the list', () => {
  const harness = new Harness();
  harness.run('insert', { list: 'q', values: Array(8).fill('x'.repeat(1_000_000)) });
  const results = harness.batch(Array(8).fill({ pop: { list: 'q' } }));
  const outcomes = results.map(({ pop: answer, error }) => error?.reason ?? answer.elements.length);
  expect(outcomes).toEqual([1, 1, 1, 1, ...Array(4).fill('TOO_LARGE')]);
  expect(harness.run('getList', { list: 'q' }).length).toBe(4);
});
