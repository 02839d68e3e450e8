import { imageOf, SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { Harness } from './testing/harness';

const LISTS = ['a', 'b', 'c'];

function anyOp(random: Random, cursor: string): object {
  const [list, other] = [random.pick(LISTS), random.pick(LISTS)];
  const entry = () => ({ table: 't', key: `${random.below(8)}` });
  const value = 'v'.repeat(random.pick([0, 9, 700, 5000]));
  return random.pick<object>([
    { insert: { list, values: Array(random.between(1, 80)).fill(value) } },
    { put: { ...entry(), value, list } },
    { pop: { list, count: random.below(40), delete: random.oneIn(2) } },
    { pop: { list, into: other, count: random.below(9), leaseMs: random.below(50) } },
    { move: { list, element: entry() } },
    { exchange: { list, a: entry(), b: entry() } },
    { splice: { list, from: other, start: { index: 1 } } },
    { swap: { list, with: other } },
    { clear: { list, start: { index: 2 } } },
    { deleteElement: { element: entry() } },
    { openCursor: { list } },
    { readCursor: { cursor, count: 3, remove: random.oneIn(2) } },
    random.pick([{ deleteList: { list: 'c' } }, { deleteTable: { table: 't' } }]),
  ]);
}

const FAILURES = {
  LIST_NOT_FOUND: { getList: { list: 'missing' } },
  OUT_OF_MEMORY: { insert: { list: 'a', values: Array(3).fill('x'.repeat(1_000_000)) } },
};

test.each(Object.entries(FAILURES))(
  '%s at any position leaves every word as it was, and nothing for the journal',
  (reason, failure) => {
    const random = new Random(SEED);
    // The twin never sees a batch that fails.
    const [harness, twin] = [0, 1].map(() => new Harness({ maxBytes: 3_000_000 }));
    const setUp = [{ createList: { list: 'a' } }, { openCursor: { list: 'a' } }];
    const { cursor } = [harness, twin].map((each) => each.batch(setUp))[0][1].openCursor;
    const changes = harness.arena.image.watch();
    for (let round = 0; round < 12; round++) {
      const tried = Array.from({ length: 10 }, () => anyOp(random, cursor));
      const results = twin.batch(tried);
      const ops = tried.filter((_, index) => results[index].error === undefined);
      changes.takePatch();
      const before = imageOf(harness.arena);
      for (let index = 0; index <= ops.length; index++) {
        const { error } = harness.execute({ ops: ops.toSpliced(index, 0, failure), atomic: true });
        expect(error).toMatchObject({ reason, detail: expect.stringContaining(`ops[${index}]:`) });
        expect([imageOf(harness.arena).equals(before), changes.bytes]).toEqual([true, 0]);
      }
      expect(harness.batch(ops, { atomic: true })).toEqual(results.filter(({ error }) => !error));
      for (const each of [harness, twin]) each.pass(10);
      harness.arena.verify();
    }
  },
);
