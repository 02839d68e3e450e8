import { codecs, DlockList, Llist, RcuList, SharedArena, StalledError } from '.';
import { Grace } from './grace';
import { Locks } from './lock';

const ATOMICS = ['load', 'store', 'add', 'sub', 'exchange', 'compareExchange'] as const;

/** One operation through `view`, and what a rival does while that is held up. */
interface Race {
  view: object;
  operation: () => void;
  rival: () => void;
  /** Afterwards. It throws if the list is broken. */
  check: () => void;
}

/**
 * Runs the rival just before the operation's access to shared memory with that number, as if its
 * thread had lost the processor there. False if the operation has fewer accesses.
 */
function runPreempted({ view, operation, rival }: Race, access: number) {
  const { words } = view as { words: Int32Array };
  const step = () => access-- === 0 && rival();
  const watched = new Proxy(words, {
    get: (_, index) => [step(), Reflect.get(words, index)][1],
    set: (_, index, word) => [step(), Reflect.set(words, index, word)][1] as boolean,
  });
  const spies = ATOMICS.map((name) => {
    const original: any = Atomics[name].bind(Atomics);
    return jest.spyOn(Atomics, name).mockImplementation((array: any, ...rest: unknown[]) => {
      step();
      return original(array === watched ? words : array, ...rest);
    });
  });
  Object.assign(view, { words: watched });
  try {
    operation();
  } finally {
    Object.assign(view, { words });
    for (const spy of spies) spy.mockRestore();
  }
  return access < 0;
}

/** The accesses at which the rival breaks the list. */
function harmfulSchedules(newRace: () => Race) {
  const harmful = [];
  for (let access = 0; ; access++) {
    const race = newRace();
    try {
      if (!runPreempted(race, access)) return harmful;
      race.check();
    } catch {
      harmful.push(access);
      if (harmful.length === 3) return harmful;
    }
  }
}

const arenaOf = (capacity: number) => new SharedArena({ capacity, valueBytes: 8, timeoutMs: 1 });

/** The ABA problem: the first slot leaves and comes back, with another behind it. */
function llistRace(): Race {
  const arena = arenaOf(8);
  const [view, aside] = [0, 1].map(() => Llist.create(arena, codecs.text));
  const other = Llist.open(view.shared, codecs.text);
  // This gives `a` the lowest slot, which is the first to be used again.
  aside.add('');
  view.addAll(['c', 'b']);
  aside.takeFirst();
  view.add('a');
  const taken: unknown[] = [];
  return {
    view,
    operation: () => taken.push(view.takeFirst()),
    rival: () => [taken.push(other.takeFirst(), other.takeFirst()), other.add('d')],
    check: () => expect([...taken, other.takeFirst()].sort()).toEqual(['a', 'b', 'c', 'd']),
  };
}

/** The first slot is taken, and put back with another behind it. */
function putBackRace(): Race {
  const view = Llist.create(arenaOf(8), codecs.text);
  const other = Llist.open(view.shared, codecs.text);
  const taken: unknown[] = [];
  // This is `takeAll` in two halves: it has taken `old`, and will fail to decode it.
  const { words, putBack } = other as any;
  other.add('old');
  const old = Atomics.exchange(words as Int32Array, view.shared.head, 0);
  other.add('new');
  return {
    view,
    operation: () => taken.push(view.takeFirst()),
    rival: () => putBack.call(other, old),
    check: () => expect([...taken, ...other.takeAll()]).toEqual(['new', 'old']),
  };
}

/** Two threads add to one sublist. A rival that meets the lock goes on once that is free. */
function dlockListRace(): Race {
  const view = DlockList.create(arenaOf(8), { codec: codecs.text, sublists: 1 });
  const other = DlockList.open(view.shared, codecs.text);
  let isBlocked = false;
  return {
    view,
    operation: () => view.add('a'),
    rival: () => {
      try {
        other.add('b');
      } catch (error) {
        if (!(error instanceof StalledError)) throw error;
        isBlocked = true;
      }
    },
    check: () => {
      if (isBlocked) other.add('b');
      expect([...other].map(({ value }) => value).sort()).toEqual(['a', 'b']);
    },
  };
}

/** A writer replaces the element that a reader is on, so often that it looks for slots to free. */
function rcuListRace(): Race {
  const view = RcuList.create(arenaOf(100), codecs.text);
  const other = RcuList.open(view.shared, codecs.text);
  const handles = other.addAll(['a', 'b', 'c']);
  let seen = '';
  return {
    view,
    operation: () => (seen = [...view].map(({ value }) => value).join('')),
    rival: () => {
      for (let round = 0; round < 64; round++) handles[1] = other.replace(handles[1], 'b');
    },
    check: () => expect(seen).toBe('abc'),
  };
}

const replace = (prototype: any, method: string, body: (this: any, slot: number) => unknown) =>
  jest.spyOn(prototype, method).mockImplementation(body as never);

afterEach(() => jest.restoreAllMocks());

describe.each<[string, string, () => Race, () => void]>([
  [
    'llist',
    'references',
    llistRace,
    () => {
      replace(Llist.prototype, 'pin', () => true);
      replace(Llist.prototype, 'unpin', () => undefined);
      replace(Llist.prototype, 'consume', function (slot) {
        return [this.slots.valueOf(slot), this.slots.free(slot)][0];
      });
    },
  ],
  [
    'llist whose values are put back',
    'second look at the link',
    putBackRace,
    () =>
      replace(Llist.prototype, 'unlink', function (slot) {
        return (
          Atomics.compareExchange(
            this.words as Int32Array,
            this.shared.head,
            slot,
            this.words[slot] as number,
          ) === slot
        );
      }),
  ],
  ['dlock-list', 'locks', dlockListRace, () => replace(Locks.prototype, 'acquire', () => 0)],
  [
    'RCU list',
    'grace periods',
    rcuListRace,
    () => replace(Grace.prototype, 'beginRead', () => 4095 * 16),
  ],
])('%s', (_, protection, newRace, removeProtection) => {
  test('stays whole wherever a rival cuts in', () => {
    expect(harmfulSchedules(newRace)).toEqual([]);
  });

  test(`fails that test without its ${protection}, though only where the rival cuts in`, () => {
    removeProtection();
    const inTurn = newRace();
    inTurn.operation();
    inTurn.rival();
    inTurn.check();
    expect(harmfulSchedules(newRace)).not.toEqual([]);
  });
});
