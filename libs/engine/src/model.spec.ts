import { imageOf, SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { Harness } from './testing/harness';
import { detailsOf, infoOf, MODEL_OPS } from './testing/model-ops';
import { ModelState } from './testing/model-state';
import { RANGE_OPS, randomOp } from './testing/random-ops';

const RUNS = 5 * Number(process.env.PINLIST_FUZZ_SCALE ?? 1);
const ROUNDS = 120;

/** `toMatchObject`, where undefined means absent. It is much quicker than Jest's. */
function matches(real: any, wanted: any): boolean {
  if (typeof wanted !== 'object' || typeof real !== 'object') return real === wanted;
  if (Array.isArray(wanted) && real.length !== wanted.length) return false;
  return Object.keys(wanted).every((field) => matches(real[field], wanted[field]));
}

/** An engine beside its model. */
class Pair {
  private harness = new Harness();
  private readonly state = new ModelState(this.harness.nowMs);
  private stored = [...this.harness.arena.image.pieces()];
  private changes = this.harness.arena.image.watch();
  private readonly seen = new Map<string, { edition: number; version: string }>();
  private readonly history: unknown[] = [];

  constructor(
    private readonly random: Random,
    private readonly outcomes: Set<string>,
  ) {
    this.harness.run('createTable', { table: 't' });
  }

  playRound() {
    const { random } = this;
    if (random.oneIn(6)) this.runAtomically(this.someOps());
    else this.run(this.someOps());
    if (random.oneIn(20)) this.kill();
    this.pass(random.pick([0, 0, 0, 1, 9, 10, 30, random.oneIn(5) ? 3_000_000_000 : 0]));
    this.audit();
  }

  private someOps() {
    const gone = [...this.seen.keys()].slice(-20);
    return Array.from({ length: this.random.between(1, 5) }, () =>
      randomOp(this.random, this.state, gone),
    );
  }

  /** Lengths are not compared while expired elements may still count. */
  private run(ops: object[], { atomic = false, isSwept = true } = {}) {
    for (const [index, result] of this.harness.batch(ops, { atomic }).entries()) {
      const [[name, request]] = Object.entries(ops[index]);
      const real = result.error ?? result[name];
      this.history.push(ops[index]);
      const wanted: any = this.state.attempt(() => MODEL_OPS[name](this.state, request, real));
      if (!isSwept) delete wanted.length;
      this.check(real, { reason: undefined, ...wanted });
      this.outcomes.add(real.reason ?? name);
    }
  }

  /** Those of the ops that succeed, first with a failure at each position. */
  private runAtomically(tried: object[]) {
    const { harness } = this;
    const { arena } = harness;
    const before = imageOf(arena);
    const mark = arena.transactions.begin();
    const results = harness.batch(tried);
    arena.transactions.undo(mark);
    arena.transactions.end();
    const ops = tried.filter((_, index) => results[index].error === undefined);
    for (let index = 0; index <= ops.length; index++) {
      const failing = ops.toSpliced(index, 0, { getList: { list: 'missing' } });
      expect(harness.execute({ ops: failing, atomic: true }).error?.detail).toContain(
        `ops[${index}]`,
      );
      expect(imageOf(arena).equals(before)).toBe(true);
    }
    this.run(ops, { atomic: true });
  }

  /** Some requests come before the sweep. */
  private pass(ms: number) {
    const { harness, state } = this;
    this.history.push({ pass: ms });
    state.nowMs = harness.nowMs += ms;
    state.expire();
    if (this.random.oneIn(3)) {
      const ops = this.someOps().filter((op) => !RANGE_OPS.some((name) => name in op));
      this.run(ops, { isSwept: false });
    }
    this.history.push('sweep');
    harness.pass(0);
    state.sweep();
  }

  private kill() {
    const { nowMs } = this.harness;
    this.stored.push(this.changes.takePatch());
    this.harness = Object.assign(new Harness({}, this.stored), { nowMs });
    this.stored = [...this.harness.arena.image.pieces()];
    this.changes = this.harness.arena.image.watch();
    this.history.push('kill');
    for (const name of Object.keys(this.state.counts)) {
      Object.assign(this.state.counts, { [name]: 0 });
    }
  }

  private audit() {
    const { harness, state } = this;
    harness.arena.verify();
    const lists = [...state.lists.values()].sort((a, b) => (a.name < b.name ? -1 : 1));
    this.check(harness.run('listLists', {}).lists, lists.map(infoOf));
    for (const { name, handles } of lists) {
      const { elements } = harness.run('range', { list: name, limit: 1000 });
      this.check({ [name]: elements.map(({ handle }: any) => handle) }, { [name]: handles });
    }
    const items = [...state.items.values()];
    for (const item of items) {
      const { handle, edition } = item;
      const real = harness.run('getElement', { element: { handle } });
      this.check(real, detailsOf(state, item));
      const [last, { version }] = [this.seen.get(handle), real.element];
      if (last) {
        this.check(
          { handle, isNew: version !== last.version },
          { isNew: edition !== last.edition },
        );
      }
      this.seen.set(handle, { edition, version });
    }
    const count = (has: (item: (typeof items)[0]) => unknown) => items.filter(has).length;
    this.check(harness.run('getTable', { table: 't' }), { size: count(({ key }) => key) });
    this.check(harness.engine.counts, {
      ...state.counts,
      leases: count(({ due }) => due?.kind === 'lease'),
      delays: count(({ due }) => due?.kind === 'delay'),
      expiries: count(({ expiresAtMs }) => expiresAtMs),
    });
    for (const [name, total] of Object.entries(state.counts)) {
      if (total > 0) this.outcomes.add(name);
    }
  }

  private check(real: unknown, wanted: unknown) {
    if (matches(real, wanted)) return;
    const lines = [...this.history.slice(-12), { real }, { wanted }];
    throw new Error(lines.map((line) => JSON.stringify(line)).join('\n'));
  }
}

test('the engine agrees with a model, through time, kills and failed batches', () => {
  const outcomes = new Set<string>();
  for (let run = 0; run < RUNS; run++) {
    const pair = new Pair(new Random(SEED + run * 7919), outcomes);
    for (let round = 0; round < ROUNDS; round++) pair.playRound();
  }
  const wanted = [
    ...Object.keys(MODEL_OPS),
    ...Object.keys(new ModelState(0).counts),
    'LIST_FULL',
    'NOT_LEASED',
  ];
  expect(wanted.filter((outcome) => !outcomes.has(outcome))).toEqual([]);
});
