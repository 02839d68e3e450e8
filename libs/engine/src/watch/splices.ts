import type { Survey } from '@pinlist/arena';

/** At `index`, `removed` elements go, and the `added` ones from that index of the newer survey come. */
export interface Splice {
  readonly index: number;
  readonly removed: number;
  readonly added: number;
}

/**
 * The splices that turn `before` into `after`, to be applied in order. They keep as many elements
 * as can stay, so moving one element removes and adds just that one.
 */
export function splicesBetween(before: Survey, after: Survey): Splice[] {
  const isSame = (old: number, now: number): boolean =>
    before.slots[old] === after.slots[now] &&
    before.states[2 * old] === after.states[2 * now] &&
    before.states[2 * old + 1] === after.states[2 * now + 1];
  let start: number = 0;
  let oldEnd: number = before.slots.length;
  let newEnd: number = after.slots.length;
  while (start < oldEnd && start < newEnd && isSame(start, start)) start++;
  while (start < oldEnd && start < newEnd && isSame(oldEnd - 1, newEnd - 1)) {
    [oldEnd, newEnd] = [oldEnd - 1, newEnd - 1];
  }

  const oldIndexes: Map<number, number> = new Map();
  for (let old: number = start; old < oldEnd; old++) oldIndexes.set(before.slots[old], old);
  const survivors: Pair[] = [];
  for (let now: number = start; now < newEnd; now++) {
    const old: number | undefined = oldIndexes.get(after.slots[now]);
    if (old !== undefined && isSame(old, now)) survivors.push({ old, now, previous: undefined });
  }

  const splices: Splice[] = [];
  let [nextOld, nextNow] = [start, start];
  for (const { old, now } of [...longestInOrder(survivors), { old: oldEnd, now: newEnd }]) {
    if (old > nextOld || now > nextNow) {
      splices.push({ index: nextNow, removed: old - nextOld, added: now - nextNow });
    }
    [nextOld, nextNow] = [old + 1, now + 1];
  }
  return splices;
}

/** One element's index in both surveys. */
interface Pair {
  readonly old: number;
  readonly now: number;
  previous: Pair | undefined;
}

/** The longest subsequence whose old indexes rise, by patience sorting. */
function longestInOrder(pairs: readonly Pair[]): Pair[] {
  // `ends[n]` is the lowest end of a rising subsequence of n + 1 pairs.
  const ends: Pair[] = [];
  for (const pair of pairs) {
    let low: number = 0;
    for (let high: number = ends.length; low < high;) {
      const middle: number = (low + high) >> 1;
      if (ends[middle].old < pair.old) low = middle + 1;
      else high = middle;
    }
    pair.previous = low === 0 ? undefined : ends[low - 1];
    ends[low] = pair;
  }
  const longest: Pair[] = [];
  for (let pair: Pair | undefined = ends.at(-1); pair !== undefined; pair = pair.previous) {
    longest.push(pair);
  }
  return longest.reverse();
}
