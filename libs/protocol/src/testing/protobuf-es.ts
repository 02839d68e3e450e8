import {
  create,
  createFileRegistry,
  type DescField,
  type DescMessage,
  fromBinary,
  ScalarType,
} from '@bufbuild/protobuf';
import { BinaryReader, BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { FileDescriptorProtoSchema, FileDescriptorSetSchema } from '@bufbuild/protobuf/wkt';
import { FILE_DESCRIPTORS } from '../generated/descriptors';
import type { Field, MessageSchema } from '../schema';

/* protobuf-es, as the judge of our codec. */

const file = FILE_DESCRIPTORS.map((text) =>
  fromBinary(FileDescriptorProtoSchema, Buffer.from(text, 'base64')),
);
const registry = createFileRegistry(create(FileDescriptorSetSchema, { file }));

export const descOf = ({ name }: MessageSchema) => registry.getMessage(`pinlist.v1.${name}`)!;

/** What protobuf-es reads, in the shape of our messages. */
export function theirReading(schema: MessageSchema, bytes: Uint8Array) {
  return inOurShape(schema, fromBinary(descOf(schema), bytes));
}

function inOurShape(schema: MessageSchema, message: any): object {
  const itemOf = (field: Field, value: any): unknown => {
    if (value === undefined) return undefined;
    if (field.kind === 'message') return inOurShape(field.type(), value);
    if (field.kind === 'enum') return field.type().words[value - 1];
    if (field.kind === 'bytes') return new Uint8Array(value);
    return field.kind === 'int64' ? Number(value) : value;
  };
  const desc = descOf(schema);
  if (schema.isUnion) {
    const chosen = message[desc.oneofs[0].localName];
    const field = schema.fields.find(({ name }) => name === chosen.case);
    return { case: chosen.case, value: field && itemOf(field, chosen.value) };
  }
  const entries = schema.fields.map((field, index) => {
    const value = message[desc.fields[index].localName];
    return [
      field.name,
      field.repeated ? value.map((item: unknown) => itemOf(field, item)) : itemOf(field, value),
    ];
  });
  return Object.fromEntries(entries);
}

function wireTypeOf({ message, scalar }: DescField) {
  if (scalar === ScalarType.FIXED64 || scalar === ScalarType.DOUBLE) return WireType.Bit64;
  const isDelimited = message ?? (scalar === ScalarType.STRING || scalar === ScalarType.BYTES);
  return isDelimited ? WireType.LengthDelimited : WireType.Varint;
}

/**
 * Takes the two framing differences that `decode` states out of a comparison: it drops known
 * fields of another wire type, and throws if a field runs past the end of its message.
 */
export function reframed(desc: DescMessage, bytes: Uint8Array): Uint8Array {
  const writer = new BinaryWriter();
  for (const reader = new BinaryReader(bytes); reader.pos < reader.len;) {
    const [number, wireType] = reader.tag();
    const data = reader.skip(wireType, number);
    const field = desc.fields.find((each) => each.number === number);
    const isDelimited = wireType === WireType.LengthDelimited;
    if (field?.message !== undefined && isDelimited) {
      writer.tag(number, wireType).bytes(reframed(field.message, new BinaryReader(data).bytes()));
    } else if (field?.fieldKind === 'list' && field.packed && isDelimited) {
      if (new BinaryReader(data).bytes().length % 8 !== 0) throw new Error('half a fixed64');
      writer.tag(number, wireType).raw(data);
    } else if (field === undefined || wireTypeOf(field) === wireType) {
      writer.tag(number, wireType).raw(data);
    }
  }
  return writer.finish();
}
