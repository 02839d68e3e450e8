import type { Init, MessageType } from '../schema';
import { Reader } from './reader';
import { Writer } from './writer';

const writer: Writer = new Writer();

export function encode<Message>(type: MessageType<Message>, message: Init<Message>): Buffer {
  writer.reset();
  type.write(writer, message);
  return writer.toBuffer();
}

/** The message's bytes fields are views of `input`. */
export function decode<Message>(type: MessageType<Message>, input: Buffer): Message {
  return type.read(new Reader(input), input.length);
}
