import { Slab, slabOf } from '../../arena/src/memory/slab';
import { addressOf, imageOf } from '../../arena/src/testing/fixtures';
import { Harness } from './testing/harness';

/** Makes the element's slab claim to be empty. Freeing it then fails, after it was unlinked. */
function damage({ arena }: Harness, handle: string) {
  arena.store.memory.set(slabOf(addressOf(arena, BigInt(handle))), Slab.Used, 0);
}

/** The journal stores the words as they are, so it can learn nothing if none has changed. */
function expectUndone({ arena }: Harness, work: () => unknown) {
  const before = imageOf(arena);
  expect(work).toThrow('arena invariant broken: a slot that is freed is in use');
  expect(imageOf(arena).equals(before)).toBe(true);
}

function withDamagedElement() {
  const harness = new Harness();
  harness.run('updateList', { list: 'q', maxLength: 1 });
  damage(harness, harness.run('insert', { list: 'q', values: ['a'], ttlMs: 10 }).handles[0]);
  return harness;
}

describe('a failed assertion changes no word', () => {
  const pop = { pop: { list: 'q' } };
  // Its size keeps it out of the damaged slab.
  const push = { insert: { list: 'other', values: ['b'.repeat(100)] } };

  test.each([
    ['an op', { ops: [pop] }],
    ['fused ops', { ops: Array(8).fill(pop) }],
    ['an atomic batch', { ops: [push, pop], atomic: true }],
    ['a batch with an idempotency key', { ops: [push, pop], idempotencyKey: 'k' }],
  ])('in %s', (_, request) => {
    const harness = withDamagedElement();
    expectUndone(harness, () => harness.execute(request));
  });

  test('in due work', () => {
    const harness = withDamagedElement();
    expectUndone(harness, () => harness.engine.handleDue(harness.nowMs + 10));
  });

  test('in a look for waiters, which deletes expired elements', () => {
    const harness = withDamagedElement();
    harness.engine.startLooking(harness.nowMs + 10);
    expectUndone(harness, () => harness.engine.offers('q', 'front'));
    expectUndone(harness, () => harness.engine.hasRoom('other', 'q'));
  });

  test('in reclaiming', () => {
    const harness = new Harness();
    const { handles } = harness.run('insert', { list: 'q', values: Array(200).fill('a') });
    const last = addressOf(harness.arena, BigInt(handles[199]));
    harness.run('clear', { list: 'q' });
    harness.arena.store.memory.set(slabOf(last), Slab.Used, 0);
    expectUndone(harness, () => harness.engine.reclaim());
  });

  test('in dropping for memory', () => {
    const harness = new Harness();
    damage(harness, harness.run('insert', { list: 'q', values: ['a'] }).handles[0]);
    harness.run('updateList', { list: 'q', overflow: 'dropFront', dropForMemory: true });
    harness.arena.maxBytes = harness.arena.usedBytes;
    const large = { list: 'q', values: ['x'.repeat(1_000_000)] };
    expectUndone(harness, () => harness.run('insert', large));
  });
});
