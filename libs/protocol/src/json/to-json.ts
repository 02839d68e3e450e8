import type { MessageType } from '../message-type';
import type { Field, Init, MessageSchema } from '../schema';
import { encode } from '../wire/codec';
import { Reader } from '../wire/reader';
import { JsonOutput, type Literal, literal } from './json-output';

/*
 * JSON is made from the protobuf encoding. So both transports say the same, and elements that are
 * encoded already need not become objects. It relies on the encoder's writing fields in order.
 */

const enum Char {
  Comma = 0x2c,
  OpenArray = 0x5b,
  CloseArray = 0x5d,
  CloseObject = 0x7d,
}

/** A field, with its texts ready. */
interface Member {
  readonly field: Field;
  readonly kind: Field['kind'];
  readonly number: number;
  readonly repeated: boolean;
  /** Its key, as the object's first and as a later one. */
  readonly first: Literal;
  readonly later: Literal;
  /** What stands for it when the encoder has left it out. Undefined if it is absent then. */
  readonly zero: Literal | undefined;
  /** Of a message. */
  readonly members: readonly Member[];
}

const EMPTY_OBJECT: Literal = literal('{}');
const ZEROS: Partial<Record<Field['kind'], string>> = {
  bool: 'false',
  fixed64: '"0"',
  string: '""',
  bytes: '""',
};

const output: JsonOutput = new JsonOutput();
const membersBySchema: Map<MessageSchema, Member[]> = new Map();

/** Writes out every field that is not absent: zeros, `false` and empty arrays too. */
export function encodeJson<Message>(type: MessageType<Message>, message: Init<Message>): Buffer {
  const encoded: Buffer = encode(type, message);
  writeMessage(membersOf(type), new Reader(encoded, true), encoded.length);
  return output.finish();
}

export function toJson(schema: MessageSchema, message: object): Record<string, unknown> {
  const json: Buffer = encodeJson(schema as MessageType<object>, message);
  return JSON.parse(json.toString()) as Record<string, unknown>;
}

function membersOf(schema: MessageSchema): readonly Member[] {
  let members: Member[] | undefined = membersBySchema.get(schema);
  if (members === undefined) {
    members = schema.fields.map((field) => ({
      field,
      kind: field.kind,
      number: field.number,
      repeated: field.repeated,
      first: literal(`{"${field.name}":`),
      later: literal(`,"${field.name}":`),
      zero:
        field.optional || schema.isUnion
          ? undefined
          : literal(field.repeated ? '[]' : (ZEROS[field.kind] ?? '0')),
      members: field.kind === 'message' ? membersOf(field.type()) : [],
    }));
    membersBySchema.set(schema, members);
  }
  return members;
}

function writeMessage(members: readonly Member[], reader: Reader, end: number): void {
  let isEmpty: boolean = true;
  let tag: number = nextTag(reader, end);
  for (let index: number = 0; index < members.length; index++) {
    const member: Member = members[index];
    const isHere: boolean = tag >> 3 === member.number;
    if (!isHere && member.zero === undefined) continue;
    output.literal(isEmpty ? member.first : member.later);
    isEmpty = false;
    if (!isHere) {
      output.literal(member.zero as Literal);
    } else if (member.repeated) {
      tag = writeItems(member, tag, reader, end);
    } else {
      writeValue(member, reader);
      tag = nextTag(reader, end);
    }
  }
  if (isEmpty) output.literal(EMPTY_OBJECT);
  else output.char(Char.CloseObject);
}

/** 0 at the message's end. */
function nextTag(reader: Reader, end: number): number {
  return reader.hasMore(end) ? reader.tag() : 0;
}

/** Returns the tag that follows them. */
function writeItems(member: Member, itemTag: number, reader: Reader, end: number): number {
  const isPacked: boolean =
    member.kind !== 'message' && member.kind !== 'string' && member.kind !== 'bytes';
  let separator: Char = Char.OpenArray;
  let tag: number = itemTag;
  for (; tag === itemTag; tag = nextTag(reader, end)) {
    const packedEnd: number = isPacked ? reader.delimit() : 0;
    do {
      output.char(separator);
      separator = Char.Comma;
      writeValue(member, reader);
    } while (reader.position < packedEnd);
  }
  output.char(Char.CloseArray);
  return tag;
}

function writeValue({ kind, members, field }: Member, reader: Reader): void {
  if (kind === 'fixed64') {
    output.uint64(reader.fixed32(), reader.fixed32());
  } else if (kind === 'bytes' || kind === 'string') {
    const start: number = reader.advance(reader.uint32());
    output.bytes(reader.input, start, reader.position);
  } else if (kind === 'message') {
    writeMessage(members, reader, reader.delimit());
  } else if (kind === 'uint32') {
    output.uint32(reader.uint32());
  } else {
    output.value(
      field.kind === 'enum' ? reader.word(field.type(), field.name) : reader[kind as 'bool'](),
    );
  }
}
