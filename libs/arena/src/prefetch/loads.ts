/*
 * To prefetch is to load the cache lines that a group of calls is about to need. One call follows
 * pointers, and waits for each cache miss in turn. A tight loop that takes the same step for many
 * calls lets the processor overlap their misses. Nothing in this folder changes the arena.
 */
import { nodeOf } from '../chain/nodes';
import { Branch } from '../chain/records';
import { NIL } from '../memory/address';

/** So many things are prefetched for at once. Their lines must still be in the cache at the calls. */
export const enum Prefetch {
  Most = 256,
}

/** What was loaded goes here, or the compiler would drop the loads. */
export const keptLoads: Int32Array = new Int32Array(1);

const cells: Int32Array = new Int32Array(Prefetch.Most);

/** Loads the first `count` of `runs`, and the node above each. */
export function loadRuns(words: Int32Array, runs: Int32Array, count: number): void {
  let loaded: number = 0;
  for (let at: number = 0; at < count; at++) cells[at] = Math.max(NIL, words[runs[at] + Branch.Up]);
  for (let at: number = 0; at < count; at++) loaded ^= words[cells[at]] ^ words[nodeOf(cells[at])];
  keptLoads[0] = loaded;
}

/**
 * Moves each of the first `count` `places` on to the next entry of its hash bucket. It keeps only
 * those that have one, each with its word of `notes`, and returns how many they are.
 */
export function stepBuckets(
  words: Int32Array,
  places: Int32Array,
  notes: Int32Array,
  count: number,
): number {
  for (let at: number = 0; at < count; at++) places[at] = words[places[at]];
  let left: number = 0;
  for (let at: number = 0; at < count; at++) {
    if (places[at] === NIL) continue;
    places[left] = places[at];
    notes[left++] = notes[at];
  }
  return left;
}
