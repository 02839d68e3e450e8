import type { MessageType } from '../message-type';
import type { Init } from '../schema';
import { Reader } from './reader';
import { Writer } from './writer';

const writer: Writer = new Writer();

export function encode<Message>(type: MessageType<Message>, message: Init<Message>): Buffer {
  writer.reset();
  type.write(writer, message);
  return writer.toBuffer();
}

/**
 * The message's bytes fields are views of `input`. It accepts and reads what protobuf-es does, with
 * these differences:
 *
 * - A request is refused if it has too many items, or an enum value that has no name. An answer
 *   has no item limits, and such a value is read as unspecified.
 * - An enum that is the chosen field of a oneof must not be unspecified.
 * - A known field with another wire type is skipped as unknown. protobuf-es reads it regardless.
 * - A field that runs past the end of its message is refused, as is an unknown field's varint of
 *   over ten bytes. protobuf-es lets both pass.
 * - An int64 is rounded to a number, and unknown fields are not kept.
 */
export function decode<Message>(type: MessageType<Message>, input: Buffer): Message {
  return type.read(new Reader(input, type.isAnswer), input.length);
}
