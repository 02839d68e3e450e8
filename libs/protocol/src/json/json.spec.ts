import fc from 'fast-check';
import {
  BatchRequest,
  BatchResponse,
  encode,
  fromJson,
  InsertRequest,
  InsertResponse,
  Op,
  parseJson,
  PinlistError,
  PopRequest,
  queryToJson,
  RangeRequest,
  toJson,
} from '..';
import { anyDamage, anyMessage, runs } from '../testing/arbitraries';
import type { MessageType } from '../message-type';

const textOf = (type: any, message: object) => Buffer.from(JSON.stringify(toJson(type, message)));

function acceptsOrRefuses(work: () => unknown) {
  try {
    work();
  } catch (error) {
    expect(error).toBeInstanceOf(PinlistError);
    expect((error as Error).message.isWellFormed()).toBe(true);
  }
}

test.each<any>([BatchRequest, BatchResponse])(
  '$name survives JSON',
  (type: MessageType<object>) => {
    const property = fc.property(anyMessage(type), (message: any) => {
      expect(encode(type, fromJson(type, parseJson(textOf(type, message))))).toEqual(
        encode(type, message),
      );
    });
    fc.assert(property, runs(300));
  },
);

test('fuzz: a damaged body is read, or refused', () => {
  const property = fc.property(anyMessage(BatchRequest), anyDamage, (message, damage) =>
    acceptsOrRefuses(() =>
      fromJson(BatchRequest, parseJson(damage(textOf(BatchRequest, message)))),
    ),
  );
  fc.assert(property, runs(1000));
});

test('fuzz: any JSON in any field is read, or refused', () => {
  const anyOp = fc.constantFrom(...Op.fields.filter((field) => field.kind === 'message'));
  const property = fc.property(
    anyOp,
    fc.nat(),
    fc.jsonValue({ stringUnit: 'binary' }),
    (op, pick, json) => {
      const { fields } = op.type();
      const request = { ops: [{ [op.name]: { [fields[pick % fields.length].name]: json } }] };
      acceptsOrRefuses(() => encode(BatchRequest, fromJson(BatchRequest, request)));
    },
  );
  fc.assert(property, runs(2000));
});

test('fuzz: any query is read, or refused, and leaves prototypes alone', () => {
  const parts =
    'from after handle limit reverse __proto__ constructor . . = = & % %ff + 1 true'.split(' ');
  const property = fc.property(fc.array(fc.constantFrom(...parts)), (query) => {
    acceptsOrRefuses(() => fromJson(RangeRequest, queryToJson(RangeRequest, query.join(''))));
    expect(Object.keys(Object.prototype)).toEqual([]);
  });
  fc.assert(property, runs(2000));
});

test('a query gives a repeated field once for each item', () => {
  const json = queryToJson(BatchRequest, 'forgetKeys=a&atomic&forget_keys=b%2Cc');
  expect(json).toEqual({ forgetKeys: ['a', 'b,c'], atomic: true });
});

test.each([
  ['{"values":["a"],"values":["b"]}', 'values'],
  ['{"values":["a"],"v\\u0061lues" : ["a"]}', 'values'],
  ['{"ops":[{"pop":{"list":"a"}},{"pop":{"list":"\\"","at":{"x":1},"list":"}"}}]}', 'list'],
  ['{"a":{"b":1,"c":2},"b":1,"a":null}', 'a'],
  ['{"__proto__":1,"__proto__":2}', '__proto__'],
])('%s has a key twice', (text, key) => {
  expect(() => parseJson(Buffer.from(text))).toThrow(`"${key}" is given twice`);
});

test('fuzz: JSON is refused for a repeated key only if it has one', () => {
  const property = fc.property(fc.string(), fc.jsonValue({ maxDepth: 4 }), (key, value) => {
    const member = `${JSON.stringify(key)}:${JSON.stringify(value)}`;
    const apart = `[{${member}},{${member}}]`;
    expect(parseJson(Buffer.from(apart))).toEqual(JSON.parse(apart));
    expect(() => parseJson(Buffer.from(`{${member},${member}}`))).toThrow('is given twice');
  });
  fc.assert(property, runs(300));
});

test.each([
  ['END_UNSPECIFIED', undefined],
  [0, undefined],
  ['END_BACK', 'back'],
  ['Back', 'back'],
  [2, 'back'],
])('the enum value %j is read as on the wire', (end, word) => {
  expect(fromJson(PopRequest, { end }).end).toBe(word);
});

test('an unspecified end names no gap, as on the wire', () => {
  const json = { at: { end: 'END_UNSPECIFIED' } };
  expect(() => fromJson(InsertRequest, json)).toThrow('at.end must not be unspecified');
});

test('handles are written as their decimal digits, at every size', () => {
  const edges = Array.from({ length: 20 }, (_, power) => 10n ** BigInt(power)).flatMap((each) => [
    each - 1n,
    each,
  ]);
  const property = fc.property(fc.array(fc.bigInt(0n, 2n ** 64n - 1n)), (others) => {
    const handles = [...edges, 2n ** 64n - 1n, ...others];
    expect(toJson(InsertResponse, { handles })).toEqual({
      handles: handles.map(String),
      length: 0,
    });
  });
  fc.assert(property, runs(100));
});
