import { once } from 'node:events';
import { codecs, DlockList, Llist, RcuList, SharedArena } from '.';
import { inThreads, startThread } from './testing/threads';

const ROUNDS = 20_000;
const sorted = (numbers: number[]) => Int32Array.from(numbers).sort().join();
const upTo = (count: number) => sorted(Array.from({ length: count }, (_, index) => index));
const arenaOf = (capacity: number, timeoutMs = 60_000) =>
  new SharedArena({ capacity, valueBytes: 32, timeoutMs });

/** Every thread adds and takes, in so few slots that each is reused at once. */
async function stressLlist() {
  const list = Llist.create(arenaOf(32), codecs.json<number>());
  const taken = await inThreads(
    ({ Llist, codecs }, { shared, rounds }, index) => {
      const list = Llist.open(shared, codecs.json<number>());
      const taken = [];
      for (let n = index * rounds; n < (index + 1) * rounds; n += 4) {
        list.addAll([n, n + 1, n + 2]);
        list.add(n + 3);
        if (n % 100 === 0) taken.push(...list.takeAll());
        for (let count = 0; count < 4; count++) taken.push(list.takeFirst());
      }
      return taken.filter((value) => value !== undefined);
    },
    { shared: list.shared, rounds: ROUNDS },
  );
  if (sorted([...taken.flat(), ...list.takeAll()]) !== upTo(4 * ROUNDS)) {
    throw new Error('lost or doubled');
  }
  return list.addAll(Array(32).fill(0));
}

/** Every thread adds, and races the others to remove whatever it sees. */
async function stressDlockList() {
  const list = DlockList.create(arenaOf(128), { sublists: 3 });
  const removed = await inThreads(
    ({ DlockList, codecs }, { shared, rounds }, index) => {
      const list = DlockList.open(shared, codecs.json<number>());
      const removed = [];
      for (let n = index * rounds; n < (index + 1) * rounds; n++) {
        list.add(n);
        if (n % 8 !== 7) continue;
        for (const { handle, value } of list) if (list.remove(handle)) removed.push(value);
      }
      return removed;
    },
    { shared: list.shared, rounds: ROUNDS },
  );
  if (sorted(removed.flat()) !== upTo(4 * ROUNDS)) throw new Error('lost or doubled');
  return list.isEmpty;
}

/** Two writers replace anchors and splice pairs in. Readers must see each anchor once, and pairs whole. */
async function stressRcuList() {
  // Enough for every write, as a reader may be held up for as long as they take.
  const capacity = ROUNDS;
  const arena = arenaOf(capacity);
  const [list, ...staging] = [0, 1, 2].map(() => RcuList.create(arena, codecs.text));
  const anchors = list.addAll(['0', '1', '2', '3']);
  const writing = new Int32Array(new SharedArrayBuffer(4)).fill(2);
  const reading = new Int32Array(new SharedArrayBuffer(4));
  await inThreads(
    ({ RcuList, codecs }, { shared, staging, anchors, writing, reading, rounds }, index) => {
      const list = RcuList.open(shared, codecs.text);
      while (index >= 2 && Atomics.load(writing, 0) > 0) {
        const seen = [...list].map(({ value }) => value).join('');
        // A pair leaves from its back, so an opening may stand alone, but a closing may not.
        if (!/^(\(\)?)*0123(\(\)?)*$/.test(seen)) throw new Error(`a reader saw ${seen}`);
        if (Atomics.exchange(reading, 0, 1) === 0) Atomics.notify(reading, 0);
      }
      if (index >= 2) return 0;
      Atomics.wait(reading, 0, 0);
      const own = RcuList.open(staging[index], codecs.text);
      for (let round = 0; round < rounds / 4; round++) {
        const anchor = index + 2 * (round % 2);
        anchors[anchor] = list.replace(anchors[anchor], `${anchor}`);
        if (round % 100 !== 0) continue;
        const pair = own.addAll(['(', ')']);
        list.splice(own, index === 0 ? 'front' : 'back');
        for (const handle of pair.reverse()) list.remove(handle);
      }
      return Atomics.sub(writing, 0, 1);
    },
    {
      shared: list.shared,
      staging: staging.map(({ shared }) => shared),
      anchors,
      writing,
      reading,
      rounds: ROUNDS,
    },
  );
  list.synchronize();
  return list.addAll(Array(capacity - 4).fill('')).length > 0;
}

test.each([
  ['llist', stressLlist],
  ['dlock-list', stressDlockList],
  ['RCU list', stressRcuList],
])('%s loses, doubles and leaks nothing, and reads nothing freed', async (_, stress) => {
  expect(await stress()).toBe(true);
});

test('a sleeping consumer is woken for every message', async () => {
  const arena = arenaOf(2);
  const [pings, pongs] = [0, 1].map(() => Llist.create(arena));
  const worker = startThread(
    ({ Llist }, shared) => {
      const [pings, pongs] = shared.map((each) => Llist.open(each));
      for (let n = 0; n < 500; n++) {
        while (pings.isEmpty) pings.wait();
        pongs.addAll(pings.takeAll());
      }
    },
    [pings.shared, pongs.shared],
  );
  const exited = once(worker, 'exit');
  for (let n = 0; n < 500; n++) {
    pings.add(Uint8Array.of(n));
    while (pongs.isEmpty) await pongs.waitAsync();
    expect(pongs.takeFirst()?.[0]).toBe(n % 256);
  }
  await exited;
});

test('a thread that dies while it reads holds up grace periods until it is forgotten', async () => {
  const arena = arenaOf(4, 20);
  const [list, other] = [0, 1].map(() => RcuList.create(arena, codecs.text));
  list.add('a');
  const worker = startThread(
    ({ RcuList }, shared) => RcuList.open(shared).elements().next().done,
    list.shared,
  );
  const { threadId } = worker;
  await once(worker, 'exit');
  expect(() => other.splice(list)).toThrow(`thread ${threadId} has been reading`);
  expect([...list]).toMatchObject([{ value: 'a' }]);
  arena.forgetThread(threadId);
  expect(other.splice(list)).toBe(1);
});

test('a thread that dies with a lock makes others time out, and is named', async () => {
  const list = DlockList.create(arenaOf(4, 20), { sublists: 1 });
  const worker = startThread(
    ({ DlockList }, shared) => DlockList.open(shared).add(Uint8Array.of(1)),
    list.shared,
    0,
    (patch) => patch('lock', 'Locks', { release: () => process.exit() }),
  );
  const { threadId } = worker;
  await once(worker, 'exit');
  expect(() => [...list]).toThrow(`thread ${threadId} has held a lock`);
});
