import { create, createFileRegistry, fromBinary, toBinary } from '@bufbuild/protobuf';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import fc from 'fast-check';
import {
  ALL_OPERATIONS,
  BackupChunk,
  BatchRequest,
  decode,
  encode,
  FILE_DESCRIPTORS,
  InsertResponse,
  PinlistError,
  toJson,
} from '..';
import { anyDamage, anyMessage, runs } from '../testing/arbitraries';

const file = FILE_DESCRIPTORS.map((text) =>
  fromBinary(FileDescriptorProtoSchema, Buffer.from(text, 'base64')),
);
const registry = createFileRegistry(create(FileDescriptorSetSchema, { file }));
const types = [...new Set(ALL_OPERATIONS.flatMap(({ request, response }) => [request, response]))];

test.each(types)('$name has the same bytes as in protobuf-es, and decodes to itself', (type) => {
  const theirs = registry.getMessage(`pinlist.v1.${type.name}`)!;
  const property = fc.property(anyMessage(type), (message) => {
    const bytes = encode(type, message);
    const again = toBinary(theirs, fromBinary(theirs, bytes, { readUnknownFields: false }));
    expect(bytes.equals(again)).toBe(true);
    expect(toJson(type, decode(type, bytes))).toEqual(toJson(type, message));
  });
  fc.assert(property, runs(40));
});

test('empty bytes are left out, like any other zero', () => {
  expect(encode(BackupChunk, { data: new Uint8Array(0) })).toHaveLength(0);
});

test('unknown fields are skipped, and unpacked numbers are read', () => {
  const bytes = Buffer.from('7801' + '7a026162' + '7d00000000' + '090700000000000000', 'hex');
  expect(decode(InsertResponse, bytes)).toEqual({ handles: [7n], length: 0 });
});

test('fuzz: damaged bytes decode, or are refused', () => {
  let refused = 0;
  const property = fc.property(anyMessage(BatchRequest), anyDamage, (message, damage) => {
    try {
      decode(BatchRequest, damage(encode(BatchRequest, message)));
    } catch (error) {
      expect(error).toBeInstanceOf(PinlistError);
      refused++;
    }
  });
  fc.assert(property, runs(2000));
  expect(refused).toBeGreaterThan(100);
});
