import { Link } from '../chain/records';
import type { Address } from '../memory/address';
import type { Store } from '../store/store';
import { Timer, TimerKind } from '../timer/records';
import { keptLoads, loadRuns, Prefetch, stepBuckets } from './loads';

/** Heads of buckets, and then the timers in them. */
const places: Int32Array = new Int32Array(Prefetch.Most);
const runs: Int32Array = new Int32Array(Prefetch.Most);

/**
 * Loads the timers in the bucket of each subject. Of the subject's own timers, it also loads the
 * neighbours by deadline. It overwrites `subjects`.
 */
export function prefetchTimers(
  { memory: { words }, timers }: Store,
  subjects: Int32Array,
  subjectCount: number,
): void {
  for (let at: number = 0; at < subjectCount; at++) {
    places[at] = timers.index.headFor(subjects[at] as Address);
  }
  let loaded: number = 0;
  let runCount: number = 0;
  for (let count: number = subjectCount; count > 0;) {
    count = stepBuckets(words, places, subjects, count);
    for (let at: number = 0; at < count; at++) {
      loaded ^= words[places[at]] ^ words[places[at] + Timer.DeadlineLow];
    }
    for (let at: number = 0; at < count && runCount < Prefetch.Most; at++) {
      const timer: Address = places[at] as Address;
      if (words[timer + Timer.Subject] !== subjects[at]) continue;
      if (timers.kindOf(timer) >= TimerKind.Timed) continue;
      const link: number = timer + Timer.Place;
      loaded ^=
        words[words[link + Link.Next] + Link.Prev] ^ words[words[link + Link.Prev] + Link.Next];
      runs[runCount++] = words[link + Link.Run];
    }
  }
  keptLoads[0] = loaded;
  loadRuns(words, runs, runCount);
}
