import { isDeepStrictEqual } from 'node:util';
import { fromBinary, toBinary } from '@bufbuild/protobuf';
import fc from 'fast-check';
import {
  ALL_OPERATIONS,
  BackupChunk,
  BatchRequest,
  BatchResponse,
  CreateListRequest,
  decode,
  encode,
  InsertRequest,
  InsertResponse,
  ListInfo,
  type MessageType,
  MoveRequest,
  PinlistError,
  PopRequest,
  toJson,
} from '..';
import { anyDamage, anyMessage, runs } from '../testing/arbitraries';
import { descOf, reframed, theirReading } from '../testing/protobuf-es';

const types = [...new Set(ALL_OPERATIONS.flatMap(({ request, response }) => [request, response]))];
const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');

function expectSame(ours: unknown, theirs: unknown) {
  // Jest's own comparison is many times slower.
  if (!isDeepStrictEqual(ours, theirs)) expect(ours).toEqual(theirs);
}

function attempt(work: () => object): { value?: object; error?: any } {
  try {
    return { value: work() };
  } catch (error) {
    return { error };
  }
}

test.each(types)('$name is written, read and merged as in protobuf-es', (type) => {
  const desc = descOf(type);
  const property = fc.property(anyMessage(type), anyMessage(type), (message, later) => {
    const bytes = encode(type, message);
    const again = toBinary(desc, fromBinary(desc, bytes, { readUnknownFields: false }));
    expect(bytes.equals(again)).toBe(true);
    expectSame(toJson(type, decode(type, bytes)), toJson(type, message));
    const both = Buffer.concat([bytes, encode(type, later)]);
    expectSame(decode(type, both), theirReading(type, both));
  });
  fc.assert(property, runs(25));
});

test.each<any>([BatchRequest, BatchResponse])(
  'fuzz: a damaged $name is read as protobuf-es reads it, or refused by both',
  (type: MessageType<object>) => {
    const counts = { read: 0, refused: 0 };
    const damages = fc.array(anyDamage, { minLength: 10, maxLength: 10 });
    const property = fc.property(anyMessage(type), damages, (message, each) => {
      for (const bytes of each.map((damage) => damage(encode(type, message)))) {
        const ours = attempt(() => decode(type, bytes));
        const theirs = attempt(() => theirReading(type, reframed(descOf(type), bytes)));
        if (ours.error) expect(ours.error).toBeInstanceOf(PinlistError);
        const isStated = /is no [A-Z]|unspecified|more than ten bytes/.test(ours.error?.message);
        if (!isStated) expectSame(ours.value, theirs.value);
        counts[ours.error ? 'refused' : 'read']++;
      }
    });
    fc.assert(property, runs(300));
    expect(Math.min(counts.read, counts.refused)).toBeGreaterThan(500);
  },
);

test('empty bytes are left out, like any other zero', () => {
  expect(encode(BackupChunk, { data: new Uint8Array(0) })).toHaveLength(0);
});

test.each([
  ['a varint', '78 01'],
  ['bytes', '7a 02 6162'],
  ['a fixed32', '7d 00000000'],
  ['a group that holds a known number and another group', '7b 1005 73 74 7c'],
  ['the highest number', 'f8ffffff0f 01'],
])('an unknown field is skipped, and an unpacked number is read: %s', (_, unknown) => {
  const bytes = hex(`${unknown} 09 0700000000000000`);
  expect(decode(InsertResponse, bytes)).toEqual({ handles: [7n], length: 0 });
  expect(theirReading(InsertResponse, bytes)).toEqual(decode(InsertResponse, bytes));
});

test.each([
  ['7b', 'cut short'],
  ['7c', 'not started'],
  ['7b 74', 'not started'],
  ['7b'.repeat(101) + '7c'.repeat(101), 'nested too deeply'],
  ['9080808010 01', 'over 32 bits'],
  ['00 00', 'number 0'],
])('malformed bytes (%#) are refused by both', (text, cause) => {
  expect(() => decode(InsertResponse, hex(text))).toThrow(cause);
  expect(() => theirReading(InsertResponse, hex(text))).toThrow();
});

test('a message field that occurs twice is merged, also inside a oneof', () => {
  const parts = [{ ifVersion: 3n }, { handle: 7n }].map((ref) =>
    encode(MoveRequest, { element: ref, to: { case: 'after', value: ref } }),
  );
  const { element, to } = decode(MoveRequest, Buffer.concat(parts));
  expect([element, to?.value]).toEqual(Array(2).fill({ handle: 7n, ifVersion: 3n }));
});

test('a bool is true if any of its 64 bits is set', () => {
  expect(decode(BatchRequest, hex('10 8080808010')).atomic).toBe(true);
});

test('a request with an unknown enum value or too many items is refused, and an answer is read', () => {
  expect(() => decode(CreateListRequest, hex('1009'))).toThrow('9 is no Layout');
  expect(() => decode(PopRequest, hex('10 ffffffffffffffffff01'))).toThrow('-1 is no End');
  expect(decode(ListInfo, hex('0a016c 1809'))).toMatchObject({ name: 'l', layout: undefined });

  const values = Array(10_001).fill(new Uint8Array(1));
  expect(() => decode(InsertRequest, encode(InsertRequest, { values }))).toThrow('10000');
  const handles = Array(10_001).fill(1n);
  expect(decode(InsertResponse, encode(InsertResponse, { handles })).handles).toEqual(handles);
});
