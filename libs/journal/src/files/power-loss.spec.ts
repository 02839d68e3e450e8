import { Arena } from '@pinlist/arena';
import { SEED } from '../../../arena/src/testing/fixtures';
import { Random } from '../../../arena/src/testing/random';
import { firstSnapshot } from '../load';
import { openJournal, storageOn } from '../testing/sessions';
import { SimulatedDisk, type Step } from '../testing/simulated-disk';
import { change, stateOf } from '../testing/workload';
import { publish } from './publish';

const RUNS = 2 * Number(process.env.PINLIST_FUZZ_SCALE ?? 1);

/** Runs `work` until it ends or the disk has taken that many steps. Returns the next process's disk. */
function crashAfter(
  disk: SimulatedDisk,
  steps: number,
  losesPower: boolean,
  work: () => Promise<unknown>,
  skipped?: Step,
) {
  return new Promise<SimulatedDisk>((resolve, reject) => {
    disk.before = (step) => {
      if (steps-- === 0) resolve(disk.crash(losesPower));
      return step !== skipped;
    };
    work().then(() => resolve(disk.crash(losesPower)), reject);
  });
}

/** Crashes again and again, in recovery too. Returns how many snapshots were written. */
async function survive(seed: number, durability: 'fsync' | 'interval', skipped?: Step) {
  const random = new Random(seed);
  let disk = new SimulatedDisk(random);
  // Every state that a restart may find, oldest first. An acknowledgement drops those before it.
  let allowed = [stateOf(new Arena())];
  let snapshots = 0;
  async function serve() {
    const options = { durability, snapshotThreshold: 0 };
    const { arena, journal, events } = await openJournal(await storageOn(disk), options);
    arena.verify();
    const found = stateOf(arena);
    if (!allowed.includes(found)) throw new Error('an acknowledged write was lost');
    allowed = [found];
    const ballast = arena.tables.create('ballast');
    async function client() {
      for (;;) {
        change(arena, random);
        ballast.put('key', Buffer.alloc(20_000, random.below(256)));
        const state = stateOf(arena);
        allowed.push(state);
        await journal.settled();
        if (durability === 'fsync') allowed.splice(0, allowed.indexOf(state));
        snapshots += events.snapshots;
        events.snapshots = 0;
      }
    }
    await Promise.all([client(), client(), client()]);
  }
  for (let crash = 0; crash < 12; crash++) {
    const steps = random.below(random.pick([40, 400]));
    disk = await crashAfter(disk, steps, !random.oneIn(3), serve, skipped);
  }
  return snapshots;
}

const seeds = (count: number) => Array.from({ length: count }, (_, index) => SEED * 100 + index);

async function surviveAll(durability: 'fsync' | 'interval', count: number, skipped?: Step) {
  let snapshots = 0;
  for (const seed of seeds(count)) snapshots += await survive(seed, durability, skipped);
  return snapshots;
}

test('with fsync, nothing acknowledged is lost', async () => {
  expect(await surviveAll('fsync', RUNS)).toBeGreaterThan(0);
});

test('with interval, a restart finds some whole earlier state', async () => {
  expect(await surviveAll('interval', RUNS)).toBeGreaterThan(0);
});

test.each<Step>(['sync', 'syncDirectory'])('without %s, the same check fails', async (step) => {
  await expect(surviveAll('fsync', 8, step)).rejects.toThrow(/lost|damaged|ENOENT|format/);
});

test('a restore that loses power leaves the old namespace or the new', async () => {
  const replacement = new Arena();
  replacement.lists.create('new');
  const found = new Set<string>();
  for (let steps = 0; steps < 50; steps++) {
    const disk = new SimulatedDisk(new Random(SEED + steps));
    const storage = await storageOn(disk);
    const { arena, journal } = await openJournal(storage);
    arena.lists.create('old');
    await journal.close();
    const restore = () => storage.create('n', firstSnapshot('n', replacement), true);
    const after = await openJournal(await storageOn(await crashAfter(disk, steps, true, restore)));
    found.add(after.arena.lists.names().join());
  }
  expect([...found]).toEqual(['old', 'new']);
});

test('no power loss leaves a file of format 2 in a directory that says format 1', async () => {
  const found = new Set<string>();
  for (let steps = 0; steps < 45; steps++) {
    const disk = new SimulatedDisk(new Random(SEED + steps));
    await storageOn(disk);
    await publish(disk, '/format', [Buffer.from('pinlist 1\n')]);
    const after = await crashAfter(disk, steps, true, async () =>
      openJournal(await storageOn(disk)),
    );
    const isWritten = (await after.list('/namespaces')).length > 0;
    found.add(`${String(await after.read('/format')).trim()}${isWritten ? ', written' : ''}`);
  }
  expect([...found].sort()).toEqual(['pinlist 1', 'pinlist 2', 'pinlist 2, written']);
});

describe.each<[Step, ...Step[]]>([['write'], ['sync'], ['sync', 'truncate']])(
  'a failed %s',
  (...failing) => {
    test('is never acknowledged, and never comes back', async () => {
      const disk = new SimulatedDisk(new Random(SEED));
      const { arena, journal } = await openJournal(await storageOn(disk));
      arena.lists.create('kept');
      await journal.settled();
      disk.before = (step) => {
        if (failing.includes(step)) throw new Error('EIO');
      };
      arena.lists.create('failed');
      await expect(journal.settled()).rejects.toThrow('EIO');
      await expect(journal.settled()).rejects.toThrow('EIO');
      disk.before = () => undefined;
      await journal.close();
      const again = await openJournal(await storageOn(disk.crash(false)));
      expect([again.arena.lists.names(), again.tornTail]).toEqual([['kept'], undefined]);
    });
  },
);
