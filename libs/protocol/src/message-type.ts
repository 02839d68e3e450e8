import type { Init, MessageSchema } from './schema';
import type { Reader } from './wire/reader';
import type { Writer } from './wire/writer';

/** A message's schema, with the generated code that reads and writes it. */
export interface MessageType<Message> extends MessageSchema {
  /** An RPC returns it, perhaps from a later release. */
  readonly isAnswer: boolean;
  read(reader: Reader, end: number): Message;
  write(writer: Writer, message: Init<Message>): void;
}
