import { invariant } from '../assertions';
import { HashNode } from '../hash/hash-indexes';
import { StoredKey } from '../hash/key';
import { Limit } from '../limits';
import { type Address, type ElementAddress, NIL, offset } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { Slab, slabOf, SlotKind } from '../memory/slab';
import { ExtensionField, ListField } from '../store/records';
import type { Store } from '../store/store';
import {
  isTimedMove,
  ReferencesField,
  TimedMove,
  Timer,
  TIMER_WORDS,
  TimerKind,
} from '../timer/records';
import { TIMER_BUCKETS } from '../timer/timer-index';
import { chainOfKind } from '../timer/timers';
import type { Census } from './census';
import { verifyChain } from './verify-chain';

const SUBJECTS: Partial<Record<TimerKind, SlotKind>> = {
  [TimerKind.Cursor]: SlotKind.Cursor,
  [TimerKind.Trim]: SlotKind.Plain,
};

/**
 * Checks the timers, and the extensions of `lists`. Call once every cursor was visited, and every element
 * that a list or a table holds. `verifyRetained` is shown each element that has references.
 */
export function verifyTimers(
  store: Store,
  census: Census,
  lists: ReadonlySet<Address>,
  verifyBlob: (blob: Address) => void,
  verifyRetained: (element: ElementAddress) => void,
): void {
  const { memory, timers, extensions, slabs } = store;
  const bySlab: Map<Address, number> = new Map();
  const pins: Map<Address, number> = new Map([...lists].map((list) => [list, 0]));
  const unchained: number[] = TIMER_WORDS.map(() => 0);
  const count = (counts: Map<Address, number>, key: Address): unknown =>
    counts.set(key, (counts.get(key) ?? 0) + 1);

  for (const timer of indexedTimers(store, census)) {
    const kind: TimerKind = timers.kindOf(timer);
    const subject: Address = timers.subjectOf(timer);
    invariant(store.heap.wordsOf(timer) >= TIMER_WORDS[kind], 'a timer has the size of its kind');
    if (kind === TimerKind.References) {
      invariant(memory.get(timer, ReferencesField.Count) > 0, 'a count of references is positive');
      verifyRetained(timers.elementOf(timer));
    }
    invariant(
      !census.visit(subject, SUBJECTS[kind] ?? SlotKind.Element),
      "a timer's subject lives",
    );
    invariant(kind !== TimerKind.Trim || lists.has(subject), 'only a list is trimmed');
    count(bySlab, slabOf(subject));
    unchained[kind]++;
    if (timers.blobOf(timer) !== NIL) verifyBlob(timers.blobOf(timer));
    if (!isTimedMove(kind)) continue;
    for (const field of [TimedMove.On, TimedMove.To]) count(pins, memory.pointer(timer, field));
  }
  for (const slab of slabs.inUse()) {
    invariant(
      memory.get(slab, Slab.Timers) === (bySlab.get(slab) ?? 0),
      'a slab counts its timers',
    );
  }
  for (let kind: TimerKind = TimerKind.Expiry; kind < TimerKind.Timed; kind++) {
    let lastMs: number = -Infinity;
    verifyChain(store, census, chainOfKind(kind), (place) => {
      const timer: Address = offset(place, -Timer.Place);
      invariant(!census.visit(timer, SlotKind.Plain), 'a timer is in the index');
      invariant(timers.kindOf(timer) === kind, 'a timer is on the chain of its kind');
      invariant(lastMs <= (lastMs = timers.deadlineOf(timer)), 'timers are sorted');
      unchained[kind]--;
    });
    invariant(unchained[kind] === 0, 'every timer is on a chain');
  }
  for (const [list, pinCount] of pins) {
    if (!lists.has(list)) verifyDeletedList(store, census, list);
    invariant(lists.has(list) !== extensions.isDeleted(list), 'a list knows that it is deleted');
    const extension: Address = extensions.find(list);
    if (extension !== NIL) census.claim(extension);
    invariant(
      pinCount === (extension && memory.get(extension, ExtensionField.Pins)),
      'pins are counted',
    );
    const deadList: Address = extension && memory.pointer(extension, ExtensionField.DeadList);
    if (deadList !== NIL) verifyBlob(deadList);
  }
}

/** Its record stays for its name, which no directory vouches for any more. */
function verifyDeletedList({ memory, main }: Store, census: Census, list: Address): void {
  census.claim(list);
  const length: number = memory.get(list, ListField.End + HashNode.Key + StoredKey.Length);
  invariant(length >= 1 && length <= Limit.NameBytes, 'a name has 1 to 255 bytes');
  invariant(main.lists.find(main.lists.nameOf(list)) !== list, 'no name finds a deleted list');
}

function* indexedTimers(
  { memory, arrays, timers }: Store,
  census: Census,
): Generator<Address, void> {
  invariant(arrays.isWellShaped(TIMER_BUCKETS), 'an array is as deep as its length needs');
  for (const page of arrays.pages(TIMER_BUCKETS)) census.claim(page);
  let count: number = 0;
  for (let bucket: number = 0; bucket < timers.index.bucketCount; bucket++) {
    const head: Address = arrays.addressOf(TIMER_BUCKETS, bucket);
    let timer: Address = memory.pointer(head, Timer.NextInBucket);
    for (; timer !== NIL; timer = memory.pointer(timer, Timer.NextInBucket), count++) {
      census.claim(timer);
      invariant(timers.index.headFor(timers.subjectOf(timer)) === head, 'a timer is in its bucket');
      yield timer;
    }
  }
  invariant(count === memory.get(ROOT, Root.TimerCount), 'timers are counted');
}
