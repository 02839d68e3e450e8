import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { newArena, SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { encodeBackup, joinBackups, readBackup } from './backup';
import { decodeArchive } from './format/archive';
import { Head, Kind } from './format/frames';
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
    const [{ name, arena }] = await Readable.from(backup).toArray();
    arena.verify();
    expect(name).toBe('n');
    expect(states.slice(-6)).toContain(stateOf(arena));
  },
);

test('damage anywhere in a backup costs the namespace that it is in, and no other', async () => {
  const backupOf = (name: string, value: Buffer) => {
    const arena = newArena();
    arena.lists.create(name).insert(value);
    return { name, chunks: encodeBackup({ name, image: arena.image, settled: () => undefined }) };
  };
  // A value that is itself a backup must not pass for a namespace.
  const decoy = await buffer(backupOf('decoy', Buffer.alloc(1)).chunks);
  const names = ['a', 'b', 'c'];
  const whole = await buffer(joinBackups(names.map((name) => backupOf(name, decoy))));
  const ends: number[] = [];
  for await (const { kind, offset, payload } of decodeArchive({
    name: '',
    chunks: Readable.from([whole]),
  })) {
    if (kind === Kind.End) ends.push(offset + Head.Bytes + payload.length);
  }
  const random = new Random(SEED);
  const nearEnds = ends.flatMap((end) => [end - 40, end - 1, end, end + 31]);
  for (const offset of [20, ...nearEnds, ...ends.map((end) => random.between(20, end))]) {
    const bytes = Buffer.from(whole);
    bytes[offset] ^= 1;
    // Chunks of this size split many heads.
    const chunks = Array.from({ length: bytes.length / 61 + 1 }, (_, n) =>
      bytes.subarray(n * 61, n * 61 + 61),
    );
    const parts = await Readable.from(
      readBackup({ name: 'backup', chunks: Readable.from(chunks) }),
    ).toArray();
    const lost = names[ends.findIndex((end) => offset < end)];
    expect(parts.filter(({ damage }) => damage)).toHaveLength(1);
    expect(parts.flatMap(({ arena }) => arena?.lists.names() ?? [])).toEqual(
      names.filter((name) => name !== lost),
    );
  }
});

test('a backup that falls far behind is refused, and holds no more', async () => {
  const source = sourceOf();
  const chunks = encodeBackup(source);
  await chunks.next();
  await chunks.next();
  for (let n = 0; n < 70; n++) source.arena.lists.get('ballast').insert(Buffer.alloc(1_000_000));
  await expect(Readable.from(chunks).toArray()).rejects.toMatchObject({ reason: 'TOO_MANY' });
});
