import { type Activity, extend, Period } from './history';

/** An answer with that many inserts under 1 ms, from 1 to 3 ms, and beyond the last bound. */
function activity(elapsedMs: number, counts: number[], countingSince = 'start') {
  const latencies = [{ fromMs: 0, toMs: 1 }, { fromMs: 1, toMs: 3 }, { fromMs: 3 }]
    .map((bounds, at) => ({ ...bounds, count: counts[at] }))
    .filter(({ count }) => count > 0);
  const inserts = [{ operation: 'insert', count: counts[0] + counts[1] + counts[2], latencies }];
  return { countingSince, elapsedMs, requests: inserts, operations: inserts } as Activity;
}

test('a period has only what happened in it', () => {
  const period = new Period(activity(1000, [1000, 0, 0]), activity(3000, [1020, 60, 20]));
  expect([period.opsPerSecond(), period.opsPerSecond('pop')]).toEqual([50, 0]);
  expect([0.1, 0.5, 0.99].map((share) => period.latencyMs('requests', share))).toEqual([0.5, 2, 3]);
  expect(period.latencyMs('requests', 0.5, 'pop')).toBeUndefined();
});

test('the history forgets what is old, and all from before a restart', () => {
  const [old, recent, latest] = [0, 200_000, 400_000].map((ms) => activity(ms, [ms, 0, 0]));
  expect(extend([old, recent], latest)).toEqual([recent, latest]);
  const restarted = activity(500_000, [1, 0, 0], 'later');
  expect(extend([recent, latest], restarted)).toEqual([restarted]);
});
