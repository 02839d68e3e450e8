import { batch, call, type Scenario } from './scenario.ts';
import { areEqual, numbered, randomBelow, valuesOf } from './values.ts';

const LENGTH: number = 5_000;

/**
 * Two lists pass each other runs of any size, from the front of one to the back of the other.
 * So, end to end, they always hold a rotation of the numbers that they began with.
 */
export const splice: Scenario = {
  timed: ['splice-both-ways'],

  *prepare({ prefix }) {
    yield* call('insert', { list: `${prefix}left`, values: numbered(LENGTH) });
    yield* call('insert', { list: `${prefix}right`, values: numbered(LENGTH, LENGTH) });
  },

  *iterate({ prefix, check }) {
    const [left, right] = [`${prefix}left`, `${prefix}right`];
    const count: number = 1 + randomBelow(LENGTH);
    const [{ splice: out }, { splice: back }, { range: leftFront }, { range: rightFront }] =
      yield* batch('splice-both-ways', [
        { splice: { list: right, from: left, stop: { index: count } } },
        { splice: { list: left, from: right, stop: { index: count } } },
        { range: { list: left, limit: 1 } },
        { range: { list: right, limit: 1 } },
      ]);
    check('a splice moves its whole run', out?.moved === count && back?.moved === count);
    check('lengths follow the runs', out?.length === LENGTH + count && back?.length === LENGTH);
    const distance: number =
      Number(leftFront?.elements[0].value) - Number(rightFront?.elements[0].value);
    check('the fronts stay half a turn apart', Math.abs(distance) === LENGTH);
  },

  *verify({ prefix, check }) {
    const { elements: left } = yield* call('range', { list: `${prefix}left`, limit: LENGTH + 1 });
    const { elements: right } = yield* call('range', { list: `${prefix}right`, limit: LENGTH + 1 });
    const ring: string[] = valuesOf(left.concat(right));
    const start: number = ring.indexOf('0');
    check(
      'every element is there once, in order',
      areEqual(ring.slice(start).concat(ring.slice(0, start)), numbered(2 * LENGTH)),
    );
  },
};
