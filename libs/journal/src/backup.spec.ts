import { Readable } from 'node:stream';
import { newArena, SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { encodeBackup, readBackup } from './backup';
import { change, stateOf } from './testing/workload';

function sourceOf(arena = newArena()) {
  arena.lists.create('ballast').insertAll(Array(3).fill(Buffer.alloc(1_000_000, 7)));
  return { arena, name: 'n', image: arena.image, settled: () => undefined };
}

test.each([0, 1, 2])(
  'a backup under writes (%d) is one of the states that the arena had',
  async (round) => {
    const random = new Random(SEED + round);
    const source = sourceOf();
    const chunks = [];
    const states = [];
    for await (const chunk of encodeBackup(source)) {
      chunks.push(chunk);
      for (let step = 0; step < 30; step++) change(source.arena, random);
      states.push(stateOf(source.arena));
    }
    const backup = readBackup({ name: 'backup', chunks: Readable.from(chunks) });
    const [[name, arena]] = await Readable.from(backup).toArray();
    arena.verify();
    expect(name).toBe('n');
    expect(states.slice(-6)).toContain(stateOf(arena));
  },
);

test('a backup that falls far behind is refused, and holds no more', async () => {
  const source = sourceOf();
  const chunks = encodeBackup(source);
  await chunks.next();
  await chunks.next();
  for (let n = 0; n < 70; n++) source.arena.lists.get('ballast').insert(Buffer.alloc(1_000_000));
  await expect(Readable.from(chunks).toArray()).rejects.toMatchObject({ reason: 'TOO_MANY' });
});
