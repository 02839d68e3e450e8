import { BinaryWriter } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { SCALAR_FROM_JSON } from '../json/scalars';
import { runs } from '../testing/arbitraries';
import { Reader } from './reader';
import { Writer } from './writer';

const MAX = 2n ** 63n - 1n;
const theirBytes = (value: bigint) => Buffer.from(new BinaryWriter().int64(value).finish());

function ourBytes(value: number) {
  const writer = new Writer();
  writer.int64(8, value);
  return writer.toBuffer().subarray(1);
}

test('an int64 is read as the nearest number, and written as protobuf-es writes it', () => {
  const anyInt64 = fc.tuple(fc.bigInt(-MAX - 1n, MAX), fc.bigInt(0n, 63n)).map(([n, s]) => n >> s);
  const property = fc.property(anyInt64, (value) => {
    const number = new Reader(theirBytes(value)).int64();
    expect(number).toBe(Number(value));
    expect(ourBytes(number)).toEqual(theirBytes(BigInt(number) > MAX ? MAX : BigInt(number)));
    expect(SCALAR_FROM_JSON.int64(String(value), 'ms')).toBe(number);
    expect(SCALAR_FROM_JSON.int64(number, 'ms')).toBe(number);
  });
  fc.assert(property, { ...runs(1000), examples: [[MAX], [-MAX - 1n], [2n ** 32n], [-1n]] });
});

test.each([1.5, NaN, Infinity, 1e19, -1e19])('%d is no int64', (value) => {
  expect(() => ourBytes(value)).toThrow('is not a whole number');
  expect(() => SCALAR_FROM_JSON.int64(value, 'ms')).toThrow('ms must be a 64-bit integer');
});
