import { type Read, violationsIn, type Write } from './history';

const during = (startMs: number) => ({ client: 'c', startMs, endMs: startMs + 1 });
const write = (value: string, atMs: number, rest?: Partial<Write>): Write => ({
  ...during(atMs),
  value,
  outcome: 'acknowledged',
  ...rest,
});
const read = (atMs: number, ...values: string[]): Read => ({
  ...during(atMs),
  length: values.length,
  tail: values.toReversed(),
});

test.each<[string[], Write[], Read[], string]>([
  [[], [write('a', 0), write('b', 0)], [read(0), read(2, 'b', 'a')], 'ba'],
  [[], [write('a', 0, { outcome: 'unknown' }), write('b', 2)], [], 'ba'],
  [['lost'], [write('a', 0)], [], ''],
  [['doubled'], [write('a', 0)], [], 'aa'],
  [['invented'], [], [], 'a'],
  [['refused'], [write('a', 0, { outcome: 'refused' })], [], 'a'],
  [['reordered'], [write('a', 0), write('b', 2)], [], 'ba'],
  [['reordered'], [write('a', 0, { length: 2 })], [], 'a'],
  [['reordered'], [write('a', 0, { turn: 1 }), write('b', 0, { turn: 2 })], [], 'ba'],
  [['stale'], [write('a', 0)], [read(2)], 'a'],
  [['stale'], [write('a', 0, { outcome: 'unknown' })], [read(2, 'a'), read(4)], 'a'],
  [['dirty'], [write('a', 0, { outcome: 'unknown' })], [read(2, 'a')], ''],
])('the check finds %j in history %#', (kinds, writes, reads, final) => {
  expect(violationsIn({ writes, reads }, Array.from(final)).map(({ kind }) => kind)).toEqual(kinds);
});
