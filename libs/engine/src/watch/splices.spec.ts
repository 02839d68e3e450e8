import fc from 'fast-check';
import { SEED } from '../../../arena/src/testing/fixtures';
import { splicesBetween } from './splices';

/** A number's tens are its slot, and its last digit is its version. */
const surveyOf = (items: number[]) => ({
  slots: Int32Array.from(items, (item) => item / 10),
  states: Int32Array.from(items.flatMap((item) => [0, item % 10])),
  bytes: 0,
});

const between = (before: number[], after: number[]) =>
  splicesBetween(surveyOf(before), surveyOf(after));

test('the splices turn any view into any other', () => {
  const item = fc.tuple(fc.nat(12), fc.nat(1)).map(([slot, version]) => slot * 10 + version);
  const view = fc.uniqueArray(item, { selector: (each) => Math.floor(each / 10) });
  const property = fc.property(view, view, (before, after) => {
    const patched = [...before];
    for (const { index, removed, added } of between(before, after)) {
      patched.splice(index, removed, ...after.slice(index, index + added));
    }
    expect(patched).toEqual(after);
  });
  fc.assert(property, { seed: SEED, numRuns: 2000 });
});

test.each([
  [
    'a move to the back',
    [20, 30, 40, 10],
    [
      [0, 1, 0],
      [3, 0, 1],
    ],
  ],
  [
    'a move to the front',
    [40, 10, 20, 30],
    [
      [0, 0, 1],
      [4, 1, 0],
    ],
  ],
  ['an update', [10, 21, 30, 40], [[1, 1, 1]]],
  [
    'a window that slides',
    [20, 30, 40, 50],
    [
      [0, 1, 0],
      [3, 0, 1],
    ],
  ],
  ['no change', [10, 20, 30, 40], []],
])('%s sends only what it must', (_, after, splices) => {
  expect(between([10, 20, 30, 40], after).map(Object.values)).toEqual(splices);
});
