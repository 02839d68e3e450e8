import { BatchRequest, fromJson } from '@pinlist/protocol';
import { blame, isBulky } from './blame';

const opsOf = (...ops: object[]) => fromJson(BatchRequest, { ops }).ops;
const push = (list: string) => ({ insert: { list, values: ['x'] } });

test('one timed op outweighs many small ones, but only if it took longer than they did', () => {
  const ops = opsOf(push('first'), ...Array(99).fill(push('many')), { range: { list: 'big' } });
  expect(ops.filter(isBulky)).toEqual([ops[100]]);
  const blamed = (rangeMs: number) => blame(ops, 100, new Map([[ops[100], rangeMs]]));
  expect(blamed(60)).toEqual({ operation: 'range', list: 'big', table: undefined });
  expect(blamed(40)).toEqual({ operation: 'insert', list: 'many', table: undefined });
});

test('an entry is blamed by its table, and a name that is no text is left out', () => {
  expect(blame(opsOf({ getElement: { element: { table: 't', key: 'secret' } } }), 1)).toEqual({
    operation: 'getElement',
    table: 't',
  });
  expect(blame(opsOf(push('a\u001b[2J')), 1)).toEqual({ operation: 'insert' });
});
