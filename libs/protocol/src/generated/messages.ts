// Generated from proto/ by `npm run generate`. Do not edit.
import type { MessageType } from '../message-type';
import type { EnumType, Init } from '../schema';
import { EncodedMessages } from '../wire/encoded-messages';
import type { Reader } from '../wire/reader';
import type { Writer } from '../wire/writer';

export type End = 'front' | 'back';
export const End: EnumType<End> = { name: 'End', words: ['front', 'back'], protoNames: ['END_UNSPECIFIED', 'END_FRONT', 'END_BACK'] };

export type Layout = 'packed' | 'aligned' | 'split';
export const Layout: EnumType<Layout> = { name: 'Layout', words: ['packed', 'aligned', 'split'], protoNames: ['LAYOUT_UNSPECIFIED', 'LAYOUT_PACKED', 'LAYOUT_ALIGNED', 'LAYOUT_SPLIT'] };

export type Linkage = 'doubly' | 'singly';
export const Linkage: EnumType<Linkage> = { name: 'Linkage', words: ['doubly', 'singly'], protoNames: ['LINKAGE_UNSPECIFIED', 'LINKAGE_DOUBLY', 'LINKAGE_SINGLY'] };

export type Overflow = 'refuse' | 'dropFront' | 'dropBack';
export const Overflow: EnumType<Overflow> = { name: 'Overflow', words: ['refuse', 'dropFront', 'dropBack'], protoNames: ['OVERFLOW_UNSPECIFIED', 'OVERFLOW_REFUSE', 'OVERFLOW_DROP_FRONT', 'OVERFLOW_DROP_BACK'] };

export interface Element {
  /** Its name for life. */
  handle: bigint;
  /** Absent with `omitValues`. */
  value: Uint8Array | undefined;
  /** Changes with the value, when a lease starts, and when a lease runs out or is requeued. */
  version: bigint;
  table: string | undefined;
  key: string | undefined;
  /** Only from a Pop with a lease: how often it has been claimed, with this time, if attempts are counted. */
  attempts: number | undefined;
  /** Only from a Pop with a lease: why it last came back. */
  lastError: string | undefined;
}

function readElement(reader: Reader, end: number, earlier?: Element): Element {
  const message: Element = earlier ?? { handle: 0n, value: undefined, version: 0n, table: undefined, key: undefined, attempts: undefined, lastError: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handle = reader.fixed64(); break;
      case 18: message.value = reader.bytes(); break;
      case 25: message.version = reader.fixed64(); break;
      case 34: message.table = reader.string(4, 'table'); break;
      case 42: message.key = reader.string(5, 'key'); break;
      case 48: message.attempts = reader.uint32(); break;
      case 58: message.lastError = reader.string(7, 'lastError'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeElement(writer: Writer, message: Init<Element>): void {
  if (message.handle) { writer.fixed64(9, message.handle); }
  if (message.value !== undefined) { writer.bytes(18, message.value); }
  if (message.version) { writer.fixed64(25, message.version); }
  if (message.table !== undefined) { writer.string(34, message.table); }
  if (message.key !== undefined) { writer.string(42, message.key); }
  if (message.attempts !== undefined) { writer.uint32(48, message.attempts); }
  if (message.lastError !== undefined) { writer.string(58, message.lastError); }
}

export const Element: MessageType<Element> = {
  name: 'Element',
  comment: "A value, pinned at one address while a list or a table holds it.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'handle', protoName: 'handle', number: 1, kind: 'fixed64', repeated: false, optional: false, comment: "Its name for life." },
    { name: 'value', protoName: 'value', number: 2, kind: 'bytes', repeated: false, optional: true, comment: "Absent with `omitValues`." },
    { name: 'version', protoName: 'version', number: 3, kind: 'fixed64', repeated: false, optional: false, comment: "Changes with the value, when a lease starts, and when a lease runs out or is requeued." },
    { name: 'table', protoName: 'table', number: 4, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'key', protoName: 'key', number: 5, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'attempts', protoName: 'attempts', number: 6, kind: 'uint32', repeated: false, optional: true, comment: "Only from a Pop with a lease: how often it has been claimed, with this time, if attempts are counted." },
    { name: 'lastError', protoName: 'last_error', number: 7, kind: 'string', repeated: false, optional: true, comment: "Only from a Pop with a lease: why it last came back." },
  ],
  read: readElement,
  write: writeElement,
};

export interface Ref {
  handle: bigint | undefined;
  table: string | undefined;
  key: string | undefined;
  /** Refuse unless the element has this version. */
  ifVersion: bigint | undefined;
}

function readRef(reader: Reader, end: number, earlier?: Ref): Ref {
  const message: Ref = earlier ?? { handle: undefined, table: undefined, key: undefined, ifVersion: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handle = reader.fixed64(); break;
      case 18: message.table = reader.string(2, 'table'); break;
      case 26: message.key = reader.string(3, 'key'); break;
      case 33: message.ifVersion = reader.fixed64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRef(writer: Writer, message: Init<Ref>): void {
  if (message.handle !== undefined) { writer.fixed64(9, message.handle); }
  if (message.table !== undefined) { writer.string(18, message.table); }
  if (message.key !== undefined) { writer.string(26, message.key); }
  if (message.ifVersion !== undefined) { writer.fixed64(33, message.ifVersion); }
}

export const Ref: MessageType<Ref> = {
  name: 'Ref',
  comment: "Names an element: by `handle`, or by `table` and `key`.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'handle', protoName: 'handle', number: 1, kind: 'fixed64', repeated: false, optional: true, comment: "" },
    { name: 'table', protoName: 'table', number: 2, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'key', protoName: 'key', number: 3, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'ifVersion', protoName: 'if_version', number: 4, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the element has this version." },
  ],
  read: readRef,
  write: writeRef,
};

export type Position =
  | { case: 'end'; value: End }
  | { case: 'before'; value: Ref }
  | { case: 'after'; value: Ref }
  | { case: 'index'; value: number }
  | { case: 'cursor'; value: bigint }
  | { case: undefined; value: undefined };

function readPosition(reader: Reader, end: number, earlier?: Position): Position {
  let message: Position = earlier ?? { case: undefined, value: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message = { case: 'end', value: reader.required(reader.word(End, 'end'), 'end') }; break;
      case 18: message = { case: 'before', value: readRef(reader, reader.delimit(), message.case === 'before' ? message.value : undefined) }; break;
      case 26: message = { case: 'after', value: readRef(reader, reader.delimit(), message.case === 'after' ? message.value : undefined) }; break;
      case 32: message = { case: 'index', value: reader.int32() }; break;
      case 41: message = { case: 'cursor', value: reader.fixed64() }; break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePosition(writer: Writer, message: Init<Position>): void {
  switch (message.case) {
    case 'end': { writer.word(8, End, message.value); break; }
    case 'before': { const start: number = writer.open(18); writeRef(writer, message.value); writer.close(start); break; }
    case 'after': { const start: number = writer.open(26); writeRef(writer, message.value); writer.close(start); break; }
    case 'index': { writer.int32(32, message.value); break; }
    case 'cursor': { writer.fixed64(41, message.value); break; }
  }
}

export const Position: MessageType<Position> = {
  name: 'Position',
  comment: "A gap in a list. Set exactly one field.",
  isUnion: true,
  isAnswer: false,
  fields: [
    { name: 'end', protoName: 'end', number: 1, kind: 'enum', type: () => End, repeated: false, optional: true, comment: "" },
    { name: 'before', protoName: 'before', number: 2, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'after', protoName: 'after', number: 3, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'index', protoName: 'index', number: 4, kind: 'int32', repeated: false, optional: false, comment: "The gap before element n, from 0 to the length. -1 is the gap before the last element." },
    { name: 'cursor', protoName: 'cursor', number: 5, kind: 'fixed64', repeated: false, optional: false, comment: "" },
  ],
  read: readPosition,
  write: writePosition,
};

export interface Failure {
  /** The name of a gRPC status code, such as `NOT_FOUND`. */
  code: string;
  /** Such as `LIST_NOT_FOUND`. */
  reason: string;
  /** The cause, for people. */
  detail: string;
}

function readFailure(reader: Reader, end: number, earlier?: Failure): Failure {
  const message: Failure = earlier ?? { code: '', reason: '', detail: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.code = reader.string(1, 'code'); break;
      case 18: message.reason = reader.string(2, 'reason'); break;
      case 26: message.detail = reader.string(3, 'detail'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeFailure(writer: Writer, message: Init<Failure>): void {
  if (message.code) { writer.string(10, message.code); }
  if (message.reason) { writer.string(18, message.reason); }
  if (message.detail) { writer.string(26, message.detail); }
}

export const Failure: MessageType<Failure> = {
  name: 'Failure',
  comment: "Why an op or a batch was refused.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'code', protoName: 'code', number: 1, kind: 'string', repeated: false, optional: false, comment: "The name of a gRPC status code, such as `NOT_FOUND`." },
    { name: 'reason', protoName: 'reason', number: 2, kind: 'string', repeated: false, optional: false, comment: "Such as `LIST_NOT_FOUND`." },
    { name: 'detail', protoName: 'detail', number: 3, kind: 'string', repeated: false, optional: false, comment: "The cause, for people." },
  ],
  read: readFailure,
  write: writeFailure,
};

export interface OpenCursorRequest {
  list: string;
  /** The front by default. */
  at: Position | undefined;
  /** The cursor closes when it has not been used for this long. 300 by default. */
  idleSeconds: number | undefined;
}

function readOpenCursorRequest(reader: Reader, end: number, earlier?: OpenCursorRequest): OpenCursorRequest {
  const message: OpenCursorRequest = earlier ?? { list: '', at: undefined, idleSeconds: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.at = readPosition(reader, reader.delimit(), message.at); break;
      case 24: message.idleSeconds = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeOpenCursorRequest(writer: Writer, message: Init<OpenCursorRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.at !== undefined) { const start: number = writer.open(18); writePosition(writer, message.at); writer.close(start); }
  if (message.idleSeconds !== undefined) { writer.uint32(24, message.idleSeconds); }
}

export const OpenCursorRequest: MessageType<OpenCursorRequest> = {
  name: 'OpenCursorRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'at', protoName: 'at', number: 2, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The front by default." },
    { name: 'idleSeconds', protoName: 'idle_seconds', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "The cursor closes when it has not been used for this long. 300 by default." },
  ],
  read: readOpenCursorRequest,
  write: writeOpenCursorRequest,
};

export interface OpenCursorResponse {
  cursor: bigint;
}

function readOpenCursorResponse(reader: Reader, end: number, earlier?: OpenCursorResponse): OpenCursorResponse {
  const message: OpenCursorResponse = earlier ?? { cursor: 0n };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.cursor = reader.fixed64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeOpenCursorResponse(writer: Writer, message: Init<OpenCursorResponse>): void {
  if (message.cursor) { writer.fixed64(9, message.cursor); }
}

export const OpenCursorResponse: MessageType<OpenCursorResponse> = {
  name: 'OpenCursorResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'cursor', protoName: 'cursor', number: 1, kind: 'fixed64', repeated: false, optional: false, comment: "" },
  ],
  read: readOpenCursorResponse,
  write: writeOpenCursorResponse,
};

export interface ReadCursorRequest {
  cursor: bigint;
  /** 1 by default, and 10,000 at most. */
  count: number | undefined;
  reverse: boolean;
  /** Leave the cursor where it is. */
  peek: boolean;
  /** Take what is read off the list. */
  remove: boolean;
  omitValues: boolean;
  /** Wait this long for an element to pass, an hour at most. The cursor is not idle meanwhile. A read in a batch never waits. */
  waitMs: number;
}

function readReadCursorRequest(reader: Reader, end: number, earlier?: ReadCursorRequest): ReadCursorRequest {
  const message: ReadCursorRequest = earlier ?? { cursor: 0n, count: undefined, reverse: false, peek: false, remove: false, omitValues: false, waitMs: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.cursor = reader.fixed64(); break;
      case 16: message.count = reader.uint32(); break;
      case 24: message.reverse = reader.bool(); break;
      case 32: message.peek = reader.bool(); break;
      case 40: message.remove = reader.bool(); break;
      case 48: message.omitValues = reader.bool(); break;
      case 56: message.waitMs = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeReadCursorRequest(writer: Writer, message: Init<ReadCursorRequest>): void {
  if (message.cursor) { writer.fixed64(9, message.cursor); }
  if (message.count !== undefined) { writer.uint32(16, message.count); }
  if (message.reverse) { writer.bool(24, message.reverse); }
  if (message.peek) { writer.bool(32, message.peek); }
  if (message.remove) { writer.bool(40, message.remove); }
  if (message.omitValues) { writer.bool(48, message.omitValues); }
  if (message.waitMs) { writer.uint32(56, message.waitMs); }
}

export const ReadCursorRequest: MessageType<ReadCursorRequest> = {
  name: 'ReadCursorRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'cursor', protoName: 'cursor', number: 1, kind: 'fixed64', repeated: false, optional: false, comment: "" },
    { name: 'count', protoName: 'count', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "1 by default, and 10,000 at most." },
    { name: 'reverse', protoName: 'reverse', number: 3, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'peek', protoName: 'peek', number: 4, kind: 'bool', repeated: false, optional: false, comment: "Leave the cursor where it is." },
    { name: 'remove', protoName: 'remove', number: 5, kind: 'bool', repeated: false, optional: false, comment: "Take what is read off the list." },
    { name: 'omitValues', protoName: 'omit_values', number: 6, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'waitMs', protoName: 'wait_ms', number: 7, kind: 'uint32', repeated: false, optional: false, comment: "Wait this long for an element to pass, an hour at most. The cursor is not idle meanwhile. A read in a batch never waits." },
  ],
  read: readReadCursorRequest,
  write: writeReadCursorRequest,
};

export interface ReadCursorResponse {
  elements: Element[];
  /** The cursor's gap afterwards. */
  index: number;
  /** More would not have fitted in the answer. */
  truncated: boolean;
}

function readReadCursorResponse(reader: Reader, end: number, earlier?: ReadCursorResponse): ReadCursorResponse {
  const message: ReadCursorResponse = earlier ?? { elements: [], index: 0, truncated: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 16: message.index = reader.uint32(); break;
      case 24: message.truncated = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeReadCursorResponse(writer: Writer, message: Init<ReadCursorResponse>): void {
  if (message.elements instanceof EncodedMessages) writer.encoded(10, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(10); writeElement(writer, item); writer.close(start); }
  if (message.index) { writer.uint32(16, message.index); }
  if (message.truncated) { writer.bool(24, message.truncated); }
}

export const ReadCursorResponse: MessageType<ReadCursorResponse> = {
  name: 'ReadCursorResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'elements', protoName: 'elements', number: 1, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "" },
    { name: 'index', protoName: 'index', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "The cursor's gap afterwards." },
    { name: 'truncated', protoName: 'truncated', number: 3, kind: 'bool', repeated: false, optional: false, comment: "More would not have fitted in the answer." },
  ],
  read: readReadCursorResponse,
  write: writeReadCursorResponse,
};

export interface SeekCursorRequest {
  cursor: bigint;
  to: Position | undefined;
}

function readSeekCursorRequest(reader: Reader, end: number, earlier?: SeekCursorRequest): SeekCursorRequest {
  const message: SeekCursorRequest = earlier ?? { cursor: 0n, to: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.cursor = reader.fixed64(); break;
      case 18: message.to = readPosition(reader, reader.delimit(), message.to); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSeekCursorRequest(writer: Writer, message: Init<SeekCursorRequest>): void {
  if (message.cursor) { writer.fixed64(9, message.cursor); }
  if (message.to !== undefined) { const start: number = writer.open(18); writePosition(writer, message.to); writer.close(start); }
}

export const SeekCursorRequest: MessageType<SeekCursorRequest> = {
  name: 'SeekCursorRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'cursor', protoName: 'cursor', number: 1, kind: 'fixed64', repeated: false, optional: false, comment: "" },
    { name: 'to', protoName: 'to', number: 2, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "" },
  ],
  read: readSeekCursorRequest,
  write: writeSeekCursorRequest,
};

export interface SeekCursorResponse {
  index: number;
}

function readSeekCursorResponse(reader: Reader, end: number, earlier?: SeekCursorResponse): SeekCursorResponse {
  const message: SeekCursorResponse = earlier ?? { index: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.index = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSeekCursorResponse(writer: Writer, message: Init<SeekCursorResponse>): void {
  if (message.index) { writer.uint32(8, message.index); }
}

export const SeekCursorResponse: MessageType<SeekCursorResponse> = {
  name: 'SeekCursorResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'index', protoName: 'index', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readSeekCursorResponse,
  write: writeSeekCursorResponse,
};

export interface CloseCursorRequest {
  cursor: bigint;
}

function readCloseCursorRequest(reader: Reader, end: number, earlier?: CloseCursorRequest): CloseCursorRequest {
  const message: CloseCursorRequest = earlier ?? { cursor: 0n };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.cursor = reader.fixed64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCloseCursorRequest(writer: Writer, message: Init<CloseCursorRequest>): void {
  if (message.cursor) { writer.fixed64(9, message.cursor); }
}

export const CloseCursorRequest: MessageType<CloseCursorRequest> = {
  name: 'CloseCursorRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'cursor', protoName: 'cursor', number: 1, kind: 'fixed64', repeated: false, optional: false, comment: "" },
  ],
  read: readCloseCursorRequest,
  write: writeCloseCursorRequest,
};

export type CloseCursorResponse = Record<string, never>;

function readCloseCursorResponse(reader: Reader, end: number, earlier?: CloseCursorResponse): CloseCursorResponse {
  const message: CloseCursorResponse = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCloseCursorResponse(_writer: Writer, _message: Init<CloseCursorResponse>): void {

}

export const CloseCursorResponse: MessageType<CloseCursorResponse> = {
  name: 'CloseCursorResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [

  ],
  read: readCloseCursorResponse,
  write: writeCloseCursorResponse,
};

export interface Place {
  list: string;
  link: string;
  index: number;
}

function readPlace(reader: Reader, end: number, earlier?: Place): Place {
  const message: Place = earlier ?? { list: '', link: '', index: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.link = reader.string(2, 'link'); break;
      case 24: message.index = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePlace(writer: Writer, message: Init<Place>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.link) { writer.string(18, message.link); }
  if (message.index) { writer.uint32(24, message.index); }
}

export const Place: MessageType<Place> = {
  name: 'Place',
  comment: "Where an element is on one list.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'link', protoName: 'link', number: 2, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'index', protoName: 'index', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readPlace,
  write: writePlace,
};

export interface GetElementRequest {
  element: Ref | undefined;
  omitValues: boolean;
}

function readGetElementRequest(reader: Reader, end: number, earlier?: GetElementRequest): GetElementRequest {
  const message: GetElementRequest = earlier ?? { element: undefined, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readRef(reader, reader.delimit(), message.element); break;
      case 16: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetElementRequest(writer: Writer, message: Init<GetElementRequest>): void {
  if (message.element !== undefined) { const start: number = writer.open(10); writeRef(writer, message.element); writer.close(start); }
  if (message.omitValues) { writer.bool(16, message.omitValues); }
}

export const GetElementRequest: MessageType<GetElementRequest> = {
  name: 'GetElementRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'omitValues', protoName: 'omit_values', number: 2, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readGetElementRequest,
  write: writeGetElementRequest,
};

export interface GetElementResponse {
  element: Element | undefined;
  lists: Place[];
  /** What is left until it expires, if it does. */
  expiresInMs: number | undefined;
  /** What is left of its lease or its delay, if it has one. */
  dueInMs: number | undefined;
  /** How often it has been claimed, if that is counted. */
  attempts: number | undefined;
  /** Why it last came back, or went to a dead list. */
  lastError: string | undefined;
}

function readGetElementResponse(reader: Reader, end: number, earlier?: GetElementResponse): GetElementResponse {
  const message: GetElementResponse = earlier ?? { element: undefined, lists: [], expiresInMs: undefined, dueInMs: undefined, attempts: undefined, lastError: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readElement(reader, reader.delimit(), message.element); break;
      case 18: message.lists = reader.append(message.lists, readPlace(reader, reader.delimit(), undefined), 'lists'); break;
      case 24: message.expiresInMs = reader.int64(); break;
      case 32: message.dueInMs = reader.int64(); break;
      case 40: message.attempts = reader.uint32(); break;
      case 50: message.lastError = reader.string(6, 'lastError'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetElementResponse(writer: Writer, message: Init<GetElementResponse>): void {
  if (message.element instanceof EncodedMessages) writer.encoded(10, message.element);
  else if (message.element !== undefined) { const start: number = writer.open(10); writeElement(writer, message.element); writer.close(start); }
  if (message.lists !== undefined) for (const item of message.lists) { const start: number = writer.open(18); writePlace(writer, item); writer.close(start); }
  if (message.expiresInMs !== undefined) { writer.int64(24, message.expiresInMs); }
  if (message.dueInMs !== undefined) { writer.int64(32, message.dueInMs); }
  if (message.attempts !== undefined) { writer.uint32(40, message.attempts); }
  if (message.lastError !== undefined) { writer.string(50, message.lastError); }
}

export const GetElementResponse: MessageType<GetElementResponse> = {
  name: 'GetElementResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Element, repeated: false, optional: true, comment: "" },
    { name: 'lists', protoName: 'lists', number: 2, kind: 'message', type: () => Place, repeated: true, optional: false, comment: "" },
    { name: 'expiresInMs', protoName: 'expires_in_ms', number: 3, kind: 'int64', repeated: false, optional: true, comment: "What is left until it expires, if it does." },
    { name: 'dueInMs', protoName: 'due_in_ms', number: 4, kind: 'int64', repeated: false, optional: true, comment: "What is left of its lease or its delay, if it has one." },
    { name: 'attempts', protoName: 'attempts', number: 5, kind: 'uint32', repeated: false, optional: true, comment: "How often it has been claimed, if that is counted." },
    { name: 'lastError', protoName: 'last_error', number: 6, kind: 'string', repeated: false, optional: true, comment: "Why it last came back, or went to a dead list." },
  ],
  read: readGetElementResponse,
  write: writeGetElementResponse,
};

export interface UpdateRequest {
  handle: bigint | undefined;
  /** Required; it may be empty. */
  value: Uint8Array | undefined;
  /** Refuse unless the element has this version. */
  ifVersion: bigint | undefined;
  omitValues: boolean;
}

function readUpdateRequest(reader: Reader, end: number, earlier?: UpdateRequest): UpdateRequest {
  const message: UpdateRequest = earlier ?? { handle: undefined, value: undefined, ifVersion: undefined, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handle = reader.fixed64(); break;
      case 18: message.value = reader.bytes(); break;
      case 25: message.ifVersion = reader.fixed64(); break;
      case 32: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeUpdateRequest(writer: Writer, message: Init<UpdateRequest>): void {
  if (message.handle !== undefined) { writer.fixed64(9, message.handle); }
  if (message.value !== undefined) { writer.bytes(18, message.value); }
  if (message.ifVersion !== undefined) { writer.fixed64(25, message.ifVersion); }
  if (message.omitValues) { writer.bool(32, message.omitValues); }
}

export const UpdateRequest: MessageType<UpdateRequest> = {
  name: 'UpdateRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'handle', protoName: 'handle', number: 1, kind: 'fixed64', repeated: false, optional: true, comment: "" },
    { name: 'value', protoName: 'value', number: 2, kind: 'bytes', repeated: false, optional: true, comment: "Required; it may be empty." },
    { name: 'ifVersion', protoName: 'if_version', number: 3, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the element has this version." },
    { name: 'omitValues', protoName: 'omit_values', number: 4, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readUpdateRequest,
  write: writeUpdateRequest,
};

export interface ElementResponse {
  element: Element | undefined;
}

function readElementResponse(reader: Reader, end: number, earlier?: ElementResponse): ElementResponse {
  const message: ElementResponse = earlier ?? { element: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readElement(reader, reader.delimit(), message.element); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeElementResponse(writer: Writer, message: Init<ElementResponse>): void {
  if (message.element instanceof EncodedMessages) writer.encoded(10, message.element);
  else if (message.element !== undefined) { const start: number = writer.open(10); writeElement(writer, message.element); writer.close(start); }
}

export const ElementResponse: MessageType<ElementResponse> = {
  name: 'ElementResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Element, repeated: false, optional: true, comment: "" },
  ],
  read: readElementResponse,
  write: writeElementResponse,
};

export interface DeleteElementRequest {
  element: Ref | undefined;
  /** Refuse unless the element has this version. */
  ifVersion: bigint | undefined;
  omitValues: boolean;
}

function readDeleteElementRequest(reader: Reader, end: number, earlier?: DeleteElementRequest): DeleteElementRequest {
  const message: DeleteElementRequest = earlier ?? { element: undefined, ifVersion: undefined, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readRef(reader, reader.delimit(), message.element); break;
      case 17: message.ifVersion = reader.fixed64(); break;
      case 24: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteElementRequest(writer: Writer, message: Init<DeleteElementRequest>): void {
  if (message.element !== undefined) { const start: number = writer.open(10); writeRef(writer, message.element); writer.close(start); }
  if (message.ifVersion !== undefined) { writer.fixed64(17, message.ifVersion); }
  if (message.omitValues) { writer.bool(24, message.omitValues); }
}

export const DeleteElementRequest: MessageType<DeleteElementRequest> = {
  name: 'DeleteElementRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'ifVersion', protoName: 'if_version', number: 2, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the element has this version." },
    { name: 'omitValues', protoName: 'omit_values', number: 3, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readDeleteElementRequest,
  write: writeDeleteElementRequest,
};

export interface RenewRequest {
  handle: bigint | undefined;
  /** Refuse unless the element has this version: the one that its Pop or last Update answered with. */
  ifVersion: bigint | undefined;
  /** Required. The new deadline, from now. With 0 the element returns at once. */
  leaseMs: number | undefined;
  omitValues: boolean;
}

function readRenewRequest(reader: Reader, end: number, earlier?: RenewRequest): RenewRequest {
  const message: RenewRequest = earlier ?? { handle: undefined, ifVersion: undefined, leaseMs: undefined, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handle = reader.fixed64(); break;
      case 17: message.ifVersion = reader.fixed64(); break;
      case 24: message.leaseMs = reader.uint32(); break;
      case 32: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRenewRequest(writer: Writer, message: Init<RenewRequest>): void {
  if (message.handle !== undefined) { writer.fixed64(9, message.handle); }
  if (message.ifVersion !== undefined) { writer.fixed64(17, message.ifVersion); }
  if (message.leaseMs !== undefined) { writer.uint32(24, message.leaseMs); }
  if (message.omitValues) { writer.bool(32, message.omitValues); }
}

export const RenewRequest: MessageType<RenewRequest> = {
  name: 'RenewRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'handle', protoName: 'handle', number: 1, kind: 'fixed64', repeated: false, optional: true, comment: "" },
    { name: 'ifVersion', protoName: 'if_version', number: 2, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the element has this version: the one that its Pop or last Update answered with." },
    { name: 'leaseMs', protoName: 'lease_ms', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "Required. The new deadline, from now. With 0 the element returns at once." },
    { name: 'omitValues', protoName: 'omit_values', number: 4, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readRenewRequest,
  write: writeRenewRequest,
};

export interface RequeueRequest {
  handle: bigint | undefined;
  /** Refuse unless the element has this version: the one that its Pop or last Update answered with. */
  ifVersion: bigint | undefined;
  /** Keep it on `<list>:delayed` for this long, and then put it at the back. Without a delay it goes to the front. */
  delayMs: number | undefined;
  /** Becomes its `lastError`. 1 KiB at most. */
  error: string | undefined;
  /** Take the attempt back. */
  unstarted: boolean;
  /** Send it to the dead list at once. */
  dead: boolean;
}

function readRequeueRequest(reader: Reader, end: number, earlier?: RequeueRequest): RequeueRequest {
  const message: RequeueRequest = earlier ?? { handle: undefined, ifVersion: undefined, delayMs: undefined, error: undefined, unstarted: false, dead: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handle = reader.fixed64(); break;
      case 17: message.ifVersion = reader.fixed64(); break;
      case 24: message.delayMs = reader.int64(); break;
      case 34: message.error = reader.string(4, 'error'); break;
      case 40: message.unstarted = reader.bool(); break;
      case 48: message.dead = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRequeueRequest(writer: Writer, message: Init<RequeueRequest>): void {
  if (message.handle !== undefined) { writer.fixed64(9, message.handle); }
  if (message.ifVersion !== undefined) { writer.fixed64(17, message.ifVersion); }
  if (message.delayMs !== undefined) { writer.int64(24, message.delayMs); }
  if (message.error !== undefined) { writer.string(34, message.error); }
  if (message.unstarted) { writer.bool(40, message.unstarted); }
  if (message.dead) { writer.bool(48, message.dead); }
}

export const RequeueRequest: MessageType<RequeueRequest> = {
  name: 'RequeueRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'handle', protoName: 'handle', number: 1, kind: 'fixed64', repeated: false, optional: true, comment: "" },
    { name: 'ifVersion', protoName: 'if_version', number: 2, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the element has this version: the one that its Pop or last Update answered with." },
    { name: 'delayMs', protoName: 'delay_ms', number: 3, kind: 'int64', repeated: false, optional: true, comment: "Keep it on `<list>:delayed` for this long, and then put it at the back. Without a delay it goes to the front." },
    { name: 'error', protoName: 'error', number: 4, kind: 'string', repeated: false, optional: true, comment: "Becomes its `lastError`. 1 KiB at most." },
    { name: 'unstarted', protoName: 'unstarted', number: 5, kind: 'bool', repeated: false, optional: false, comment: "Take the attempt back." },
    { name: 'dead', protoName: 'dead', number: 6, kind: 'bool', repeated: false, optional: false, comment: "Send it to the dead list at once." },
  ],
  read: readRequeueRequest,
  write: writeRequeueRequest,
};

export interface RequeueResponse {
  /** Where the element is now. */
  list: string;
}

function readRequeueResponse(reader: Reader, end: number, earlier?: RequeueResponse): RequeueResponse {
  const message: RequeueResponse = earlier ?? { list: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRequeueResponse(writer: Writer, message: Init<RequeueResponse>): void {
  if (message.list) { writer.string(10, message.list); }
}

export const RequeueResponse: MessageType<RequeueResponse> = {
  name: 'RequeueResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "Where the element is now." },
  ],
  read: readRequeueResponse,
  write: writeRequeueResponse,
};

export interface ExpireRequest {
  element: Ref | undefined;
  /** The element goes as by DeleteElement after this long. */
  ttlMs: number | undefined;
  /** Remove its deadline. */
  never: boolean;
}

function readExpireRequest(reader: Reader, end: number, earlier?: ExpireRequest): ExpireRequest {
  const message: ExpireRequest = earlier ?? { element: undefined, ttlMs: undefined, never: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readRef(reader, reader.delimit(), message.element); break;
      case 16: message.ttlMs = reader.int64(); break;
      case 24: message.never = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeExpireRequest(writer: Writer, message: Init<ExpireRequest>): void {
  if (message.element !== undefined) { const start: number = writer.open(10); writeRef(writer, message.element); writer.close(start); }
  if (message.ttlMs !== undefined) { writer.int64(16, message.ttlMs); }
  if (message.never) { writer.bool(24, message.never); }
}

export const ExpireRequest: MessageType<ExpireRequest> = {
  name: 'ExpireRequest',
  comment: "Set `ttlMs` or `never`.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'ttlMs', protoName: 'ttl_ms', number: 2, kind: 'int64', repeated: false, optional: true, comment: "The element goes as by DeleteElement after this long." },
    { name: 'never', protoName: 'never', number: 3, kind: 'bool', repeated: false, optional: false, comment: "Remove its deadline." },
  ],
  read: readExpireRequest,
  write: writeExpireRequest,
};

export type ExpireResponse = Record<string, never>;

function readExpireResponse(reader: Reader, end: number, earlier?: ExpireResponse): ExpireResponse {
  const message: ExpireResponse = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeExpireResponse(_writer: Writer, _message: Init<ExpireResponse>): void {

}

export const ExpireResponse: MessageType<ExpireResponse> = {
  name: 'ExpireResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [

  ],
  read: readExpireResponse,
  write: writeExpireResponse,
};

export interface ClassInfo {
  name: string;
  links: string[];
  linkage: Linkage | undefined;
}

function readClassInfo(reader: Reader, end: number, earlier?: ClassInfo): ClassInfo {
  const message: ClassInfo = earlier ?? { name: '', links: [], linkage: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      case 18: message.links = reader.append(message.links, reader.string(2, 'links'), 'links'); break;
      case 24: message.linkage = reader.word(Linkage, 'linkage'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeClassInfo(writer: Writer, message: Init<ClassInfo>): void {
  if (message.name) { writer.string(10, message.name); }
  if (message.links !== undefined) for (const item of message.links) { writer.string(18, item); }
  if (message.linkage !== undefined) { writer.word(24, Linkage, message.linkage); }
}

export const ClassInfo: MessageType<ClassInfo> = {
  name: 'ClassInfo',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'links', protoName: 'links', number: 2, kind: 'string', repeated: true, optional: false, comment: "" },
    { name: 'linkage', protoName: 'linkage', number: 3, kind: 'enum', type: () => Linkage, repeated: false, optional: true, comment: "" },
  ],
  read: readClassInfo,
  write: writeClassInfo,
};

export interface CreateClassRequest {
  class: string;
  /** One to four names. An element can be on one list for each. */
  links: string[];
  /** `doubly` by default. `singly` stores 4 bytes less for each link, but a step backwards then walks up to 31 links or takes O(log n). Removing or moving any element but the first takes such a step, as do a `before` position and each element of a reverse read. */
  linkage: Linkage | undefined;
}

function readCreateClassRequest(reader: Reader, end: number, earlier?: CreateClassRequest): CreateClassRequest {
  const message: CreateClassRequest = earlier ?? { class: '', links: [], linkage: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.class = reader.string(1, 'class'); break;
      case 18: message.links = reader.append(message.links, reader.string(2, 'links'), 'links'); break;
      case 24: message.linkage = reader.word(Linkage, 'linkage'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCreateClassRequest(writer: Writer, message: Init<CreateClassRequest>): void {
  if (message.class) { writer.string(10, message.class); }
  if (message.links !== undefined) for (const item of message.links) { writer.string(18, item); }
  if (message.linkage !== undefined) { writer.word(24, Linkage, message.linkage); }
}

export const CreateClassRequest: MessageType<CreateClassRequest> = {
  name: 'CreateClassRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'class', protoName: 'class', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'links', protoName: 'links', number: 2, kind: 'string', repeated: true, optional: false, comment: "One to four names. An element can be on one list for each." },
    { name: 'linkage', protoName: 'linkage', number: 3, kind: 'enum', type: () => Linkage, repeated: false, optional: true, comment: "`doubly` by default. `singly` stores 4 bytes less for each link, but a step backwards then walks up to 31 links or takes O(log n). Removing or moving any element but the first takes such a step, as do a `before` position and each element of a reverse read." },
  ],
  read: readCreateClassRequest,
  write: writeCreateClassRequest,
};

export interface GetClassRequest {
  class: string;
}

function readGetClassRequest(reader: Reader, end: number, earlier?: GetClassRequest): GetClassRequest {
  const message: GetClassRequest = earlier ?? { class: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.class = reader.string(1, 'class'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetClassRequest(writer: Writer, message: Init<GetClassRequest>): void {
  if (message.class) { writer.string(10, message.class); }
}

export const GetClassRequest: MessageType<GetClassRequest> = {
  name: 'GetClassRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'class', protoName: 'class', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readGetClassRequest,
  write: writeGetClassRequest,
};

export interface ListClassesResponse {
  classes: ClassInfo[];
  /** Empty on the last page. */
  nextPageToken: string;
}

function readListClassesResponse(reader: Reader, end: number, earlier?: ListClassesResponse): ListClassesResponse {
  const message: ListClassesResponse = earlier ?? { classes: [], nextPageToken: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.classes = reader.append(message.classes, readClassInfo(reader, reader.delimit(), undefined), 'classes'); break;
      case 18: message.nextPageToken = reader.string(2, 'nextPageToken'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListClassesResponse(writer: Writer, message: Init<ListClassesResponse>): void {
  if (message.classes !== undefined) for (const item of message.classes) { const start: number = writer.open(10); writeClassInfo(writer, item); writer.close(start); }
  if (message.nextPageToken) { writer.string(18, message.nextPageToken); }
}

export const ListClassesResponse: MessageType<ListClassesResponse> = {
  name: 'ListClassesResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'classes', protoName: 'classes', number: 1, kind: 'message', type: () => ClassInfo, repeated: true, optional: false, comment: "" },
    { name: 'nextPageToken', protoName: 'next_page_token', number: 2, kind: 'string', repeated: false, optional: false, comment: "Empty on the last page." },
  ],
  read: readListClassesResponse,
  write: writeListClassesResponse,
};

export interface ListInfo {
  name: string;
  length: number;
  layout: Layout | undefined;
  class: string;
  link: string;
  circular: boolean;
  maxLength: number | undefined;
  overflow: Overflow | undefined;
  deleteDropped: boolean | undefined;
  dropForMemory: boolean | undefined;
  maxAttempts: number | undefined;
  deadList: string | undefined;
  paused: boolean | undefined;
}

function readListInfo(reader: Reader, end: number, earlier?: ListInfo): ListInfo {
  const message: ListInfo = earlier ?? { name: '', length: 0, layout: undefined, class: '', link: '', circular: false, maxLength: undefined, overflow: undefined, deleteDropped: undefined, dropForMemory: undefined, maxAttempts: undefined, deadList: undefined, paused: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      case 16: message.length = reader.uint32(); break;
      case 24: message.layout = reader.word(Layout, 'layout'); break;
      case 34: message.class = reader.string(4, 'class'); break;
      case 42: message.link = reader.string(5, 'link'); break;
      case 48: message.circular = reader.bool(); break;
      case 56: message.maxLength = reader.uint32(); break;
      case 64: message.overflow = reader.word(Overflow, 'overflow'); break;
      case 72: message.deleteDropped = reader.bool(); break;
      case 80: message.dropForMemory = reader.bool(); break;
      case 88: message.maxAttempts = reader.uint32(); break;
      case 98: message.deadList = reader.string(12, 'deadList'); break;
      case 104: message.paused = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListInfo(writer: Writer, message: Init<ListInfo>): void {
  if (message.name) { writer.string(10, message.name); }
  if (message.length) { writer.uint32(16, message.length); }
  if (message.layout !== undefined) { writer.word(24, Layout, message.layout); }
  if (message.class) { writer.string(34, message.class); }
  if (message.link) { writer.string(42, message.link); }
  if (message.circular) { writer.bool(48, message.circular); }
  if (message.maxLength !== undefined) { writer.uint32(56, message.maxLength); }
  if (message.overflow !== undefined) { writer.word(64, Overflow, message.overflow); }
  if (message.deleteDropped !== undefined) { writer.bool(72, message.deleteDropped); }
  if (message.dropForMemory !== undefined) { writer.bool(80, message.dropForMemory); }
  if (message.maxAttempts !== undefined) { writer.uint32(88, message.maxAttempts); }
  if (message.deadList !== undefined) { writer.string(98, message.deadList); }
  if (message.paused !== undefined) { writer.bool(104, message.paused); }
}

export const ListInfo: MessageType<ListInfo> = {
  name: 'ListInfo',
  comment: "A list's length, options and rules. A rule that it does not have is absent; UpdateList explains them.",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'layout', protoName: 'layout', number: 3, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "" },
    { name: 'class', protoName: 'class', number: 4, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'link', protoName: 'link', number: 5, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'circular', protoName: 'circular', number: 6, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'maxLength', protoName: 'max_length', number: 7, kind: 'uint32', repeated: false, optional: true, comment: "" },
    { name: 'overflow', protoName: 'overflow', number: 8, kind: 'enum', type: () => Overflow, repeated: false, optional: true, comment: "" },
    { name: 'deleteDropped', protoName: 'delete_dropped', number: 9, kind: 'bool', repeated: false, optional: true, comment: "" },
    { name: 'dropForMemory', protoName: 'drop_for_memory', number: 10, kind: 'bool', repeated: false, optional: true, comment: "" },
    { name: 'maxAttempts', protoName: 'max_attempts', number: 11, kind: 'uint32', repeated: false, optional: true, comment: "" },
    { name: 'deadList', protoName: 'dead_list', number: 12, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'paused', protoName: 'paused', number: 13, kind: 'bool', repeated: false, optional: true, comment: "" },
  ],
  read: readListInfo,
  write: writeListInfo,
};

export interface UpdateListRequest {
  list: string;
  /** The list's cap. 0 for none. */
  maxLength: number | undefined;
  /** `refuse` at first. */
  overflow: Overflow | undefined;
  /** What is dropped goes as by DeleteElement: from its table and its other lists too. */
  deleteDropped: boolean | undefined;
  /** With a drop rule: an Insert or Put that finds the namespace full drops up to 1,000 elements to make room. */
  dropForMemory: boolean | undefined;
  /** A job that has had this many leases goes to `deadList` when the last one ends. 0 for none. */
  maxAttempts: number | undefined;
  /** `<list>:dead` at first, and again when it is set to "". */
  deadList: string | undefined;
  /** Pop skips the list, and its waiters keep their turn. */
  paused: boolean | undefined;
}

function readUpdateListRequest(reader: Reader, end: number, earlier?: UpdateListRequest): UpdateListRequest {
  const message: UpdateListRequest = earlier ?? { list: '', maxLength: undefined, overflow: undefined, deleteDropped: undefined, dropForMemory: undefined, maxAttempts: undefined, deadList: undefined, paused: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.maxLength = reader.uint32(); break;
      case 24: message.overflow = reader.word(Overflow, 'overflow'); break;
      case 32: message.deleteDropped = reader.bool(); break;
      case 40: message.dropForMemory = reader.bool(); break;
      case 48: message.maxAttempts = reader.uint32(); break;
      case 58: message.deadList = reader.string(7, 'deadList'); break;
      case 64: message.paused = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeUpdateListRequest(writer: Writer, message: Init<UpdateListRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.maxLength !== undefined) { writer.uint32(16, message.maxLength); }
  if (message.overflow !== undefined) { writer.word(24, Overflow, message.overflow); }
  if (message.deleteDropped !== undefined) { writer.bool(32, message.deleteDropped); }
  if (message.dropForMemory !== undefined) { writer.bool(40, message.dropForMemory); }
  if (message.maxAttempts !== undefined) { writer.uint32(48, message.maxAttempts); }
  if (message.deadList !== undefined) { writer.string(58, message.deadList); }
  if (message.paused !== undefined) { writer.bool(64, message.paused); }
}

export const UpdateListRequest: MessageType<UpdateListRequest> = {
  name: 'UpdateListRequest',
  comment: "A rule that is not given stays as it is.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'maxLength', protoName: 'max_length', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "The list's cap. 0 for none." },
    { name: 'overflow', protoName: 'overflow', number: 3, kind: 'enum', type: () => Overflow, repeated: false, optional: true, comment: "`refuse` at first." },
    { name: 'deleteDropped', protoName: 'delete_dropped', number: 4, kind: 'bool', repeated: false, optional: true, comment: "What is dropped goes as by DeleteElement: from its table and its other lists too." },
    { name: 'dropForMemory', protoName: 'drop_for_memory', number: 5, kind: 'bool', repeated: false, optional: true, comment: "With a drop rule: an Insert or Put that finds the namespace full drops up to 1,000 elements to make room." },
    { name: 'maxAttempts', protoName: 'max_attempts', number: 6, kind: 'uint32', repeated: false, optional: true, comment: "A job that has had this many leases goes to `deadList` when the last one ends. 0 for none." },
    { name: 'deadList', protoName: 'dead_list', number: 7, kind: 'string', repeated: false, optional: true, comment: "`<list>:dead` at first, and again when it is set to \"\"." },
    { name: 'paused', protoName: 'paused', number: 8, kind: 'bool', repeated: false, optional: true, comment: "Pop skips the list, and its waiters keep their turn." },
  ],
  read: readUpdateListRequest,
  write: writeUpdateListRequest,
};

export interface CreateListRequest {
  list: string;
  /** `packed` by default. */
  layout: Layout | undefined;
  /** `default` by default. */
  class: string | undefined;
  /** Required if the class has several. */
  link: string | undefined;
  /** Cursors wrap at the ends. */
  circular: boolean;
}

function readCreateListRequest(reader: Reader, end: number, earlier?: CreateListRequest): CreateListRequest {
  const message: CreateListRequest = earlier ?? { list: '', layout: undefined, class: undefined, link: undefined, circular: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.layout = reader.word(Layout, 'layout'); break;
      case 26: message.class = reader.string(3, 'class'); break;
      case 34: message.link = reader.string(4, 'link'); break;
      case 40: message.circular = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCreateListRequest(writer: Writer, message: Init<CreateListRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.layout !== undefined) { writer.word(16, Layout, message.layout); }
  if (message.class !== undefined) { writer.string(26, message.class); }
  if (message.link !== undefined) { writer.string(34, message.link); }
  if (message.circular) { writer.bool(40, message.circular); }
}

export const CreateListRequest: MessageType<CreateListRequest> = {
  name: 'CreateListRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'layout', protoName: 'layout', number: 2, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "`packed` by default." },
    { name: 'class', protoName: 'class', number: 3, kind: 'string', repeated: false, optional: true, comment: "`default` by default." },
    { name: 'link', protoName: 'link', number: 4, kind: 'string', repeated: false, optional: true, comment: "Required if the class has several." },
    { name: 'circular', protoName: 'circular', number: 5, kind: 'bool', repeated: false, optional: false, comment: "Cursors wrap at the ends." },
  ],
  read: readCreateListRequest,
  write: writeCreateListRequest,
};

export interface GetListRequest {
  list: string;
}

function readGetListRequest(reader: Reader, end: number, earlier?: GetListRequest): GetListRequest {
  const message: GetListRequest = earlier ?? { list: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetListRequest(writer: Writer, message: Init<GetListRequest>): void {
  if (message.list) { writer.string(10, message.list); }
}

export const GetListRequest: MessageType<GetListRequest> = {
  name: 'GetListRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readGetListRequest,
  write: writeGetListRequest,
};

export interface ListNamesRequest {
  prefix: string;
  /** 100 by default, and 10,000 at most. */
  limit: number | undefined;
  /** The `nextPageToken` of the page before. */
  pageToken: string;
}

function readListNamesRequest(reader: Reader, end: number, earlier?: ListNamesRequest): ListNamesRequest {
  const message: ListNamesRequest = earlier ?? { prefix: '', limit: undefined, pageToken: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.prefix = reader.string(1, 'prefix'); break;
      case 16: message.limit = reader.uint32(); break;
      case 26: message.pageToken = reader.string(3, 'pageToken'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListNamesRequest(writer: Writer, message: Init<ListNamesRequest>): void {
  if (message.prefix) { writer.string(10, message.prefix); }
  if (message.limit !== undefined) { writer.uint32(16, message.limit); }
  if (message.pageToken) { writer.string(26, message.pageToken); }
}

export const ListNamesRequest: MessageType<ListNamesRequest> = {
  name: 'ListNamesRequest',
  comment: "A page of names, in the byte order of their UTF-8.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'prefix', protoName: 'prefix', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'limit', protoName: 'limit', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "100 by default, and 10,000 at most." },
    { name: 'pageToken', protoName: 'page_token', number: 3, kind: 'string', repeated: false, optional: false, comment: "The `nextPageToken` of the page before." },
  ],
  read: readListNamesRequest,
  write: writeListNamesRequest,
};

export interface ListListsResponse {
  lists: ListInfo[];
  /** Empty on the last page. */
  nextPageToken: string;
}

function readListListsResponse(reader: Reader, end: number, earlier?: ListListsResponse): ListListsResponse {
  const message: ListListsResponse = earlier ?? { lists: [], nextPageToken: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.lists = reader.append(message.lists, readListInfo(reader, reader.delimit(), undefined), 'lists'); break;
      case 18: message.nextPageToken = reader.string(2, 'nextPageToken'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListListsResponse(writer: Writer, message: Init<ListListsResponse>): void {
  if (message.lists !== undefined) for (const item of message.lists) { const start: number = writer.open(10); writeListInfo(writer, item); writer.close(start); }
  if (message.nextPageToken) { writer.string(18, message.nextPageToken); }
}

export const ListListsResponse: MessageType<ListListsResponse> = {
  name: 'ListListsResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'lists', protoName: 'lists', number: 1, kind: 'message', type: () => ListInfo, repeated: true, optional: false, comment: "" },
    { name: 'nextPageToken', protoName: 'next_page_token', number: 2, kind: 'string', repeated: false, optional: false, comment: "Empty on the last page." },
  ],
  read: readListListsResponse,
  write: writeListListsResponse,
};

export interface DeleteListRequest {
  list: string;
}

function readDeleteListRequest(reader: Reader, end: number, earlier?: DeleteListRequest): DeleteListRequest {
  const message: DeleteListRequest = earlier ?? { list: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteListRequest(writer: Writer, message: Init<DeleteListRequest>): void {
  if (message.list) { writer.string(10, message.list); }
}

export const DeleteListRequest: MessageType<DeleteListRequest> = {
  name: 'DeleteListRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readDeleteListRequest,
  write: writeDeleteListRequest,
};

export interface DeleteListResponse {
  removed: number;
}

function readDeleteListResponse(reader: Reader, end: number, earlier?: DeleteListResponse): DeleteListResponse {
  const message: DeleteListResponse = earlier ?? { removed: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.removed = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteListResponse(writer: Writer, message: Init<DeleteListResponse>): void {
  if (message.removed) { writer.uint32(8, message.removed); }
}

export const DeleteListResponse: MessageType<DeleteListResponse> = {
  name: 'DeleteListResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'removed', protoName: 'removed', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readDeleteListResponse,
  write: writeDeleteListResponse,
};

export interface InsertRequest {
  list: string;
  /** They keep their order. */
  values: Uint8Array[];
  /** The back by default. */
  at: Position | undefined;
  /** Each element goes as by DeleteElement after this long. */
  ttlMs: number | undefined;
  /** Keep the elements on `<list>:delayed` for this long first. `at` must then be an end. */
  delayMs: number | undefined;
}

function readInsertRequest(reader: Reader, end: number, earlier?: InsertRequest): InsertRequest {
  const message: InsertRequest = earlier ?? { list: '', values: [], at: undefined, ttlMs: undefined, delayMs: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.values = reader.append(message.values, reader.bytes(), 'values'); break;
      case 26: message.at = readPosition(reader, reader.delimit(), message.at); break;
      case 32: message.ttlMs = reader.int64(); break;
      case 40: message.delayMs = reader.int64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeInsertRequest(writer: Writer, message: Init<InsertRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.values !== undefined) for (const item of message.values) { writer.bytes(18, item); }
  if (message.at !== undefined) { const start: number = writer.open(26); writePosition(writer, message.at); writer.close(start); }
  if (message.ttlMs !== undefined) { writer.int64(32, message.ttlMs); }
  if (message.delayMs !== undefined) { writer.int64(40, message.delayMs); }
}

export const InsertRequest: MessageType<InsertRequest> = {
  name: 'InsertRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'values', protoName: 'values', number: 2, kind: 'bytes', repeated: true, optional: false, comment: "They keep their order." },
    { name: 'at', protoName: 'at', number: 3, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The back by default." },
    { name: 'ttlMs', protoName: 'ttl_ms', number: 4, kind: 'int64', repeated: false, optional: true, comment: "Each element goes as by DeleteElement after this long." },
    { name: 'delayMs', protoName: 'delay_ms', number: 5, kind: 'int64', repeated: false, optional: true, comment: "Keep the elements on `<list>:delayed` for this long first. `at` must then be an end." },
  ],
  read: readInsertRequest,
  write: writeInsertRequest,
};

export interface InsertResponse {
  handles: bigint[];
  length: number;
  /** How many elements the list's rules have dropped, if any. */
  dropped: number | undefined;
}

function readInsertResponse(reader: Reader, end: number, earlier?: InsertResponse): InsertResponse {
  const message: InsertResponse = earlier ?? { handles: [], length: 0, dropped: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.handles = reader.append(message.handles, reader.fixed64(), 'handles'); break;
      case 10: for (const stop: number = reader.delimit(); reader.hasMore(stop); ) message.handles = reader.append(message.handles, reader.fixed64(), 'handles'); break;
      case 16: message.length = reader.uint32(); break;
      case 24: message.dropped = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeInsertResponse(writer: Writer, message: Init<InsertResponse>): void {
  if (message.handles?.length) writer.fixed64s(10, message.handles);
  if (message.length) { writer.uint32(16, message.length); }
  if (message.dropped !== undefined) { writer.uint32(24, message.dropped); }
}

export const InsertResponse: MessageType<InsertResponse> = {
  name: 'InsertResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'handles', protoName: 'handles', number: 1, kind: 'fixed64', repeated: true, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'dropped', protoName: 'dropped', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "How many elements the list's rules have dropped, if any." },
  ],
  read: readInsertResponse,
  write: writeInsertResponse,
};

export interface PopRequest {
  list: string;
  /** `front` by default. */
  end: End | undefined;
  /** 1 by default, and 10,000 at most. */
  count: number | undefined;
  /** Also take the elements off every other list, and out of their table. */
  delete: boolean;
  omitValues: boolean;
  /** Further lists, tried in order when `list` is empty. */
  orLists: string[];
  /** Wait this long for an element, an hour at most. Waiters are served in order of arrival. A Pop in a batch never waits. */
  waitMs: number;
  /** Move the elements to the back of this list, instead of removing them. Only as many are taken as fit its cap. */
  into: string | undefined;
  /** With `into`: after this long, an element that is still there returns to the front of its list. */
  leaseMs: number | undefined;
  /** With `leaseMs`: count this as an attempt, also if the list has no `maxAttempts`. */
  countAttempts: boolean;
}

function readPopRequest(reader: Reader, end: number, earlier?: PopRequest): PopRequest {
  const message: PopRequest = earlier ?? { list: '', end: undefined, count: undefined, delete: false, omitValues: false, orLists: [], waitMs: 0, into: undefined, leaseMs: undefined, countAttempts: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.end = reader.word(End, 'end'); break;
      case 24: message.count = reader.uint32(); break;
      case 32: message.delete = reader.bool(); break;
      case 40: message.omitValues = reader.bool(); break;
      case 50: message.orLists = reader.append(message.orLists, reader.string(6, 'orLists'), 'orLists'); break;
      case 56: message.waitMs = reader.uint32(); break;
      case 66: message.into = reader.string(8, 'into'); break;
      case 72: message.leaseMs = reader.uint32(); break;
      case 80: message.countAttempts = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePopRequest(writer: Writer, message: Init<PopRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.end !== undefined) { writer.word(16, End, message.end); }
  if (message.count !== undefined) { writer.uint32(24, message.count); }
  if (message.delete) { writer.bool(32, message.delete); }
  if (message.omitValues) { writer.bool(40, message.omitValues); }
  if (message.orLists !== undefined) for (const item of message.orLists) { writer.string(50, item); }
  if (message.waitMs) { writer.uint32(56, message.waitMs); }
  if (message.into !== undefined) { writer.string(66, message.into); }
  if (message.leaseMs !== undefined) { writer.uint32(72, message.leaseMs); }
  if (message.countAttempts) { writer.bool(80, message.countAttempts); }
}

export const PopRequest: MessageType<PopRequest> = {
  name: 'PopRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'end', protoName: 'end', number: 2, kind: 'enum', type: () => End, repeated: false, optional: true, comment: "`front` by default." },
    { name: 'count', protoName: 'count', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "1 by default, and 10,000 at most." },
    { name: 'delete', protoName: 'delete', number: 4, kind: 'bool', repeated: false, optional: false, comment: "Also take the elements off every other list, and out of their table." },
    { name: 'omitValues', protoName: 'omit_values', number: 5, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'orLists', protoName: 'or_lists', number: 6, kind: 'string', repeated: true, optional: false, comment: "Further lists, tried in order when `list` is empty." },
    { name: 'waitMs', protoName: 'wait_ms', number: 7, kind: 'uint32', repeated: false, optional: false, comment: "Wait this long for an element, an hour at most. Waiters are served in order of arrival. A Pop in a batch never waits." },
    { name: 'into', protoName: 'into', number: 8, kind: 'string', repeated: false, optional: true, comment: "Move the elements to the back of this list, instead of removing them. Only as many are taken as fit its cap." },
    { name: 'leaseMs', protoName: 'lease_ms', number: 9, kind: 'uint32', repeated: false, optional: true, comment: "With `into`: after this long, an element that is still there returns to the front of its list." },
    { name: 'countAttempts', protoName: 'count_attempts', number: 10, kind: 'bool', repeated: false, optional: false, comment: "With `leaseMs`: count this as an attempt, also if the list has no `maxAttempts`." },
  ],
  read: readPopRequest,
  write: writePopRequest,
};

export interface PopResponse {
  /** The list that the elements came from. */
  list: string;
  /** In the order taken. */
  elements: Element[];
  /** More would not have fitted in the answer, or lie behind too many expired elements, and stayed on the list. */
  truncated: boolean;
}

function readPopResponse(reader: Reader, end: number, earlier?: PopResponse): PopResponse {
  const message: PopResponse = earlier ?? { list: '', elements: [], truncated: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 24: message.truncated = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePopResponse(writer: Writer, message: Init<PopResponse>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.elements instanceof EncodedMessages) writer.encoded(18, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(18); writeElement(writer, item); writer.close(start); }
  if (message.truncated) { writer.bool(24, message.truncated); }
}

export const PopResponse: MessageType<PopResponse> = {
  name: 'PopResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "The list that the elements came from." },
    { name: 'elements', protoName: 'elements', number: 2, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "In the order taken." },
    { name: 'truncated', protoName: 'truncated', number: 3, kind: 'bool', repeated: false, optional: false, comment: "More would not have fitted in the answer, or lie behind too many expired elements, and stayed on the list." },
  ],
  read: readPopResponse,
  write: writePopResponse,
};

export interface RemoveRequest {
  list: string;
  elements: Ref[];
  omitValues: boolean;
}

function readRemoveRequest(reader: Reader, end: number, earlier?: RemoveRequest): RemoveRequest {
  const message: RemoveRequest = earlier ?? { list: '', elements: [], omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.elements = reader.append(message.elements, readRef(reader, reader.delimit(), undefined), 'elements'); break;
      case 24: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRemoveRequest(writer: Writer, message: Init<RemoveRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(18); writeRef(writer, item); writer.close(start); }
  if (message.omitValues) { writer.bool(24, message.omitValues); }
}

export const RemoveRequest: MessageType<RemoveRequest> = {
  name: 'RemoveRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'elements', protoName: 'elements', number: 2, kind: 'message', type: () => Ref, repeated: true, optional: false, comment: "" },
    { name: 'omitValues', protoName: 'omit_values', number: 3, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readRemoveRequest,
  write: writeRemoveRequest,
};

export interface RemoveResponse {
  elements: Element[];
  length: number;
}

function readRemoveResponse(reader: Reader, end: number, earlier?: RemoveResponse): RemoveResponse {
  const message: RemoveResponse = earlier ?? { elements: [], length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 16: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRemoveResponse(writer: Writer, message: Init<RemoveResponse>): void {
  if (message.elements instanceof EncodedMessages) writer.encoded(10, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(10); writeElement(writer, item); writer.close(start); }
  if (message.length) { writer.uint32(16, message.length); }
}

export const RemoveResponse: MessageType<RemoveResponse> = {
  name: 'RemoveResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'elements', protoName: 'elements', number: 1, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readRemoveResponse,
  write: writeRemoveResponse,
};

export interface MoveRequest {
  list: string;
  element: Ref | undefined;
  /** The back by default. */
  to: Position | undefined;
  /** Refuse unless the element is on this list now. */
  from: string | undefined;
  /** Refuse unless the element's link is free. */
  ifUnlinked: boolean;
  /** The element goes as by DeleteElement after this long. Without it, its deadline stays. */
  ttlMs: number | undefined;
  /** Keep the element on `<list>:delayed` for this long first. `to` must then be an end. */
  delayMs: number | undefined;
  /** Also answer the element. */
  withValue: boolean;
}

function readMoveRequest(reader: Reader, end: number, earlier?: MoveRequest): MoveRequest {
  const message: MoveRequest = earlier ?? { list: '', element: undefined, to: undefined, from: undefined, ifUnlinked: false, ttlMs: undefined, delayMs: undefined, withValue: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.element = readRef(reader, reader.delimit(), message.element); break;
      case 26: message.to = readPosition(reader, reader.delimit(), message.to); break;
      case 34: message.from = reader.string(4, 'from'); break;
      case 40: message.ifUnlinked = reader.bool(); break;
      case 48: message.ttlMs = reader.int64(); break;
      case 56: message.delayMs = reader.int64(); break;
      case 64: message.withValue = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeMoveRequest(writer: Writer, message: Init<MoveRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.element !== undefined) { const start: number = writer.open(18); writeRef(writer, message.element); writer.close(start); }
  if (message.to !== undefined) { const start: number = writer.open(26); writePosition(writer, message.to); writer.close(start); }
  if (message.from !== undefined) { writer.string(34, message.from); }
  if (message.ifUnlinked) { writer.bool(40, message.ifUnlinked); }
  if (message.ttlMs !== undefined) { writer.int64(48, message.ttlMs); }
  if (message.delayMs !== undefined) { writer.int64(56, message.delayMs); }
  if (message.withValue) { writer.bool(64, message.withValue); }
}

export const MoveRequest: MessageType<MoveRequest> = {
  name: 'MoveRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'element', protoName: 'element', number: 2, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "" },
    { name: 'to', protoName: 'to', number: 3, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The back by default." },
    { name: 'from', protoName: 'from', number: 4, kind: 'string', repeated: false, optional: true, comment: "Refuse unless the element is on this list now." },
    { name: 'ifUnlinked', protoName: 'if_unlinked', number: 5, kind: 'bool', repeated: false, optional: false, comment: "Refuse unless the element's link is free." },
    { name: 'ttlMs', protoName: 'ttl_ms', number: 6, kind: 'int64', repeated: false, optional: true, comment: "The element goes as by DeleteElement after this long. Without it, its deadline stays." },
    { name: 'delayMs', protoName: 'delay_ms', number: 7, kind: 'int64', repeated: false, optional: true, comment: "Keep the element on `<list>:delayed` for this long first. `to` must then be an end." },
    { name: 'withValue', protoName: 'with_value', number: 8, kind: 'bool', repeated: false, optional: false, comment: "Also answer the element." },
  ],
  read: readMoveRequest,
  write: writeMoveRequest,
};

export interface LengthResponse {
  length: number;
  /** Only from Move: how many elements the list's rules have dropped, if any. */
  dropped: number | undefined;
  /** Only from Move, with `withValue`. */
  element: Element | undefined;
}

function readLengthResponse(reader: Reader, end: number, earlier?: LengthResponse): LengthResponse {
  const message: LengthResponse = earlier ?? { length: 0, dropped: undefined, element: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.length = reader.uint32(); break;
      case 16: message.dropped = reader.uint32(); break;
      case 26: message.element = readElement(reader, reader.delimit(), message.element); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeLengthResponse(writer: Writer, message: Init<LengthResponse>): void {
  if (message.length) { writer.uint32(8, message.length); }
  if (message.dropped !== undefined) { writer.uint32(16, message.dropped); }
  if (message.element instanceof EncodedMessages) writer.encoded(26, message.element);
  else if (message.element !== undefined) { const start: number = writer.open(26); writeElement(writer, message.element); writer.close(start); }
}

export const LengthResponse: MessageType<LengthResponse> = {
  name: 'LengthResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'length', protoName: 'length', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'dropped', protoName: 'dropped', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "Only from Move: how many elements the list's rules have dropped, if any." },
    { name: 'element', protoName: 'element', number: 3, kind: 'message', type: () => Element, repeated: false, optional: true, comment: "Only from Move, with `withValue`." },
  ],
  read: readLengthResponse,
  write: writeLengthResponse,
};

export interface SpliceRequest {
  list: string;
  /** The list to take from. It may be `list` itself. */
  from: string;
  /** A gap of `from`; its front by default. */
  start: Position | undefined;
  /** A gap of `from`; its back by default. */
  stop: Position | undefined;
  /** A gap of `list`; its back by default. */
  to: Position | undefined;
}

function readSpliceRequest(reader: Reader, end: number, earlier?: SpliceRequest): SpliceRequest {
  const message: SpliceRequest = earlier ?? { list: '', from: '', start: undefined, stop: undefined, to: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.from = reader.string(2, 'from'); break;
      case 26: message.start = readPosition(reader, reader.delimit(), message.start); break;
      case 34: message.stop = readPosition(reader, reader.delimit(), message.stop); break;
      case 42: message.to = readPosition(reader, reader.delimit(), message.to); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSpliceRequest(writer: Writer, message: Init<SpliceRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.from) { writer.string(18, message.from); }
  if (message.start !== undefined) { const start: number = writer.open(26); writePosition(writer, message.start); writer.close(start); }
  if (message.stop !== undefined) { const start: number = writer.open(34); writePosition(writer, message.stop); writer.close(start); }
  if (message.to !== undefined) { const start: number = writer.open(42); writePosition(writer, message.to); writer.close(start); }
}

export const SpliceRequest: MessageType<SpliceRequest> = {
  name: 'SpliceRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'from', protoName: 'from', number: 2, kind: 'string', repeated: false, optional: false, comment: "The list to take from. It may be `list` itself." },
    { name: 'start', protoName: 'start', number: 3, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "A gap of `from`; its front by default." },
    { name: 'stop', protoName: 'stop', number: 4, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "A gap of `from`; its back by default." },
    { name: 'to', protoName: 'to', number: 5, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "A gap of `list`; its back by default." },
  ],
  read: readSpliceRequest,
  write: writeSpliceRequest,
};

export interface SpliceResponse {
  moved: number;
  length: number;
}

function readSpliceResponse(reader: Reader, end: number, earlier?: SpliceResponse): SpliceResponse {
  const message: SpliceResponse = earlier ?? { moved: 0, length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.moved = reader.uint32(); break;
      case 16: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSpliceResponse(writer: Writer, message: Init<SpliceResponse>): void {
  if (message.moved) { writer.uint32(8, message.moved); }
  if (message.length) { writer.uint32(16, message.length); }
}

export const SpliceResponse: MessageType<SpliceResponse> = {
  name: 'SpliceResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'moved', protoName: 'moved', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readSpliceResponse,
  write: writeSpliceResponse,
};

export interface ClearRequest {
  list: string;
  /** The front by default. */
  start: Position | undefined;
  /** The back by default. */
  stop: Position | undefined;
}

function readClearRequest(reader: Reader, end: number, earlier?: ClearRequest): ClearRequest {
  const message: ClearRequest = earlier ?? { list: '', start: undefined, stop: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.start = readPosition(reader, reader.delimit(), message.start); break;
      case 26: message.stop = readPosition(reader, reader.delimit(), message.stop); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeClearRequest(writer: Writer, message: Init<ClearRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.start !== undefined) { const start: number = writer.open(18); writePosition(writer, message.start); writer.close(start); }
  if (message.stop !== undefined) { const start: number = writer.open(26); writePosition(writer, message.stop); writer.close(start); }
}

export const ClearRequest: MessageType<ClearRequest> = {
  name: 'ClearRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'start', protoName: 'start', number: 2, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The front by default." },
    { name: 'stop', protoName: 'stop', number: 3, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The back by default." },
  ],
  read: readClearRequest,
  write: writeClearRequest,
};

export interface ClearResponse {
  removed: number;
  length: number;
}

function readClearResponse(reader: Reader, end: number, earlier?: ClearResponse): ClearResponse {
  const message: ClearResponse = earlier ?? { removed: 0, length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.removed = reader.uint32(); break;
      case 16: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeClearResponse(writer: Writer, message: Init<ClearResponse>): void {
  if (message.removed) { writer.uint32(8, message.removed); }
  if (message.length) { writer.uint32(16, message.length); }
}

export const ClearResponse: MessageType<ClearResponse> = {
  name: 'ClearResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'removed', protoName: 'removed', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readClearResponse,
  write: writeClearResponse,
};

export interface RotateRequest {
  list: string;
  /** 1 by default. Positive moves front elements to the back. Taken modulo the length. */
  by: number | undefined;
}

function readRotateRequest(reader: Reader, end: number, earlier?: RotateRequest): RotateRequest {
  const message: RotateRequest = earlier ?? { list: '', by: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.by = reader.int32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRotateRequest(writer: Writer, message: Init<RotateRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.by !== undefined) { writer.int32(16, message.by); }
}

export const RotateRequest: MessageType<RotateRequest> = {
  name: 'RotateRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'by', protoName: 'by', number: 2, kind: 'int32', repeated: false, optional: true, comment: "1 by default. Positive moves front elements to the back. Taken modulo the length." },
  ],
  read: readRotateRequest,
  write: writeRotateRequest,
};

export interface ExchangeRequest {
  list: string;
  /** An element of `list`. */
  a: Ref | undefined;
  /** If its link is free, it replaces `a`. */
  b: Ref | undefined;
}

function readExchangeRequest(reader: Reader, end: number, earlier?: ExchangeRequest): ExchangeRequest {
  const message: ExchangeRequest = earlier ?? { list: '', a: undefined, b: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.a = readRef(reader, reader.delimit(), message.a); break;
      case 26: message.b = readRef(reader, reader.delimit(), message.b); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeExchangeRequest(writer: Writer, message: Init<ExchangeRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.a !== undefined) { const start: number = writer.open(18); writeRef(writer, message.a); writer.close(start); }
  if (message.b !== undefined) { const start: number = writer.open(26); writeRef(writer, message.b); writer.close(start); }
}

export const ExchangeRequest: MessageType<ExchangeRequest> = {
  name: 'ExchangeRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'a', protoName: 'a', number: 2, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "An element of `list`." },
    { name: 'b', protoName: 'b', number: 3, kind: 'message', type: () => Ref, repeated: false, optional: true, comment: "If its link is free, it replaces `a`." },
  ],
  read: readExchangeRequest,
  write: writeExchangeRequest,
};

export type ExchangeResponse = Record<string, never>;

function readExchangeResponse(reader: Reader, end: number, earlier?: ExchangeResponse): ExchangeResponse {
  const message: ExchangeResponse = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeExchangeResponse(_writer: Writer, _message: Init<ExchangeResponse>): void {

}

export const ExchangeResponse: MessageType<ExchangeResponse> = {
  name: 'ExchangeResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [

  ],
  read: readExchangeResponse,
  write: writeExchangeResponse,
};

export interface SwapRequest {
  list: string;
  with: string;
}

function readSwapRequest(reader: Reader, end: number, earlier?: SwapRequest): SwapRequest {
  const message: SwapRequest = earlier ?? { list: '', with: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.with = reader.string(2, 'with'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSwapRequest(writer: Writer, message: Init<SwapRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.with) { writer.string(18, message.with); }
}

export const SwapRequest: MessageType<SwapRequest> = {
  name: 'SwapRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'with', protoName: 'with', number: 2, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readSwapRequest,
  write: writeSwapRequest,
};

export interface RangeRequest {
  list: string;
  /** The front by default; the back if `reverse`. */
  from: Position | undefined;
  /** 100 by default, and 10,000 at most. */
  limit: number | undefined;
  reverse: boolean;
  omitValues: boolean;
}

function readRangeRequest(reader: Reader, end: number, earlier?: RangeRequest): RangeRequest {
  const message: RangeRequest = earlier ?? { list: '', from: undefined, limit: undefined, reverse: false, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.from = readPosition(reader, reader.delimit(), message.from); break;
      case 24: message.limit = reader.uint32(); break;
      case 32: message.reverse = reader.bool(); break;
      case 40: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRangeRequest(writer: Writer, message: Init<RangeRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.from !== undefined) { const start: number = writer.open(18); writePosition(writer, message.from); writer.close(start); }
  if (message.limit !== undefined) { writer.uint32(24, message.limit); }
  if (message.reverse) { writer.bool(32, message.reverse); }
  if (message.omitValues) { writer.bool(40, message.omitValues); }
}

export const RangeRequest: MessageType<RangeRequest> = {
  name: 'RangeRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'from', protoName: 'from', number: 2, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "The front by default; the back if `reverse`." },
    { name: 'limit', protoName: 'limit', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "100 by default, and 10,000 at most." },
    { name: 'reverse', protoName: 'reverse', number: 4, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'omitValues', protoName: 'omit_values', number: 5, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readRangeRequest,
  write: writeRangeRequest,
};

export interface RangeResponse {
  elements: Element[];
  length: number;
  /** More would not have fitted in the answer. */
  truncated: boolean;
}

function readRangeResponse(reader: Reader, end: number, earlier?: RangeResponse): RangeResponse {
  const message: RangeResponse = earlier ?? { elements: [], length: 0, truncated: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 16: message.length = reader.uint32(); break;
      case 24: message.truncated = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRangeResponse(writer: Writer, message: Init<RangeResponse>): void {
  if (message.elements instanceof EncodedMessages) writer.encoded(10, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(10); writeElement(writer, item); writer.close(start); }
  if (message.length) { writer.uint32(16, message.length); }
  if (message.truncated) { writer.bool(24, message.truncated); }
}

export const RangeResponse: MessageType<RangeResponse> = {
  name: 'RangeResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'elements', protoName: 'elements', number: 1, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'truncated', protoName: 'truncated', number: 3, kind: 'bool', repeated: false, optional: false, comment: "More would not have fitted in the answer." },
  ],
  read: readRangeResponse,
  write: writeRangeResponse,
};

export interface GetLayoutRequest {
  list: string;
  /** Also say where this many of the first elements lie, up to 256. */
  slots: number;
  /** Also estimate what the same elements would cost in each layout. */
  compare: boolean;
}

function readGetLayoutRequest(reader: Reader, end: number, earlier?: GetLayoutRequest): GetLayoutRequest {
  const message: GetLayoutRequest = earlier ?? { list: '', slots: 0, compare: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.slots = reader.uint32(); break;
      case 24: message.compare = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetLayoutRequest(writer: Writer, message: Init<GetLayoutRequest>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.slots) { writer.uint32(16, message.slots); }
  if (message.compare) { writer.bool(24, message.compare); }
}

export const GetLayoutRequest: MessageType<GetLayoutRequest> = {
  name: 'GetLayoutRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'slots', protoName: 'slots', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "Also say where this many of the first elements lie, up to 256." },
    { name: 'compare', protoName: 'compare', number: 3, kind: 'bool', repeated: false, optional: false, comment: "Also estimate what the same elements would cost in each layout." },
  ],
  read: readGetLayoutRequest,
  write: writeGetLayoutRequest,
};

export interface LayoutCost {
  layout: Layout | undefined;
  bytesPerElement: number;
  linesPerElement: number;
  straddlingRatio: number;
}

function readLayoutCost(reader: Reader, end: number, earlier?: LayoutCost): LayoutCost {
  const message: LayoutCost = earlier ?? { layout: undefined, bytesPerElement: 0, linesPerElement: 0, straddlingRatio: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.layout = reader.word(Layout, 'layout'); break;
      case 17: message.bytesPerElement = reader.double(); break;
      case 25: message.linesPerElement = reader.double(); break;
      case 33: message.straddlingRatio = reader.double(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeLayoutCost(writer: Writer, message: Init<LayoutCost>): void {
  if (message.layout !== undefined) { writer.word(8, Layout, message.layout); }
  if (message.bytesPerElement) { writer.double(17, message.bytesPerElement); }
  if (message.linesPerElement) { writer.double(25, message.linesPerElement); }
  if (message.straddlingRatio) { writer.double(33, message.straddlingRatio); }
}

export const LayoutCost: MessageType<LayoutCost> = {
  name: 'LayoutCost',
  comment: "What a list's elements would cost if they were inserted anew in one layout. The figures are as in GetLayoutResponse.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'layout', protoName: 'layout', number: 1, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "" },
    { name: 'bytesPerElement', protoName: 'bytes_per_element', number: 2, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'linesPerElement', protoName: 'lines_per_element', number: 3, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'straddlingRatio', protoName: 'straddling_ratio', number: 4, kind: 'double', repeated: false, optional: false, comment: "" },
  ],
  read: readLayoutCost,
  write: writeLayoutCost,
};

export interface LayoutComparison {
  layouts: LayoutCost[];
}

function readLayoutComparison(reader: Reader, end: number, earlier?: LayoutComparison): LayoutComparison {
  const message: LayoutComparison = earlier ?? { layouts: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.layouts = reader.append(message.layouts, readLayoutCost(reader, reader.delimit(), undefined), 'layouts'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeLayoutComparison(writer: Writer, message: Init<LayoutComparison>): void {
  if (message.layouts !== undefined) for (const item of message.layouts) { const start: number = writer.open(10); writeLayoutCost(writer, item); writer.close(start); }
}

export const LayoutComparison: MessageType<LayoutComparison> = {
  name: 'LayoutComparison',
  comment: "One estimate for each layout.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'layouts', protoName: 'layouts', number: 1, kind: 'message', type: () => LayoutCost, repeated: true, optional: false, comment: "" },
  ],
  read: readLayoutComparison,
  write: writeLayoutComparison,
};

export interface Slot {
  /** The number of the 64-byte cache line that it starts in. */
  line: number;
  /** Its first byte in that line. */
  offset: number;
  bytes: number;
}

function readSlot(reader: Reader, end: number, earlier?: Slot): Slot {
  const message: Slot = earlier ?? { line: 0, offset: 0, bytes: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.line = reader.uint32(); break;
      case 16: message.offset = reader.uint32(); break;
      case 24: message.bytes = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSlot(writer: Writer, message: Init<Slot>): void {
  if (message.line) { writer.uint32(8, message.line); }
  if (message.offset) { writer.uint32(16, message.offset); }
  if (message.bytes) { writer.uint32(24, message.bytes); }
}

export const Slot: MessageType<Slot> = {
  name: 'Slot',
  comment: "Where an element's slot lies in the arena.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'line', protoName: 'line', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "The number of the 64-byte cache line that it starts in." },
    { name: 'offset', protoName: 'offset', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "Its first byte in that line." },
    { name: 'bytes', protoName: 'bytes', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readSlot,
  write: writeSlot,
};

export interface GetLayoutResponse {
  layout: Layout | undefined;
  /** How many elements were looked at: up to 4,096. */
  sampled: number;
  /** An element's slot, and its value if that lies elsewhere. */
  bytesPerElement: number;
  /** The 64-byte cache lines that a slot touches. */
  linesPerElement: number;
  /** The share of slots that touch more lines than their size needs. */
  straddlingRatio: number;
  slots: Slot[];
  /** Only with `compare`. */
  comparison: LayoutComparison | undefined;
  /** The layout that suits the list as it is now: its size, its values, and how shuffled it is. */
  recommended: Layout | undefined;
}

function readGetLayoutResponse(reader: Reader, end: number, earlier?: GetLayoutResponse): GetLayoutResponse {
  const message: GetLayoutResponse = earlier ?? { layout: undefined, sampled: 0, bytesPerElement: 0, linesPerElement: 0, straddlingRatio: 0, slots: [], comparison: undefined, recommended: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.layout = reader.word(Layout, 'layout'); break;
      case 16: message.sampled = reader.uint32(); break;
      case 25: message.bytesPerElement = reader.double(); break;
      case 33: message.linesPerElement = reader.double(); break;
      case 41: message.straddlingRatio = reader.double(); break;
      case 50: message.slots = reader.append(message.slots, readSlot(reader, reader.delimit(), undefined), 'slots'); break;
      case 58: message.comparison = readLayoutComparison(reader, reader.delimit(), message.comparison); break;
      case 64: message.recommended = reader.word(Layout, 'recommended'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetLayoutResponse(writer: Writer, message: Init<GetLayoutResponse>): void {
  if (message.layout !== undefined) { writer.word(8, Layout, message.layout); }
  if (message.sampled) { writer.uint32(16, message.sampled); }
  if (message.bytesPerElement) { writer.double(25, message.bytesPerElement); }
  if (message.linesPerElement) { writer.double(33, message.linesPerElement); }
  if (message.straddlingRatio) { writer.double(41, message.straddlingRatio); }
  if (message.slots !== undefined) for (const item of message.slots) { const start: number = writer.open(50); writeSlot(writer, item); writer.close(start); }
  if (message.comparison !== undefined) { const start: number = writer.open(58); writeLayoutComparison(writer, message.comparison); writer.close(start); }
  if (message.recommended !== undefined) { writer.word(64, Layout, message.recommended); }
}

export const GetLayoutResponse: MessageType<GetLayoutResponse> = {
  name: 'GetLayoutResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'layout', protoName: 'layout', number: 1, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "" },
    { name: 'sampled', protoName: 'sampled', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "How many elements were looked at: up to 4,096." },
    { name: 'bytesPerElement', protoName: 'bytes_per_element', number: 3, kind: 'double', repeated: false, optional: false, comment: "An element's slot, and its value if that lies elsewhere." },
    { name: 'linesPerElement', protoName: 'lines_per_element', number: 4, kind: 'double', repeated: false, optional: false, comment: "The 64-byte cache lines that a slot touches." },
    { name: 'straddlingRatio', protoName: 'straddling_ratio', number: 5, kind: 'double', repeated: false, optional: false, comment: "The share of slots that touch more lines than their size needs." },
    { name: 'slots', protoName: 'slots', number: 6, kind: 'message', type: () => Slot, repeated: true, optional: false, comment: "" },
    { name: 'comparison', protoName: 'comparison', number: 7, kind: 'message', type: () => LayoutComparison, repeated: false, optional: true, comment: "Only with `compare`." },
    { name: 'recommended', protoName: 'recommended', number: 8, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "The layout that suits the list as it is now: its size, its values, and how shuffled it is." },
  ],
  read: readGetLayoutResponse,
  write: writeGetLayoutResponse,
};

export interface TableInfo {
  name: string;
  size: number;
  buckets: number;
  layout: Layout | undefined;
  class: string;
}

function readTableInfo(reader: Reader, end: number, earlier?: TableInfo): TableInfo {
  const message: TableInfo = earlier ?? { name: '', size: 0, buckets: 0, layout: undefined, class: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      case 16: message.size = reader.uint32(); break;
      case 24: message.buckets = reader.uint32(); break;
      case 32: message.layout = reader.word(Layout, 'layout'); break;
      case 42: message.class = reader.string(5, 'class'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeTableInfo(writer: Writer, message: Init<TableInfo>): void {
  if (message.name) { writer.string(10, message.name); }
  if (message.size) { writer.uint32(16, message.size); }
  if (message.buckets) { writer.uint32(24, message.buckets); }
  if (message.layout !== undefined) { writer.word(32, Layout, message.layout); }
  if (message.class) { writer.string(42, message.class); }
}

export const TableInfo: MessageType<TableInfo> = {
  name: 'TableInfo',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'size', protoName: 'size', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'buckets', protoName: 'buckets', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'layout', protoName: 'layout', number: 4, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "" },
    { name: 'class', protoName: 'class', number: 5, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readTableInfo,
  write: writeTableInfo,
};

export interface CreateTableRequest {
  table: string;
  /** `packed` by default. */
  layout: Layout | undefined;
  /** `default` by default. */
  class: string | undefined;
}

function readCreateTableRequest(reader: Reader, end: number, earlier?: CreateTableRequest): CreateTableRequest {
  const message: CreateTableRequest = earlier ?? { table: '', layout: undefined, class: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.table = reader.string(1, 'table'); break;
      case 16: message.layout = reader.word(Layout, 'layout'); break;
      case 26: message.class = reader.string(3, 'class'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCreateTableRequest(writer: Writer, message: Init<CreateTableRequest>): void {
  if (message.table) { writer.string(10, message.table); }
  if (message.layout !== undefined) { writer.word(16, Layout, message.layout); }
  if (message.class !== undefined) { writer.string(26, message.class); }
}

export const CreateTableRequest: MessageType<CreateTableRequest> = {
  name: 'CreateTableRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'table', protoName: 'table', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'layout', protoName: 'layout', number: 2, kind: 'enum', type: () => Layout, repeated: false, optional: true, comment: "`packed` by default." },
    { name: 'class', protoName: 'class', number: 3, kind: 'string', repeated: false, optional: true, comment: "`default` by default." },
  ],
  read: readCreateTableRequest,
  write: writeCreateTableRequest,
};

export interface GetTableRequest {
  table: string;
}

function readGetTableRequest(reader: Reader, end: number, earlier?: GetTableRequest): GetTableRequest {
  const message: GetTableRequest = earlier ?? { table: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.table = reader.string(1, 'table'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetTableRequest(writer: Writer, message: Init<GetTableRequest>): void {
  if (message.table) { writer.string(10, message.table); }
}

export const GetTableRequest: MessageType<GetTableRequest> = {
  name: 'GetTableRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'table', protoName: 'table', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readGetTableRequest,
  write: writeGetTableRequest,
};

export interface ListTablesResponse {
  tables: TableInfo[];
  /** Empty on the last page. */
  nextPageToken: string;
}

function readListTablesResponse(reader: Reader, end: number, earlier?: ListTablesResponse): ListTablesResponse {
  const message: ListTablesResponse = earlier ?? { tables: [], nextPageToken: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.tables = reader.append(message.tables, readTableInfo(reader, reader.delimit(), undefined), 'tables'); break;
      case 18: message.nextPageToken = reader.string(2, 'nextPageToken'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListTablesResponse(writer: Writer, message: Init<ListTablesResponse>): void {
  if (message.tables !== undefined) for (const item of message.tables) { const start: number = writer.open(10); writeTableInfo(writer, item); writer.close(start); }
  if (message.nextPageToken) { writer.string(18, message.nextPageToken); }
}

export const ListTablesResponse: MessageType<ListTablesResponse> = {
  name: 'ListTablesResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'tables', protoName: 'tables', number: 1, kind: 'message', type: () => TableInfo, repeated: true, optional: false, comment: "" },
    { name: 'nextPageToken', protoName: 'next_page_token', number: 2, kind: 'string', repeated: false, optional: false, comment: "Empty on the last page." },
  ],
  read: readListTablesResponse,
  write: writeListTablesResponse,
};

export interface DeleteTableRequest {
  table: string;
}

function readDeleteTableRequest(reader: Reader, end: number, earlier?: DeleteTableRequest): DeleteTableRequest {
  const message: DeleteTableRequest = earlier ?? { table: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.table = reader.string(1, 'table'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteTableRequest(writer: Writer, message: Init<DeleteTableRequest>): void {
  if (message.table) { writer.string(10, message.table); }
}

export const DeleteTableRequest: MessageType<DeleteTableRequest> = {
  name: 'DeleteTableRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'table', protoName: 'table', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readDeleteTableRequest,
  write: writeDeleteTableRequest,
};

export interface DeleteTableResponse {
  removed: number;
}

function readDeleteTableResponse(reader: Reader, end: number, earlier?: DeleteTableResponse): DeleteTableResponse {
  const message: DeleteTableResponse = earlier ?? { removed: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 8: message.removed = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteTableResponse(writer: Writer, message: Init<DeleteTableResponse>): void {
  if (message.removed) { writer.uint32(8, message.removed); }
}

export const DeleteTableResponse: MessageType<DeleteTableResponse> = {
  name: 'DeleteTableResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'removed', protoName: 'removed', number: 1, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readDeleteTableResponse,
  write: writeDeleteTableResponse,
};

export interface PutRequest {
  table: string;
  key: string;
  /** Required; it may be empty. */
  value: Uint8Array | undefined;
  /** If the key exists, return its element untouched and unmoved. */
  ifAbsent: boolean;
  /** Refuse unless the key exists, with this version. */
  ifVersion: bigint | undefined;
  /** Also move the element to this list. */
  list: string | undefined;
  /** A gap of `list`; its back by default. */
  at: Position | undefined;
  omitValues: boolean;
  /** The element goes as by DeleteElement after this long. Without it, its deadline stays. */
  ttlMs: number | undefined;
  /** Keep the element on `<list>:delayed` for this long first. `at` must then be an end. */
  delayMs: number | undefined;
}

function readPutRequest(reader: Reader, end: number, earlier?: PutRequest): PutRequest {
  const message: PutRequest = earlier ?? { table: '', key: '', value: undefined, ifAbsent: false, ifVersion: undefined, list: undefined, at: undefined, omitValues: false, ttlMs: undefined, delayMs: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.table = reader.string(1, 'table'); break;
      case 18: message.key = reader.string(2, 'key'); break;
      case 26: message.value = reader.bytes(); break;
      case 32: message.ifAbsent = reader.bool(); break;
      case 41: message.ifVersion = reader.fixed64(); break;
      case 50: message.list = reader.string(6, 'list'); break;
      case 58: message.at = readPosition(reader, reader.delimit(), message.at); break;
      case 64: message.omitValues = reader.bool(); break;
      case 72: message.ttlMs = reader.int64(); break;
      case 80: message.delayMs = reader.int64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePutRequest(writer: Writer, message: Init<PutRequest>): void {
  if (message.table) { writer.string(10, message.table); }
  if (message.key) { writer.string(18, message.key); }
  if (message.value !== undefined) { writer.bytes(26, message.value); }
  if (message.ifAbsent) { writer.bool(32, message.ifAbsent); }
  if (message.ifVersion !== undefined) { writer.fixed64(41, message.ifVersion); }
  if (message.list !== undefined) { writer.string(50, message.list); }
  if (message.at !== undefined) { const start: number = writer.open(58); writePosition(writer, message.at); writer.close(start); }
  if (message.omitValues) { writer.bool(64, message.omitValues); }
  if (message.ttlMs !== undefined) { writer.int64(72, message.ttlMs); }
  if (message.delayMs !== undefined) { writer.int64(80, message.delayMs); }
}

export const PutRequest: MessageType<PutRequest> = {
  name: 'PutRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'table', protoName: 'table', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'key', protoName: 'key', number: 2, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'value', protoName: 'value', number: 3, kind: 'bytes', repeated: false, optional: true, comment: "Required; it may be empty." },
    { name: 'ifAbsent', protoName: 'if_absent', number: 4, kind: 'bool', repeated: false, optional: false, comment: "If the key exists, return its element untouched and unmoved." },
    { name: 'ifVersion', protoName: 'if_version', number: 5, kind: 'fixed64', repeated: false, optional: true, comment: "Refuse unless the key exists, with this version." },
    { name: 'list', protoName: 'list', number: 6, kind: 'string', repeated: false, optional: true, comment: "Also move the element to this list." },
    { name: 'at', protoName: 'at', number: 7, kind: 'message', type: () => Position, repeated: false, optional: true, comment: "A gap of `list`; its back by default." },
    { name: 'omitValues', protoName: 'omit_values', number: 8, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'ttlMs', protoName: 'ttl_ms', number: 9, kind: 'int64', repeated: false, optional: true, comment: "The element goes as by DeleteElement after this long. Without it, its deadline stays." },
    { name: 'delayMs', protoName: 'delay_ms', number: 10, kind: 'int64', repeated: false, optional: true, comment: "Keep the element on `<list>:delayed` for this long first. `at` must then be an end." },
  ],
  read: readPutRequest,
  write: writePutRequest,
};

export interface PutResponse {
  element: Element | undefined;
  created: boolean;
  /** How many elements the list's rules have dropped, if any. */
  dropped: number | undefined;
}

function readPutResponse(reader: Reader, end: number, earlier?: PutResponse): PutResponse {
  const message: PutResponse = earlier ?? { element: undefined, created: false, dropped: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.element = readElement(reader, reader.delimit(), message.element); break;
      case 16: message.created = reader.bool(); break;
      case 24: message.dropped = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writePutResponse(writer: Writer, message: Init<PutResponse>): void {
  if (message.element instanceof EncodedMessages) writer.encoded(10, message.element);
  else if (message.element !== undefined) { const start: number = writer.open(10); writeElement(writer, message.element); writer.close(start); }
  if (message.created) { writer.bool(16, message.created); }
  if (message.dropped !== undefined) { writer.uint32(24, message.dropped); }
}

export const PutResponse: MessageType<PutResponse> = {
  name: 'PutResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'element', protoName: 'element', number: 1, kind: 'message', type: () => Element, repeated: false, optional: true, comment: "" },
    { name: 'created', protoName: 'created', number: 2, kind: 'bool', repeated: false, optional: false, comment: "" },
    { name: 'dropped', protoName: 'dropped', number: 3, kind: 'uint32', repeated: false, optional: true, comment: "How many elements the list's rules have dropped, if any." },
  ],
  read: readPutResponse,
  write: writePutResponse,
};

export interface ScanTableRequest {
  table: string;
  /** 100 by default, and 10,000 at most. */
  limit: number | undefined;
  /** The `nextPageToken` of the page before. */
  pageToken: string;
  omitValues: boolean;
}

function readScanTableRequest(reader: Reader, end: number, earlier?: ScanTableRequest): ScanTableRequest {
  const message: ScanTableRequest = earlier ?? { table: '', limit: undefined, pageToken: '', omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.table = reader.string(1, 'table'); break;
      case 16: message.limit = reader.uint32(); break;
      case 26: message.pageToken = reader.string(3, 'pageToken'); break;
      case 32: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeScanTableRequest(writer: Writer, message: Init<ScanTableRequest>): void {
  if (message.table) { writer.string(10, message.table); }
  if (message.limit !== undefined) { writer.uint32(16, message.limit); }
  if (message.pageToken) { writer.string(26, message.pageToken); }
  if (message.omitValues) { writer.bool(32, message.omitValues); }
}

export const ScanTableRequest: MessageType<ScanTableRequest> = {
  name: 'ScanTableRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'table', protoName: 'table', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'limit', protoName: 'limit', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "100 by default, and 10,000 at most." },
    { name: 'pageToken', protoName: 'page_token', number: 3, kind: 'string', repeated: false, optional: false, comment: "The `nextPageToken` of the page before." },
    { name: 'omitValues', protoName: 'omit_values', number: 4, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readScanTableRequest,
  write: writeScanTableRequest,
};

export interface ScanTableResponse {
  elements: Element[];
  /** Empty on the last page. */
  nextPageToken: string;
  /** More would not have fitted in the answer. */
  truncated: boolean;
}

function readScanTableResponse(reader: Reader, end: number, earlier?: ScanTableResponse): ScanTableResponse {
  const message: ScanTableResponse = earlier ?? { elements: [], nextPageToken: '', truncated: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 18: message.nextPageToken = reader.string(2, 'nextPageToken'); break;
      case 24: message.truncated = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeScanTableResponse(writer: Writer, message: Init<ScanTableResponse>): void {
  if (message.elements instanceof EncodedMessages) writer.encoded(10, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(10); writeElement(writer, item); writer.close(start); }
  if (message.nextPageToken) { writer.string(18, message.nextPageToken); }
  if (message.truncated) { writer.bool(24, message.truncated); }
}

export const ScanTableResponse: MessageType<ScanTableResponse> = {
  name: 'ScanTableResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'elements', protoName: 'elements', number: 1, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "" },
    { name: 'nextPageToken', protoName: 'next_page_token', number: 2, kind: 'string', repeated: false, optional: false, comment: "Empty on the last page." },
    { name: 'truncated', protoName: 'truncated', number: 3, kind: 'bool', repeated: false, optional: false, comment: "More would not have fitted in the answer." },
  ],
  read: readScanTableResponse,
  write: writeScanTableResponse,
};

export type Op =
  | { case: 'insert'; value: InsertRequest }
  | { case: 'pop'; value: PopRequest }
  | { case: 'remove'; value: RemoveRequest }
  | { case: 'move'; value: MoveRequest }
  | { case: 'splice'; value: SpliceRequest }
  | { case: 'clear'; value: ClearRequest }
  | { case: 'range'; value: RangeRequest }
  | { case: 'getElement'; value: GetElementRequest }
  | { case: 'update'; value: UpdateRequest }
  | { case: 'deleteElement'; value: DeleteElementRequest }
  | { case: 'put'; value: PutRequest }
  | { case: 'readCursor'; value: ReadCursorRequest }
  | { case: 'createList'; value: CreateListRequest }
  | { case: 'getList'; value: GetListRequest }
  | { case: 'listLists'; value: ListNamesRequest }
  | { case: 'deleteList'; value: DeleteListRequest }
  | { case: 'rotate'; value: RotateRequest }
  | { case: 'exchange'; value: ExchangeRequest }
  | { case: 'swap'; value: SwapRequest }
  | { case: 'getLayout'; value: GetLayoutRequest }
  | { case: 'createTable'; value: CreateTableRequest }
  | { case: 'getTable'; value: GetTableRequest }
  | { case: 'listTables'; value: ListNamesRequest }
  | { case: 'deleteTable'; value: DeleteTableRequest }
  | { case: 'scanTable'; value: ScanTableRequest }
  | { case: 'createClass'; value: CreateClassRequest }
  | { case: 'getClass'; value: GetClassRequest }
  | { case: 'listClasses'; value: ListNamesRequest }
  | { case: 'openCursor'; value: OpenCursorRequest }
  | { case: 'seekCursor'; value: SeekCursorRequest }
  | { case: 'closeCursor'; value: CloseCursorRequest }
  | { case: 'renew'; value: RenewRequest }
  | { case: 'updateList'; value: UpdateListRequest }
  | { case: 'requeue'; value: RequeueRequest }
  | { case: 'expire'; value: ExpireRequest }
  | { case: undefined; value: undefined };

function readOp(reader: Reader, end: number, earlier?: Op): Op {
  let message: Op = earlier ?? { case: undefined, value: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 18: message = { case: 'insert', value: readInsertRequest(reader, reader.delimit(), message.case === 'insert' ? message.value : undefined) }; break;
      case 26: message = { case: 'pop', value: readPopRequest(reader, reader.delimit(), message.case === 'pop' ? message.value : undefined) }; break;
      case 34: message = { case: 'remove', value: readRemoveRequest(reader, reader.delimit(), message.case === 'remove' ? message.value : undefined) }; break;
      case 42: message = { case: 'move', value: readMoveRequest(reader, reader.delimit(), message.case === 'move' ? message.value : undefined) }; break;
      case 50: message = { case: 'splice', value: readSpliceRequest(reader, reader.delimit(), message.case === 'splice' ? message.value : undefined) }; break;
      case 58: message = { case: 'clear', value: readClearRequest(reader, reader.delimit(), message.case === 'clear' ? message.value : undefined) }; break;
      case 66: message = { case: 'range', value: readRangeRequest(reader, reader.delimit(), message.case === 'range' ? message.value : undefined) }; break;
      case 74: message = { case: 'getElement', value: readGetElementRequest(reader, reader.delimit(), message.case === 'getElement' ? message.value : undefined) }; break;
      case 82: message = { case: 'update', value: readUpdateRequest(reader, reader.delimit(), message.case === 'update' ? message.value : undefined) }; break;
      case 90: message = { case: 'deleteElement', value: readDeleteElementRequest(reader, reader.delimit(), message.case === 'deleteElement' ? message.value : undefined) }; break;
      case 98: message = { case: 'put', value: readPutRequest(reader, reader.delimit(), message.case === 'put' ? message.value : undefined) }; break;
      case 106: message = { case: 'readCursor', value: readReadCursorRequest(reader, reader.delimit(), message.case === 'readCursor' ? message.value : undefined) }; break;
      case 114: message = { case: 'createList', value: readCreateListRequest(reader, reader.delimit(), message.case === 'createList' ? message.value : undefined) }; break;
      case 122: message = { case: 'getList', value: readGetListRequest(reader, reader.delimit(), message.case === 'getList' ? message.value : undefined) }; break;
      case 130: message = { case: 'listLists', value: readListNamesRequest(reader, reader.delimit(), message.case === 'listLists' ? message.value : undefined) }; break;
      case 138: message = { case: 'deleteList', value: readDeleteListRequest(reader, reader.delimit(), message.case === 'deleteList' ? message.value : undefined) }; break;
      case 146: message = { case: 'rotate', value: readRotateRequest(reader, reader.delimit(), message.case === 'rotate' ? message.value : undefined) }; break;
      case 154: message = { case: 'exchange', value: readExchangeRequest(reader, reader.delimit(), message.case === 'exchange' ? message.value : undefined) }; break;
      case 162: message = { case: 'swap', value: readSwapRequest(reader, reader.delimit(), message.case === 'swap' ? message.value : undefined) }; break;
      case 170: message = { case: 'getLayout', value: readGetLayoutRequest(reader, reader.delimit(), message.case === 'getLayout' ? message.value : undefined) }; break;
      case 178: message = { case: 'createTable', value: readCreateTableRequest(reader, reader.delimit(), message.case === 'createTable' ? message.value : undefined) }; break;
      case 186: message = { case: 'getTable', value: readGetTableRequest(reader, reader.delimit(), message.case === 'getTable' ? message.value : undefined) }; break;
      case 194: message = { case: 'listTables', value: readListNamesRequest(reader, reader.delimit(), message.case === 'listTables' ? message.value : undefined) }; break;
      case 202: message = { case: 'deleteTable', value: readDeleteTableRequest(reader, reader.delimit(), message.case === 'deleteTable' ? message.value : undefined) }; break;
      case 210: message = { case: 'scanTable', value: readScanTableRequest(reader, reader.delimit(), message.case === 'scanTable' ? message.value : undefined) }; break;
      case 218: message = { case: 'createClass', value: readCreateClassRequest(reader, reader.delimit(), message.case === 'createClass' ? message.value : undefined) }; break;
      case 226: message = { case: 'getClass', value: readGetClassRequest(reader, reader.delimit(), message.case === 'getClass' ? message.value : undefined) }; break;
      case 234: message = { case: 'listClasses', value: readListNamesRequest(reader, reader.delimit(), message.case === 'listClasses' ? message.value : undefined) }; break;
      case 242: message = { case: 'openCursor', value: readOpenCursorRequest(reader, reader.delimit(), message.case === 'openCursor' ? message.value : undefined) }; break;
      case 250: message = { case: 'seekCursor', value: readSeekCursorRequest(reader, reader.delimit(), message.case === 'seekCursor' ? message.value : undefined) }; break;
      case 258: message = { case: 'closeCursor', value: readCloseCursorRequest(reader, reader.delimit(), message.case === 'closeCursor' ? message.value : undefined) }; break;
      case 266: message = { case: 'renew', value: readRenewRequest(reader, reader.delimit(), message.case === 'renew' ? message.value : undefined) }; break;
      case 274: message = { case: 'updateList', value: readUpdateListRequest(reader, reader.delimit(), message.case === 'updateList' ? message.value : undefined) }; break;
      case 282: message = { case: 'requeue', value: readRequeueRequest(reader, reader.delimit(), message.case === 'requeue' ? message.value : undefined) }; break;
      case 290: message = { case: 'expire', value: readExpireRequest(reader, reader.delimit(), message.case === 'expire' ? message.value : undefined) }; break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeOp(writer: Writer, message: Init<Op>): void {
  switch (message.case) {
    case 'insert': { const start: number = writer.open(18); writeInsertRequest(writer, message.value); writer.close(start); break; }
    case 'pop': { const start: number = writer.open(26); writePopRequest(writer, message.value); writer.close(start); break; }
    case 'remove': { const start: number = writer.open(34); writeRemoveRequest(writer, message.value); writer.close(start); break; }
    case 'move': { const start: number = writer.open(42); writeMoveRequest(writer, message.value); writer.close(start); break; }
    case 'splice': { const start: number = writer.open(50); writeSpliceRequest(writer, message.value); writer.close(start); break; }
    case 'clear': { const start: number = writer.open(58); writeClearRequest(writer, message.value); writer.close(start); break; }
    case 'range': { const start: number = writer.open(66); writeRangeRequest(writer, message.value); writer.close(start); break; }
    case 'getElement': { const start: number = writer.open(74); writeGetElementRequest(writer, message.value); writer.close(start); break; }
    case 'update': { const start: number = writer.open(82); writeUpdateRequest(writer, message.value); writer.close(start); break; }
    case 'deleteElement': { const start: number = writer.open(90); writeDeleteElementRequest(writer, message.value); writer.close(start); break; }
    case 'put': { const start: number = writer.open(98); writePutRequest(writer, message.value); writer.close(start); break; }
    case 'readCursor': { const start: number = writer.open(106); writeReadCursorRequest(writer, message.value); writer.close(start); break; }
    case 'createList': { const start: number = writer.open(114); writeCreateListRequest(writer, message.value); writer.close(start); break; }
    case 'getList': { const start: number = writer.open(122); writeGetListRequest(writer, message.value); writer.close(start); break; }
    case 'listLists': { const start: number = writer.open(130); writeListNamesRequest(writer, message.value); writer.close(start); break; }
    case 'deleteList': { const start: number = writer.open(138); writeDeleteListRequest(writer, message.value); writer.close(start); break; }
    case 'rotate': { const start: number = writer.open(146); writeRotateRequest(writer, message.value); writer.close(start); break; }
    case 'exchange': { const start: number = writer.open(154); writeExchangeRequest(writer, message.value); writer.close(start); break; }
    case 'swap': { const start: number = writer.open(162); writeSwapRequest(writer, message.value); writer.close(start); break; }
    case 'getLayout': { const start: number = writer.open(170); writeGetLayoutRequest(writer, message.value); writer.close(start); break; }
    case 'createTable': { const start: number = writer.open(178); writeCreateTableRequest(writer, message.value); writer.close(start); break; }
    case 'getTable': { const start: number = writer.open(186); writeGetTableRequest(writer, message.value); writer.close(start); break; }
    case 'listTables': { const start: number = writer.open(194); writeListNamesRequest(writer, message.value); writer.close(start); break; }
    case 'deleteTable': { const start: number = writer.open(202); writeDeleteTableRequest(writer, message.value); writer.close(start); break; }
    case 'scanTable': { const start: number = writer.open(210); writeScanTableRequest(writer, message.value); writer.close(start); break; }
    case 'createClass': { const start: number = writer.open(218); writeCreateClassRequest(writer, message.value); writer.close(start); break; }
    case 'getClass': { const start: number = writer.open(226); writeGetClassRequest(writer, message.value); writer.close(start); break; }
    case 'listClasses': { const start: number = writer.open(234); writeListNamesRequest(writer, message.value); writer.close(start); break; }
    case 'openCursor': { const start: number = writer.open(242); writeOpenCursorRequest(writer, message.value); writer.close(start); break; }
    case 'seekCursor': { const start: number = writer.open(250); writeSeekCursorRequest(writer, message.value); writer.close(start); break; }
    case 'closeCursor': { const start: number = writer.open(258); writeCloseCursorRequest(writer, message.value); writer.close(start); break; }
    case 'renew': { const start: number = writer.open(266); writeRenewRequest(writer, message.value); writer.close(start); break; }
    case 'updateList': { const start: number = writer.open(274); writeUpdateListRequest(writer, message.value); writer.close(start); break; }
    case 'requeue': { const start: number = writer.open(282); writeRequeueRequest(writer, message.value); writer.close(start); break; }
    case 'expire': { const start: number = writer.open(290); writeExpireRequest(writer, message.value); writer.close(start); break; }
  }
}

export const Op: MessageType<Op> = {
  name: 'Op',
  comment: "One operation of a batch. Set exactly one field.",
  isUnion: true,
  isAnswer: false,
  fields: [
    { name: 'insert', protoName: 'insert', number: 2, kind: 'message', type: () => InsertRequest, repeated: false, optional: true, comment: "" },
    { name: 'pop', protoName: 'pop', number: 3, kind: 'message', type: () => PopRequest, repeated: false, optional: true, comment: "" },
    { name: 'remove', protoName: 'remove', number: 4, kind: 'message', type: () => RemoveRequest, repeated: false, optional: true, comment: "" },
    { name: 'move', protoName: 'move', number: 5, kind: 'message', type: () => MoveRequest, repeated: false, optional: true, comment: "" },
    { name: 'splice', protoName: 'splice', number: 6, kind: 'message', type: () => SpliceRequest, repeated: false, optional: true, comment: "" },
    { name: 'clear', protoName: 'clear', number: 7, kind: 'message', type: () => ClearRequest, repeated: false, optional: true, comment: "" },
    { name: 'range', protoName: 'range', number: 8, kind: 'message', type: () => RangeRequest, repeated: false, optional: true, comment: "" },
    { name: 'getElement', protoName: 'get_element', number: 9, kind: 'message', type: () => GetElementRequest, repeated: false, optional: true, comment: "" },
    { name: 'update', protoName: 'update', number: 10, kind: 'message', type: () => UpdateRequest, repeated: false, optional: true, comment: "" },
    { name: 'deleteElement', protoName: 'delete_element', number: 11, kind: 'message', type: () => DeleteElementRequest, repeated: false, optional: true, comment: "" },
    { name: 'put', protoName: 'put', number: 12, kind: 'message', type: () => PutRequest, repeated: false, optional: true, comment: "" },
    { name: 'readCursor', protoName: 'read_cursor', number: 13, kind: 'message', type: () => ReadCursorRequest, repeated: false, optional: true, comment: "" },
    { name: 'createList', protoName: 'create_list', number: 14, kind: 'message', type: () => CreateListRequest, repeated: false, optional: true, comment: "" },
    { name: 'getList', protoName: 'get_list', number: 15, kind: 'message', type: () => GetListRequest, repeated: false, optional: true, comment: "" },
    { name: 'listLists', protoName: 'list_lists', number: 16, kind: 'message', type: () => ListNamesRequest, repeated: false, optional: true, comment: "" },
    { name: 'deleteList', protoName: 'delete_list', number: 17, kind: 'message', type: () => DeleteListRequest, repeated: false, optional: true, comment: "" },
    { name: 'rotate', protoName: 'rotate', number: 18, kind: 'message', type: () => RotateRequest, repeated: false, optional: true, comment: "" },
    { name: 'exchange', protoName: 'exchange', number: 19, kind: 'message', type: () => ExchangeRequest, repeated: false, optional: true, comment: "" },
    { name: 'swap', protoName: 'swap', number: 20, kind: 'message', type: () => SwapRequest, repeated: false, optional: true, comment: "" },
    { name: 'getLayout', protoName: 'get_layout', number: 21, kind: 'message', type: () => GetLayoutRequest, repeated: false, optional: true, comment: "" },
    { name: 'createTable', protoName: 'create_table', number: 22, kind: 'message', type: () => CreateTableRequest, repeated: false, optional: true, comment: "" },
    { name: 'getTable', protoName: 'get_table', number: 23, kind: 'message', type: () => GetTableRequest, repeated: false, optional: true, comment: "" },
    { name: 'listTables', protoName: 'list_tables', number: 24, kind: 'message', type: () => ListNamesRequest, repeated: false, optional: true, comment: "" },
    { name: 'deleteTable', protoName: 'delete_table', number: 25, kind: 'message', type: () => DeleteTableRequest, repeated: false, optional: true, comment: "" },
    { name: 'scanTable', protoName: 'scan_table', number: 26, kind: 'message', type: () => ScanTableRequest, repeated: false, optional: true, comment: "" },
    { name: 'createClass', protoName: 'create_class', number: 27, kind: 'message', type: () => CreateClassRequest, repeated: false, optional: true, comment: "" },
    { name: 'getClass', protoName: 'get_class', number: 28, kind: 'message', type: () => GetClassRequest, repeated: false, optional: true, comment: "" },
    { name: 'listClasses', protoName: 'list_classes', number: 29, kind: 'message', type: () => ListNamesRequest, repeated: false, optional: true, comment: "" },
    { name: 'openCursor', protoName: 'open_cursor', number: 30, kind: 'message', type: () => OpenCursorRequest, repeated: false, optional: true, comment: "" },
    { name: 'seekCursor', protoName: 'seek_cursor', number: 31, kind: 'message', type: () => SeekCursorRequest, repeated: false, optional: true, comment: "" },
    { name: 'closeCursor', protoName: 'close_cursor', number: 32, kind: 'message', type: () => CloseCursorRequest, repeated: false, optional: true, comment: "" },
    { name: 'renew', protoName: 'renew', number: 33, kind: 'message', type: () => RenewRequest, repeated: false, optional: true, comment: "" },
    { name: 'updateList', protoName: 'update_list', number: 34, kind: 'message', type: () => UpdateListRequest, repeated: false, optional: true, comment: "" },
    { name: 'requeue', protoName: 'requeue', number: 35, kind: 'message', type: () => RequeueRequest, repeated: false, optional: true, comment: "" },
    { name: 'expire', protoName: 'expire', number: 36, kind: 'message', type: () => ExpireRequest, repeated: false, optional: true, comment: "" },
  ],
  read: readOp,
  write: writeOp,
};

export type Result =
  | { case: 'error'; value: Failure }
  | { case: 'insert'; value: InsertResponse }
  | { case: 'pop'; value: PopResponse }
  | { case: 'remove'; value: RemoveResponse }
  | { case: 'move'; value: LengthResponse }
  | { case: 'splice'; value: SpliceResponse }
  | { case: 'clear'; value: ClearResponse }
  | { case: 'range'; value: RangeResponse }
  | { case: 'getElement'; value: GetElementResponse }
  | { case: 'update'; value: ElementResponse }
  | { case: 'deleteElement'; value: ElementResponse }
  | { case: 'put'; value: PutResponse }
  | { case: 'readCursor'; value: ReadCursorResponse }
  | { case: 'createList'; value: ListInfo }
  | { case: 'getList'; value: ListInfo }
  | { case: 'listLists'; value: ListListsResponse }
  | { case: 'deleteList'; value: DeleteListResponse }
  | { case: 'rotate'; value: LengthResponse }
  | { case: 'exchange'; value: ExchangeResponse }
  | { case: 'swap'; value: LengthResponse }
  | { case: 'getLayout'; value: GetLayoutResponse }
  | { case: 'createTable'; value: TableInfo }
  | { case: 'getTable'; value: TableInfo }
  | { case: 'listTables'; value: ListTablesResponse }
  | { case: 'deleteTable'; value: DeleteTableResponse }
  | { case: 'scanTable'; value: ScanTableResponse }
  | { case: 'createClass'; value: ClassInfo }
  | { case: 'getClass'; value: ClassInfo }
  | { case: 'listClasses'; value: ListClassesResponse }
  | { case: 'openCursor'; value: OpenCursorResponse }
  | { case: 'seekCursor'; value: SeekCursorResponse }
  | { case: 'closeCursor'; value: CloseCursorResponse }
  | { case: 'renew'; value: ElementResponse }
  | { case: 'updateList'; value: ListInfo }
  | { case: 'requeue'; value: RequeueResponse }
  | { case: 'expire'; value: ExpireResponse }
  | { case: undefined; value: undefined };

function readResult(reader: Reader, end: number, earlier?: Result): Result {
  let message: Result = earlier ?? { case: undefined, value: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message = { case: 'error', value: readFailure(reader, reader.delimit(), message.case === 'error' ? message.value : undefined) }; break;
      case 18: message = { case: 'insert', value: readInsertResponse(reader, reader.delimit(), message.case === 'insert' ? message.value : undefined) }; break;
      case 26: message = { case: 'pop', value: readPopResponse(reader, reader.delimit(), message.case === 'pop' ? message.value : undefined) }; break;
      case 34: message = { case: 'remove', value: readRemoveResponse(reader, reader.delimit(), message.case === 'remove' ? message.value : undefined) }; break;
      case 42: message = { case: 'move', value: readLengthResponse(reader, reader.delimit(), message.case === 'move' ? message.value : undefined) }; break;
      case 50: message = { case: 'splice', value: readSpliceResponse(reader, reader.delimit(), message.case === 'splice' ? message.value : undefined) }; break;
      case 58: message = { case: 'clear', value: readClearResponse(reader, reader.delimit(), message.case === 'clear' ? message.value : undefined) }; break;
      case 66: message = { case: 'range', value: readRangeResponse(reader, reader.delimit(), message.case === 'range' ? message.value : undefined) }; break;
      case 74: message = { case: 'getElement', value: readGetElementResponse(reader, reader.delimit(), message.case === 'getElement' ? message.value : undefined) }; break;
      case 82: message = { case: 'update', value: readElementResponse(reader, reader.delimit(), message.case === 'update' ? message.value : undefined) }; break;
      case 90: message = { case: 'deleteElement', value: readElementResponse(reader, reader.delimit(), message.case === 'deleteElement' ? message.value : undefined) }; break;
      case 98: message = { case: 'put', value: readPutResponse(reader, reader.delimit(), message.case === 'put' ? message.value : undefined) }; break;
      case 106: message = { case: 'readCursor', value: readReadCursorResponse(reader, reader.delimit(), message.case === 'readCursor' ? message.value : undefined) }; break;
      case 114: message = { case: 'createList', value: readListInfo(reader, reader.delimit(), message.case === 'createList' ? message.value : undefined) }; break;
      case 122: message = { case: 'getList', value: readListInfo(reader, reader.delimit(), message.case === 'getList' ? message.value : undefined) }; break;
      case 130: message = { case: 'listLists', value: readListListsResponse(reader, reader.delimit(), message.case === 'listLists' ? message.value : undefined) }; break;
      case 138: message = { case: 'deleteList', value: readDeleteListResponse(reader, reader.delimit(), message.case === 'deleteList' ? message.value : undefined) }; break;
      case 146: message = { case: 'rotate', value: readLengthResponse(reader, reader.delimit(), message.case === 'rotate' ? message.value : undefined) }; break;
      case 154: message = { case: 'exchange', value: readExchangeResponse(reader, reader.delimit(), message.case === 'exchange' ? message.value : undefined) }; break;
      case 162: message = { case: 'swap', value: readLengthResponse(reader, reader.delimit(), message.case === 'swap' ? message.value : undefined) }; break;
      case 170: message = { case: 'getLayout', value: readGetLayoutResponse(reader, reader.delimit(), message.case === 'getLayout' ? message.value : undefined) }; break;
      case 178: message = { case: 'createTable', value: readTableInfo(reader, reader.delimit(), message.case === 'createTable' ? message.value : undefined) }; break;
      case 186: message = { case: 'getTable', value: readTableInfo(reader, reader.delimit(), message.case === 'getTable' ? message.value : undefined) }; break;
      case 194: message = { case: 'listTables', value: readListTablesResponse(reader, reader.delimit(), message.case === 'listTables' ? message.value : undefined) }; break;
      case 202: message = { case: 'deleteTable', value: readDeleteTableResponse(reader, reader.delimit(), message.case === 'deleteTable' ? message.value : undefined) }; break;
      case 210: message = { case: 'scanTable', value: readScanTableResponse(reader, reader.delimit(), message.case === 'scanTable' ? message.value : undefined) }; break;
      case 218: message = { case: 'createClass', value: readClassInfo(reader, reader.delimit(), message.case === 'createClass' ? message.value : undefined) }; break;
      case 226: message = { case: 'getClass', value: readClassInfo(reader, reader.delimit(), message.case === 'getClass' ? message.value : undefined) }; break;
      case 234: message = { case: 'listClasses', value: readListClassesResponse(reader, reader.delimit(), message.case === 'listClasses' ? message.value : undefined) }; break;
      case 242: message = { case: 'openCursor', value: readOpenCursorResponse(reader, reader.delimit(), message.case === 'openCursor' ? message.value : undefined) }; break;
      case 250: message = { case: 'seekCursor', value: readSeekCursorResponse(reader, reader.delimit(), message.case === 'seekCursor' ? message.value : undefined) }; break;
      case 258: message = { case: 'closeCursor', value: readCloseCursorResponse(reader, reader.delimit(), message.case === 'closeCursor' ? message.value : undefined) }; break;
      case 266: message = { case: 'renew', value: readElementResponse(reader, reader.delimit(), message.case === 'renew' ? message.value : undefined) }; break;
      case 274: message = { case: 'updateList', value: readListInfo(reader, reader.delimit(), message.case === 'updateList' ? message.value : undefined) }; break;
      case 282: message = { case: 'requeue', value: readRequeueResponse(reader, reader.delimit(), message.case === 'requeue' ? message.value : undefined) }; break;
      case 290: message = { case: 'expire', value: readExpireResponse(reader, reader.delimit(), message.case === 'expire' ? message.value : undefined) }; break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeResult(writer: Writer, message: Init<Result>): void {
  switch (message.case) {
    case 'error': { const start: number = writer.open(10); writeFailure(writer, message.value); writer.close(start); break; }
    case 'insert': { const start: number = writer.open(18); writeInsertResponse(writer, message.value); writer.close(start); break; }
    case 'pop': { const start: number = writer.open(26); writePopResponse(writer, message.value); writer.close(start); break; }
    case 'remove': { const start: number = writer.open(34); writeRemoveResponse(writer, message.value); writer.close(start); break; }
    case 'move': { const start: number = writer.open(42); writeLengthResponse(writer, message.value); writer.close(start); break; }
    case 'splice': { const start: number = writer.open(50); writeSpliceResponse(writer, message.value); writer.close(start); break; }
    case 'clear': { const start: number = writer.open(58); writeClearResponse(writer, message.value); writer.close(start); break; }
    case 'range': { const start: number = writer.open(66); writeRangeResponse(writer, message.value); writer.close(start); break; }
    case 'getElement': { const start: number = writer.open(74); writeGetElementResponse(writer, message.value); writer.close(start); break; }
    case 'update': { const start: number = writer.open(82); writeElementResponse(writer, message.value); writer.close(start); break; }
    case 'deleteElement': { const start: number = writer.open(90); writeElementResponse(writer, message.value); writer.close(start); break; }
    case 'put': { const start: number = writer.open(98); writePutResponse(writer, message.value); writer.close(start); break; }
    case 'readCursor': { const start: number = writer.open(106); writeReadCursorResponse(writer, message.value); writer.close(start); break; }
    case 'createList': { const start: number = writer.open(114); writeListInfo(writer, message.value); writer.close(start); break; }
    case 'getList': { const start: number = writer.open(122); writeListInfo(writer, message.value); writer.close(start); break; }
    case 'listLists': { const start: number = writer.open(130); writeListListsResponse(writer, message.value); writer.close(start); break; }
    case 'deleteList': { const start: number = writer.open(138); writeDeleteListResponse(writer, message.value); writer.close(start); break; }
    case 'rotate': { const start: number = writer.open(146); writeLengthResponse(writer, message.value); writer.close(start); break; }
    case 'exchange': { const start: number = writer.open(154); writeExchangeResponse(writer, message.value); writer.close(start); break; }
    case 'swap': { const start: number = writer.open(162); writeLengthResponse(writer, message.value); writer.close(start); break; }
    case 'getLayout': { const start: number = writer.open(170); writeGetLayoutResponse(writer, message.value); writer.close(start); break; }
    case 'createTable': { const start: number = writer.open(178); writeTableInfo(writer, message.value); writer.close(start); break; }
    case 'getTable': { const start: number = writer.open(186); writeTableInfo(writer, message.value); writer.close(start); break; }
    case 'listTables': { const start: number = writer.open(194); writeListTablesResponse(writer, message.value); writer.close(start); break; }
    case 'deleteTable': { const start: number = writer.open(202); writeDeleteTableResponse(writer, message.value); writer.close(start); break; }
    case 'scanTable': { const start: number = writer.open(210); writeScanTableResponse(writer, message.value); writer.close(start); break; }
    case 'createClass': { const start: number = writer.open(218); writeClassInfo(writer, message.value); writer.close(start); break; }
    case 'getClass': { const start: number = writer.open(226); writeClassInfo(writer, message.value); writer.close(start); break; }
    case 'listClasses': { const start: number = writer.open(234); writeListClassesResponse(writer, message.value); writer.close(start); break; }
    case 'openCursor': { const start: number = writer.open(242); writeOpenCursorResponse(writer, message.value); writer.close(start); break; }
    case 'seekCursor': { const start: number = writer.open(250); writeSeekCursorResponse(writer, message.value); writer.close(start); break; }
    case 'closeCursor': { const start: number = writer.open(258); writeCloseCursorResponse(writer, message.value); writer.close(start); break; }
    case 'renew': { const start: number = writer.open(266); writeElementResponse(writer, message.value); writer.close(start); break; }
    case 'updateList': { const start: number = writer.open(274); writeListInfo(writer, message.value); writer.close(start); break; }
    case 'requeue': { const start: number = writer.open(282); writeRequeueResponse(writer, message.value); writer.close(start); break; }
    case 'expire': { const start: number = writer.open(290); writeExpireResponse(writer, message.value); writer.close(start); break; }
  }
}

export const Result: MessageType<Result> = {
  name: 'Result',
  comment: "The answer to one op: the field of the same name, or `error`.",
  isUnion: true,
  isAnswer: false,
  fields: [
    { name: 'error', protoName: 'error', number: 1, kind: 'message', type: () => Failure, repeated: false, optional: true, comment: "" },
    { name: 'insert', protoName: 'insert', number: 2, kind: 'message', type: () => InsertResponse, repeated: false, optional: true, comment: "" },
    { name: 'pop', protoName: 'pop', number: 3, kind: 'message', type: () => PopResponse, repeated: false, optional: true, comment: "" },
    { name: 'remove', protoName: 'remove', number: 4, kind: 'message', type: () => RemoveResponse, repeated: false, optional: true, comment: "" },
    { name: 'move', protoName: 'move', number: 5, kind: 'message', type: () => LengthResponse, repeated: false, optional: true, comment: "" },
    { name: 'splice', protoName: 'splice', number: 6, kind: 'message', type: () => SpliceResponse, repeated: false, optional: true, comment: "" },
    { name: 'clear', protoName: 'clear', number: 7, kind: 'message', type: () => ClearResponse, repeated: false, optional: true, comment: "" },
    { name: 'range', protoName: 'range', number: 8, kind: 'message', type: () => RangeResponse, repeated: false, optional: true, comment: "" },
    { name: 'getElement', protoName: 'get_element', number: 9, kind: 'message', type: () => GetElementResponse, repeated: false, optional: true, comment: "" },
    { name: 'update', protoName: 'update', number: 10, kind: 'message', type: () => ElementResponse, repeated: false, optional: true, comment: "" },
    { name: 'deleteElement', protoName: 'delete_element', number: 11, kind: 'message', type: () => ElementResponse, repeated: false, optional: true, comment: "" },
    { name: 'put', protoName: 'put', number: 12, kind: 'message', type: () => PutResponse, repeated: false, optional: true, comment: "" },
    { name: 'readCursor', protoName: 'read_cursor', number: 13, kind: 'message', type: () => ReadCursorResponse, repeated: false, optional: true, comment: "" },
    { name: 'createList', protoName: 'create_list', number: 14, kind: 'message', type: () => ListInfo, repeated: false, optional: true, comment: "" },
    { name: 'getList', protoName: 'get_list', number: 15, kind: 'message', type: () => ListInfo, repeated: false, optional: true, comment: "" },
    { name: 'listLists', protoName: 'list_lists', number: 16, kind: 'message', type: () => ListListsResponse, repeated: false, optional: true, comment: "" },
    { name: 'deleteList', protoName: 'delete_list', number: 17, kind: 'message', type: () => DeleteListResponse, repeated: false, optional: true, comment: "" },
    { name: 'rotate', protoName: 'rotate', number: 18, kind: 'message', type: () => LengthResponse, repeated: false, optional: true, comment: "" },
    { name: 'exchange', protoName: 'exchange', number: 19, kind: 'message', type: () => ExchangeResponse, repeated: false, optional: true, comment: "" },
    { name: 'swap', protoName: 'swap', number: 20, kind: 'message', type: () => LengthResponse, repeated: false, optional: true, comment: "" },
    { name: 'getLayout', protoName: 'get_layout', number: 21, kind: 'message', type: () => GetLayoutResponse, repeated: false, optional: true, comment: "" },
    { name: 'createTable', protoName: 'create_table', number: 22, kind: 'message', type: () => TableInfo, repeated: false, optional: true, comment: "" },
    { name: 'getTable', protoName: 'get_table', number: 23, kind: 'message', type: () => TableInfo, repeated: false, optional: true, comment: "" },
    { name: 'listTables', protoName: 'list_tables', number: 24, kind: 'message', type: () => ListTablesResponse, repeated: false, optional: true, comment: "" },
    { name: 'deleteTable', protoName: 'delete_table', number: 25, kind: 'message', type: () => DeleteTableResponse, repeated: false, optional: true, comment: "" },
    { name: 'scanTable', protoName: 'scan_table', number: 26, kind: 'message', type: () => ScanTableResponse, repeated: false, optional: true, comment: "" },
    { name: 'createClass', protoName: 'create_class', number: 27, kind: 'message', type: () => ClassInfo, repeated: false, optional: true, comment: "" },
    { name: 'getClass', protoName: 'get_class', number: 28, kind: 'message', type: () => ClassInfo, repeated: false, optional: true, comment: "" },
    { name: 'listClasses', protoName: 'list_classes', number: 29, kind: 'message', type: () => ListClassesResponse, repeated: false, optional: true, comment: "" },
    { name: 'openCursor', protoName: 'open_cursor', number: 30, kind: 'message', type: () => OpenCursorResponse, repeated: false, optional: true, comment: "" },
    { name: 'seekCursor', protoName: 'seek_cursor', number: 31, kind: 'message', type: () => SeekCursorResponse, repeated: false, optional: true, comment: "" },
    { name: 'closeCursor', protoName: 'close_cursor', number: 32, kind: 'message', type: () => CloseCursorResponse, repeated: false, optional: true, comment: "" },
    { name: 'renew', protoName: 'renew', number: 33, kind: 'message', type: () => ElementResponse, repeated: false, optional: true, comment: "" },
    { name: 'updateList', protoName: 'update_list', number: 34, kind: 'message', type: () => ListInfo, repeated: false, optional: true, comment: "" },
    { name: 'requeue', protoName: 'requeue', number: 35, kind: 'message', type: () => RequeueResponse, repeated: false, optional: true, comment: "" },
    { name: 'expire', protoName: 'expire', number: 36, kind: 'message', type: () => ExpireResponse, repeated: false, optional: true, comment: "" },
  ],
  read: readResult,
  write: writeResult,
};

export interface BatchRequest {
  ops: Op[];
  /** The first failure undoes the rest, and is the error of the request. */
  atomic: boolean;
  /** A batch that is repeated under this key has one effect, and gets the same answer. */
  idempotencyKey: string | undefined;
  /** Earlier keys whose answers have arrived and that will never be sent again. Frees their room. */
  forgetKeys: string[];
  /** Only in Pipeline, whose metadata is the whole stream's: this batch's W3C `traceparent`. */
  traceparent: string | undefined;
  /** The W3C `tracestate` that goes with `traceparent`. */
  tracestate: string | undefined;
}

function readBatchRequest(reader: Reader, end: number, earlier?: BatchRequest): BatchRequest {
  const message: BatchRequest = earlier ?? { ops: [], atomic: false, idempotencyKey: undefined, forgetKeys: [], traceparent: undefined, tracestate: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.ops = reader.append(message.ops, readOp(reader, reader.delimit(), undefined), 'ops'); break;
      case 16: message.atomic = reader.bool(); break;
      case 26: message.idempotencyKey = reader.string(3, 'idempotencyKey'); break;
      case 34: message.forgetKeys = reader.append(message.forgetKeys, reader.string(4, 'forgetKeys'), 'forgetKeys'); break;
      case 42: message.traceparent = reader.string(5, 'traceparent'); break;
      case 50: message.tracestate = reader.string(6, 'tracestate'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeBatchRequest(writer: Writer, message: Init<BatchRequest>): void {
  if (message.ops !== undefined) for (const item of message.ops) { const start: number = writer.open(10); writeOp(writer, item); writer.close(start); }
  if (message.atomic) { writer.bool(16, message.atomic); }
  if (message.idempotencyKey !== undefined) { writer.string(26, message.idempotencyKey); }
  if (message.forgetKeys !== undefined) for (const item of message.forgetKeys) { writer.string(34, item); }
  if (message.traceparent !== undefined) { writer.string(42, message.traceparent); }
  if (message.tracestate !== undefined) { writer.string(50, message.tracestate); }
}

export const BatchRequest: MessageType<BatchRequest> = {
  name: 'BatchRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'ops', protoName: 'ops', number: 1, kind: 'message', type: () => Op, repeated: true, optional: false, comment: "" },
    { name: 'atomic', protoName: 'atomic', number: 2, kind: 'bool', repeated: false, optional: false, comment: "The first failure undoes the rest, and is the error of the request." },
    { name: 'idempotencyKey', protoName: 'idempotency_key', number: 3, kind: 'string', repeated: false, optional: true, comment: "A batch that is repeated under this key has one effect, and gets the same answer." },
    { name: 'forgetKeys', protoName: 'forget_keys', number: 4, kind: 'string', repeated: true, optional: false, comment: "Earlier keys whose answers have arrived and that will never be sent again. Frees their room." },
    { name: 'traceparent', protoName: 'traceparent', number: 5, kind: 'string', repeated: false, optional: true, comment: "Only in Pipeline, whose metadata is the whole stream's: this batch's W3C `traceparent`." },
    { name: 'tracestate', protoName: 'tracestate', number: 6, kind: 'string', repeated: false, optional: true, comment: "The W3C `tracestate` that goes with `traceparent`." },
  ],
  read: readBatchRequest,
  write: writeBatchRequest,
};

export interface BatchResponse {
  /** One for each op, in order. */
  results: Result[];
  /** Only in Pipeline: the batch failed as a whole. */
  error: Failure | undefined;
}

function readBatchResponse(reader: Reader, end: number, earlier?: BatchResponse): BatchResponse {
  const message: BatchResponse = earlier ?? { results: [], error: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.results = reader.append(message.results, readResult(reader, reader.delimit(), undefined), 'results'); break;
      case 18: message.error = readFailure(reader, reader.delimit(), message.error); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeBatchResponse(writer: Writer, message: Init<BatchResponse>): void {
  if (message.results !== undefined) for (const item of message.results) { const start: number = writer.open(10); writeResult(writer, item); writer.close(start); }
  if (message.error !== undefined) { const start: number = writer.open(18); writeFailure(writer, message.error); writer.close(start); }
}

export const BatchResponse: MessageType<BatchResponse> = {
  name: 'BatchResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'results', protoName: 'results', number: 1, kind: 'message', type: () => Result, repeated: true, optional: false, comment: "One for each op, in order." },
    { name: 'error', protoName: 'error', number: 2, kind: 'message', type: () => Failure, repeated: false, optional: true, comment: "Only in Pipeline: the batch failed as a whole." },
  ],
  read: readBatchResponse,
  write: writeBatchResponse,
};

export type GetCallerRequest = Record<string, never>;

function readGetCallerRequest(reader: Reader, end: number, earlier?: GetCallerRequest): GetCallerRequest {
  const message: GetCallerRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetCallerRequest(_writer: Writer, _message: Init<GetCallerRequest>): void {

}

export const GetCallerRequest: MessageType<GetCallerRequest> = {
  name: 'GetCallerRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readGetCallerRequest,
  write: writeGetCallerRequest,
};

export interface GetCallerResponse {
  /** `read`, `write` or `admin`. Without tokens, everyone is `admin`. */
  role: string;
  /** The namespaces that exist and that the token covers, by name. */
  namespaces: string[];
  /** The token covers every namespace, also those that are made later. */
  allNamespaces: boolean;
  /** The server asks for tokens. */
  tokensInUse: boolean;
  /** The token's name in the tokens file. Absent without tokens. */
  name: string | undefined;
}

function readGetCallerResponse(reader: Reader, end: number, earlier?: GetCallerResponse): GetCallerResponse {
  const message: GetCallerResponse = earlier ?? { role: '', namespaces: [], allNamespaces: false, tokensInUse: false, name: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.role = reader.string(1, 'role'); break;
      case 18: message.namespaces = reader.append(message.namespaces, reader.string(2, 'namespaces'), 'namespaces'); break;
      case 24: message.allNamespaces = reader.bool(); break;
      case 32: message.tokensInUse = reader.bool(); break;
      case 42: message.name = reader.string(5, 'name'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetCallerResponse(writer: Writer, message: Init<GetCallerResponse>): void {
  if (message.role) { writer.string(10, message.role); }
  if (message.namespaces !== undefined) for (const item of message.namespaces) { writer.string(18, item); }
  if (message.allNamespaces) { writer.bool(24, message.allNamespaces); }
  if (message.tokensInUse) { writer.bool(32, message.tokensInUse); }
  if (message.name !== undefined) { writer.string(42, message.name); }
}

export const GetCallerResponse: MessageType<GetCallerResponse> = {
  name: 'GetCallerResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'role', protoName: 'role', number: 1, kind: 'string', repeated: false, optional: false, comment: "`read`, `write` or `admin`. Without tokens, everyone is `admin`." },
    { name: 'namespaces', protoName: 'namespaces', number: 2, kind: 'string', repeated: true, optional: false, comment: "The namespaces that exist and that the token covers, by name." },
    { name: 'allNamespaces', protoName: 'all_namespaces', number: 3, kind: 'bool', repeated: false, optional: false, comment: "The token covers every namespace, also those that are made later." },
    { name: 'tokensInUse', protoName: 'tokens_in_use', number: 4, kind: 'bool', repeated: false, optional: false, comment: "The server asks for tokens." },
    { name: 'name', protoName: 'name', number: 5, kind: 'string', repeated: false, optional: true, comment: "The token's name in the tokens file. Absent without tokens." },
  ],
  read: readGetCallerResponse,
  write: writeGetCallerResponse,
};

export type GetActivityRequest = Record<string, never>;

function readGetActivityRequest(reader: Reader, end: number, earlier?: GetActivityRequest): GetActivityRequest {
  const message: GetActivityRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetActivityRequest(_writer: Writer, _message: Init<GetActivityRequest>): void {

}

export const GetActivityRequest: MessageType<GetActivityRequest> = {
  name: 'GetActivityRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readGetActivityRequest,
  write: writeGetActivityRequest,
};

export interface LatencyBucket {
  fromMs: number;
  /** Absent for the last bucket, which is above ten seconds. */
  toMs: number | undefined;
  count: number;
}

function readLatencyBucket(reader: Reader, end: number, earlier?: LatencyBucket): LatencyBucket {
  const message: LatencyBucket = earlier ?? { fromMs: 0, toMs: undefined, count: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 9: message.fromMs = reader.double(); break;
      case 17: message.toMs = reader.double(); break;
      case 25: message.count = reader.double(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeLatencyBucket(writer: Writer, message: Init<LatencyBucket>): void {
  if (message.fromMs) { writer.double(9, message.fromMs); }
  if (message.toMs !== undefined) { writer.double(17, message.toMs); }
  if (message.count) { writer.double(25, message.count); }
}

export const LatencyBucket: MessageType<LatencyBucket> = {
  name: 'LatencyBucket',
  comment: "How many took longer than `fromMs`, and `toMs` at most. The bounds are the same in every answer.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'fromMs', protoName: 'from_ms', number: 1, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'toMs', protoName: 'to_ms', number: 2, kind: 'double', repeated: false, optional: true, comment: "Absent for the last bucket, which is above ten seconds." },
    { name: 'count', protoName: 'count', number: 3, kind: 'double', repeated: false, optional: false, comment: "" },
  ],
  read: readLatencyBucket,
  write: writeLatencyBucket,
};

export interface OperationActivity {
  /** As in a batch, such as `insert`. A request can also be a `batch` or a `pipeline`. */
  operation: string;
  /** With those that were refused. */
  count: number;
  refused: number;
  /** The buckets that are not empty, the fastest first. They are not cumulative. */
  latencies: LatencyBucket[];
}

function readOperationActivity(reader: Reader, end: number, earlier?: OperationActivity): OperationActivity {
  const message: OperationActivity = earlier ?? { operation: '', count: 0, refused: 0, latencies: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.operation = reader.string(1, 'operation'); break;
      case 17: message.count = reader.double(); break;
      case 25: message.refused = reader.double(); break;
      case 34: message.latencies = reader.append(message.latencies, readLatencyBucket(reader, reader.delimit(), undefined), 'latencies'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeOperationActivity(writer: Writer, message: Init<OperationActivity>): void {
  if (message.operation) { writer.string(10, message.operation); }
  if (message.count) { writer.double(17, message.count); }
  if (message.refused) { writer.double(25, message.refused); }
  if (message.latencies !== undefined) for (const item of message.latencies) { const start: number = writer.open(34); writeLatencyBucket(writer, item); writer.close(start); }
}

export const OperationActivity: MessageType<OperationActivity> = {
  name: 'OperationActivity',
  comment: "How often one operation has run, and how long it took.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'operation', protoName: 'operation', number: 1, kind: 'string', repeated: false, optional: false, comment: "As in a batch, such as `insert`. A request can also be a `batch` or a `pipeline`." },
    { name: 'count', protoName: 'count', number: 2, kind: 'double', repeated: false, optional: false, comment: "With those that were refused." },
    { name: 'refused', protoName: 'refused', number: 3, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'latencies', protoName: 'latencies', number: 4, kind: 'message', type: () => LatencyBucket, repeated: true, optional: false, comment: "The buckets that are not empty, the fastest first. They are not cumulative." },
  ],
  read: readOperationActivity,
  write: writeOperationActivity,
};

export interface RefusalCount {
  /** Such as `LIST_FULL`. */
  reason: string;
  count: number;
}

function readRefusalCount(reader: Reader, end: number, earlier?: RefusalCount): RefusalCount {
  const message: RefusalCount = earlier ?? { reason: '', count: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.reason = reader.string(1, 'reason'); break;
      case 17: message.count = reader.double(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeRefusalCount(writer: Writer, message: Init<RefusalCount>): void {
  if (message.reason) { writer.string(10, message.reason); }
  if (message.count) { writer.double(17, message.count); }
}

export const RefusalCount: MessageType<RefusalCount> = {
  name: 'RefusalCount',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'reason', protoName: 'reason', number: 1, kind: 'string', repeated: false, optional: false, comment: "Such as `LIST_FULL`." },
    { name: 'count', protoName: 'count', number: 2, kind: 'double', repeated: false, optional: false, comment: "" },
  ],
  read: readRefusalCount,
  write: writeRefusalCount,
};

export interface HotList {
  list: string;
  /** Ops that named it, averaged over about the last ten seconds. */
  opsPerSecond: number;
  /** 0 if it does not exist. */
  length: number;
}

function readHotList(reader: Reader, end: number, earlier?: HotList): HotList {
  const message: HotList = earlier ?? { list: '', opsPerSecond: 0, length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 17: message.opsPerSecond = reader.double(); break;
      case 24: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeHotList(writer: Writer, message: Init<HotList>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.opsPerSecond) { writer.double(17, message.opsPerSecond); }
  if (message.length) { writer.uint32(24, message.length); }
}

export const HotList: MessageType<HotList> = {
  name: 'HotList',
  comment: "One of the busiest lists. Under load, its ops are counted from a sample.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'opsPerSecond', protoName: 'ops_per_second', number: 2, kind: 'double', repeated: false, optional: false, comment: "Ops that named it, averaged over about the last ten seconds." },
    { name: 'length', protoName: 'length', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "0 if it does not exist." },
  ],
  read: readHotList,
  write: writeHotList,
};

export interface QueueFront {
  list: string;
  /** How long the element that Pop would take next has been in that place. It may be a second too low. */
  frontAgeMs: number;
  length: number;
  paused: boolean;
}

function readQueueFront(reader: Reader, end: number, earlier?: QueueFront): QueueFront {
  const message: QueueFront = earlier ?? { list: '', frontAgeMs: 0, length: 0, paused: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 17: message.frontAgeMs = reader.double(); break;
      case 24: message.length = reader.uint32(); break;
      case 32: message.paused = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeQueueFront(writer: Writer, message: Init<QueueFront>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.frontAgeMs) { writer.double(17, message.frontAgeMs); }
  if (message.length) { writer.uint32(24, message.length); }
  if (message.paused) { writer.bool(32, message.paused); }
}

export const QueueFront: MessageType<QueueFront> = {
  name: 'QueueFront',
  comment: "A list that is used as a queue, and is not empty.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'frontAgeMs', protoName: 'front_age_ms', number: 2, kind: 'double', repeated: false, optional: false, comment: "How long the element that Pop would take next has been in that place. It may be a second too low." },
    { name: 'length', protoName: 'length', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'paused', protoName: 'paused', number: 4, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readQueueFront,
  write: writeQueueFront,
};

export interface DeadList {
  list: string;
  queue: string;
  length: number;
}

function readDeadList(reader: Reader, end: number, earlier?: DeadList): DeadList {
  const message: DeadList = earlier ?? { list: '', queue: '', length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 18: message.queue = reader.string(2, 'queue'); break;
      case 24: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeadList(writer: Writer, message: Init<DeadList>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.queue) { writer.string(18, message.queue); }
  if (message.length) { writer.uint32(24, message.length); }
}

export const DeadList: MessageType<DeadList> = {
  name: 'DeadList',
  comment: "Where a queue's dead jobs are.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'queue', protoName: 'queue', number: 2, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
  ],
  read: readDeadList,
  write: writeDeadList,
};

export interface GetActivityResponse {
  /** When the counts began, in RFC 3339: at the last start, or change of owner. */
  countingSince: string;
  /** The time since then. */
  elapsedMs: number;
  /** Whole requests, timed with the journal but without a wait that they asked for. GetActivity and ListSlowRequests are left out. */
  requests: OperationActivity[];
  /** Ops, alone or inside batches, timed in the engine. Inside batches, only a sample is timed. */
  operations: OperationActivity[];
  /** Refused ops, and requests that were refused as a whole. The most frequent come first. */
  refusals: RefusalCount[];
  /** Up to 20, the busiest first. */
  hotLists: HotList[];
  /** Up to 20, the oldest front first. */
  queues: QueueFront[];
  /** The slots in use. */
  liveBytes: number;
  /** The slabs that hold anything. */
  usedBytes: number;
  /** What `usedBytes` may grow to: the quota, or what `--max-memory` leaves. */
  allowedBytes: number;
  /** How many of each there are now. */
  lists: number;
  tables: number;
  waiters: number;
  watchers: number;
  leases: number;
  delays: number;
  /** Counts: jobs sent to a dead list, elements dropped and expired, leases that ran out, and slow requests. */
  deadElements: number;
  droppedElements: number;
  expiredElements: number;
  expiredLeases: number;
  slowRequests: number;
  /** Up to 20 that are not empty, the longest first. */
  deadLists: DeadList[];
}

function readGetActivityResponse(reader: Reader, end: number, earlier?: GetActivityResponse): GetActivityResponse {
  const message: GetActivityResponse = earlier ?? { countingSince: '', elapsedMs: 0, requests: [], operations: [], refusals: [], hotLists: [], queues: [], liveBytes: 0, usedBytes: 0, allowedBytes: 0, lists: 0, tables: 0, waiters: 0, watchers: 0, leases: 0, delays: 0, deadElements: 0, droppedElements: 0, expiredElements: 0, expiredLeases: 0, slowRequests: 0, deadLists: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.countingSince = reader.string(1, 'countingSince'); break;
      case 17: message.elapsedMs = reader.double(); break;
      case 26: message.requests = reader.append(message.requests, readOperationActivity(reader, reader.delimit(), undefined), 'requests'); break;
      case 34: message.operations = reader.append(message.operations, readOperationActivity(reader, reader.delimit(), undefined), 'operations'); break;
      case 42: message.refusals = reader.append(message.refusals, readRefusalCount(reader, reader.delimit(), undefined), 'refusals'); break;
      case 50: message.hotLists = reader.append(message.hotLists, readHotList(reader, reader.delimit(), undefined), 'hotLists'); break;
      case 58: message.queues = reader.append(message.queues, readQueueFront(reader, reader.delimit(), undefined), 'queues'); break;
      case 65: message.liveBytes = reader.double(); break;
      case 73: message.usedBytes = reader.double(); break;
      case 81: message.allowedBytes = reader.double(); break;
      case 88: message.lists = reader.uint32(); break;
      case 96: message.tables = reader.uint32(); break;
      case 104: message.waiters = reader.uint32(); break;
      case 112: message.watchers = reader.uint32(); break;
      case 120: message.leases = reader.uint32(); break;
      case 128: message.delays = reader.uint32(); break;
      case 137: message.deadElements = reader.double(); break;
      case 145: message.droppedElements = reader.double(); break;
      case 153: message.expiredElements = reader.double(); break;
      case 161: message.expiredLeases = reader.double(); break;
      case 169: message.slowRequests = reader.double(); break;
      case 178: message.deadLists = reader.append(message.deadLists, readDeadList(reader, reader.delimit(), undefined), 'deadLists'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetActivityResponse(writer: Writer, message: Init<GetActivityResponse>): void {
  if (message.countingSince) { writer.string(10, message.countingSince); }
  if (message.elapsedMs) { writer.double(17, message.elapsedMs); }
  if (message.requests !== undefined) for (const item of message.requests) { const start: number = writer.open(26); writeOperationActivity(writer, item); writer.close(start); }
  if (message.operations !== undefined) for (const item of message.operations) { const start: number = writer.open(34); writeOperationActivity(writer, item); writer.close(start); }
  if (message.refusals !== undefined) for (const item of message.refusals) { const start: number = writer.open(42); writeRefusalCount(writer, item); writer.close(start); }
  if (message.hotLists !== undefined) for (const item of message.hotLists) { const start: number = writer.open(50); writeHotList(writer, item); writer.close(start); }
  if (message.queues !== undefined) for (const item of message.queues) { const start: number = writer.open(58); writeQueueFront(writer, item); writer.close(start); }
  if (message.liveBytes) { writer.double(65, message.liveBytes); }
  if (message.usedBytes) { writer.double(73, message.usedBytes); }
  if (message.allowedBytes) { writer.double(81, message.allowedBytes); }
  if (message.lists) { writer.uint32(88, message.lists); }
  if (message.tables) { writer.uint32(96, message.tables); }
  if (message.waiters) { writer.uint32(104, message.waiters); }
  if (message.watchers) { writer.uint32(112, message.watchers); }
  if (message.leases) { writer.uint32(120, message.leases); }
  if (message.delays) { writer.uint32(128, message.delays); }
  if (message.deadElements) { writer.double(137, message.deadElements); }
  if (message.droppedElements) { writer.double(145, message.droppedElements); }
  if (message.expiredElements) { writer.double(153, message.expiredElements); }
  if (message.expiredLeases) { writer.double(161, message.expiredLeases); }
  if (message.slowRequests) { writer.double(169, message.slowRequests); }
  if (message.deadLists !== undefined) for (const item of message.deadLists) { const start: number = writer.open(178); writeDeadList(writer, item); writer.close(start); }
}

export const GetActivityResponse: MessageType<GetActivityResponse> = {
  name: 'GetActivityResponse',
  comment: "Counts only rise while `countingSince` stays the same. A rate is the difference of two answers, over that of their `elapsedMs`.",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'countingSince', protoName: 'counting_since', number: 1, kind: 'string', repeated: false, optional: false, comment: "When the counts began, in RFC 3339: at the last start, or change of owner." },
    { name: 'elapsedMs', protoName: 'elapsed_ms', number: 2, kind: 'double', repeated: false, optional: false, comment: "The time since then." },
    { name: 'requests', protoName: 'requests', number: 3, kind: 'message', type: () => OperationActivity, repeated: true, optional: false, comment: "Whole requests, timed with the journal but without a wait that they asked for. GetActivity and ListSlowRequests are left out." },
    { name: 'operations', protoName: 'operations', number: 4, kind: 'message', type: () => OperationActivity, repeated: true, optional: false, comment: "Ops, alone or inside batches, timed in the engine. Inside batches, only a sample is timed." },
    { name: 'refusals', protoName: 'refusals', number: 5, kind: 'message', type: () => RefusalCount, repeated: true, optional: false, comment: "Refused ops, and requests that were refused as a whole. The most frequent come first." },
    { name: 'hotLists', protoName: 'hot_lists', number: 6, kind: 'message', type: () => HotList, repeated: true, optional: false, comment: "Up to 20, the busiest first." },
    { name: 'queues', protoName: 'queues', number: 7, kind: 'message', type: () => QueueFront, repeated: true, optional: false, comment: "Up to 20, the oldest front first." },
    { name: 'liveBytes', protoName: 'live_bytes', number: 8, kind: 'double', repeated: false, optional: false, comment: "The slots in use." },
    { name: 'usedBytes', protoName: 'used_bytes', number: 9, kind: 'double', repeated: false, optional: false, comment: "The slabs that hold anything." },
    { name: 'allowedBytes', protoName: 'allowed_bytes', number: 10, kind: 'double', repeated: false, optional: false, comment: "What `usedBytes` may grow to: the quota, or what `--max-memory` leaves." },
    { name: 'lists', protoName: 'lists', number: 11, kind: 'uint32', repeated: false, optional: false, comment: "How many of each there are now." },
    { name: 'tables', protoName: 'tables', number: 12, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'waiters', protoName: 'waiters', number: 13, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'watchers', protoName: 'watchers', number: 14, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'leases', protoName: 'leases', number: 15, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'delays', protoName: 'delays', number: 16, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'deadElements', protoName: 'dead_elements', number: 17, kind: 'double', repeated: false, optional: false, comment: "Counts: jobs sent to a dead list, elements dropped and expired, leases that ran out, and slow requests." },
    { name: 'droppedElements', protoName: 'dropped_elements', number: 18, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'expiredElements', protoName: 'expired_elements', number: 19, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'expiredLeases', protoName: 'expired_leases', number: 20, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'slowRequests', protoName: 'slow_requests', number: 21, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'deadLists', protoName: 'dead_lists', number: 22, kind: 'message', type: () => DeadList, repeated: true, optional: false, comment: "Up to 20 that are not empty, the longest first." },
  ],
  read: readGetActivityResponse,
  write: writeGetActivityResponse,
};

export type ListSlowRequestsRequest = Record<string, never>;

function readListSlowRequestsRequest(reader: Reader, end: number, earlier?: ListSlowRequestsRequest): ListSlowRequestsRequest {
  const message: ListSlowRequestsRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListSlowRequestsRequest(_writer: Writer, _message: Init<ListSlowRequestsRequest>): void {

}

export const ListSlowRequestsRequest: MessageType<ListSlowRequestsRequest> = {
  name: 'ListSlowRequestsRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readListSlowRequestsRequest,
  write: writeListSlowRequestsRequest,
};

export interface SlowRequest {
  /** When it ended, in RFC 3339. */
  time: string;
  /** The request's own operation, such as `range`, `batch` or `pipeline`. */
  request: string;
  /** `http` or `grpc`. */
  transport: string;
  /** How many ops it had. */
  ops: number;
  /** What the next two leave of it went to decoding, encoding and other requests. */
  durationMs: number;
  engineMs: number;
  /** The wait until its answer was durable. */
  journalMs: number;
  /** The ops that took most of `engineMs`: their operation, and the list or table that they named. */
  operation: string | undefined;
  list: string | undefined;
  table: string | undefined;
  /** Present if the request was traced, or came with a `traceparent`. */
  traceId: string | undefined;
  /** Why it was refused, if it was. */
  reason: string | undefined;
}

function readSlowRequest(reader: Reader, end: number, earlier?: SlowRequest): SlowRequest {
  const message: SlowRequest = earlier ?? { time: '', request: '', transport: '', ops: 0, durationMs: 0, engineMs: 0, journalMs: 0, operation: undefined, list: undefined, table: undefined, traceId: undefined, reason: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.time = reader.string(1, 'time'); break;
      case 18: message.request = reader.string(2, 'request'); break;
      case 26: message.transport = reader.string(3, 'transport'); break;
      case 32: message.ops = reader.uint32(); break;
      case 41: message.durationMs = reader.double(); break;
      case 49: message.engineMs = reader.double(); break;
      case 57: message.journalMs = reader.double(); break;
      case 66: message.operation = reader.string(8, 'operation'); break;
      case 74: message.list = reader.string(9, 'list'); break;
      case 82: message.table = reader.string(10, 'table'); break;
      case 90: message.traceId = reader.string(11, 'traceId'); break;
      case 98: message.reason = reader.string(12, 'reason'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeSlowRequest(writer: Writer, message: Init<SlowRequest>): void {
  if (message.time) { writer.string(10, message.time); }
  if (message.request) { writer.string(18, message.request); }
  if (message.transport) { writer.string(26, message.transport); }
  if (message.ops) { writer.uint32(32, message.ops); }
  if (message.durationMs) { writer.double(41, message.durationMs); }
  if (message.engineMs) { writer.double(49, message.engineMs); }
  if (message.journalMs) { writer.double(57, message.journalMs); }
  if (message.operation !== undefined) { writer.string(66, message.operation); }
  if (message.list !== undefined) { writer.string(74, message.list); }
  if (message.table !== undefined) { writer.string(82, message.table); }
  if (message.traceId !== undefined) { writer.string(90, message.traceId); }
  if (message.reason !== undefined) { writer.string(98, message.reason); }
}

export const SlowRequest: MessageType<SlowRequest> = {
  name: 'SlowRequest',
  comment: "A request that took `--slow-request` or longer. It holds no value, key or token.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'time', protoName: 'time', number: 1, kind: 'string', repeated: false, optional: false, comment: "When it ended, in RFC 3339." },
    { name: 'request', protoName: 'request', number: 2, kind: 'string', repeated: false, optional: false, comment: "The request's own operation, such as `range`, `batch` or `pipeline`." },
    { name: 'transport', protoName: 'transport', number: 3, kind: 'string', repeated: false, optional: false, comment: "`http` or `grpc`." },
    { name: 'ops', protoName: 'ops', number: 4, kind: 'uint32', repeated: false, optional: false, comment: "How many ops it had." },
    { name: 'durationMs', protoName: 'duration_ms', number: 5, kind: 'double', repeated: false, optional: false, comment: "What the next two leave of it went to decoding, encoding and other requests." },
    { name: 'engineMs', protoName: 'engine_ms', number: 6, kind: 'double', repeated: false, optional: false, comment: "" },
    { name: 'journalMs', protoName: 'journal_ms', number: 7, kind: 'double', repeated: false, optional: false, comment: "The wait until its answer was durable." },
    { name: 'operation', protoName: 'operation', number: 8, kind: 'string', repeated: false, optional: true, comment: "The ops that took most of `engineMs`: their operation, and the list or table that they named." },
    { name: 'list', protoName: 'list', number: 9, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'table', protoName: 'table', number: 10, kind: 'string', repeated: false, optional: true, comment: "" },
    { name: 'traceId', protoName: 'trace_id', number: 11, kind: 'string', repeated: false, optional: true, comment: "Present if the request was traced, or came with a `traceparent`." },
    { name: 'reason', protoName: 'reason', number: 12, kind: 'string', repeated: false, optional: true, comment: "Why it was refused, if it was." },
  ],
  read: readSlowRequest,
  write: writeSlowRequest,
};

export interface ListSlowRequestsResponse {
  /** The latest 100, the newest first. */
  requests: SlowRequest[];
  /** The owner's `--slow-request`. */
  thresholdMs: number;
}

function readListSlowRequestsResponse(reader: Reader, end: number, earlier?: ListSlowRequestsResponse): ListSlowRequestsResponse {
  const message: ListSlowRequestsResponse = earlier ?? { requests: [], thresholdMs: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.requests = reader.append(message.requests, readSlowRequest(reader, reader.delimit(), undefined), 'requests'); break;
      case 17: message.thresholdMs = reader.double(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListSlowRequestsResponse(writer: Writer, message: Init<ListSlowRequestsResponse>): void {
  if (message.requests !== undefined) for (const item of message.requests) { const start: number = writer.open(10); writeSlowRequest(writer, item); writer.close(start); }
  if (message.thresholdMs) { writer.double(17, message.thresholdMs); }
}

export const ListSlowRequestsResponse: MessageType<ListSlowRequestsResponse> = {
  name: 'ListSlowRequestsResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'requests', protoName: 'requests', number: 1, kind: 'message', type: () => SlowRequest, repeated: true, optional: false, comment: "The latest 100, the newest first." },
    { name: 'thresholdMs', protoName: 'threshold_ms', number: 2, kind: 'double', repeated: false, optional: false, comment: "The owner's `--slow-request`." },
  ],
  read: readListSlowRequestsResponse,
  write: writeListSlowRequestsResponse,
};

export interface NamespaceInfo {
  name: string;
  /** Its quota. Absent if only the server's `--max-memory` bounds it. */
  maxMemoryBytes: bigint | undefined;
  /** The slabs that hold anything. */
  usedBytes: bigint;
  /** What counts against `--max-memory`: the used bytes, and emptied slabs for a few seconds more. */
  reservedBytes: bigint;
  /** Why it cannot serve now. The sizes are then unknown. */
  error: Failure | undefined;
  /** The slots in use. The rest of the used bytes is free room between them, which only this namespace can use. */
  liveBytes: bigint;
}

function readNamespaceInfo(reader: Reader, end: number, earlier?: NamespaceInfo): NamespaceInfo {
  const message: NamespaceInfo = earlier ?? { name: '', maxMemoryBytes: undefined, usedBytes: 0n, reservedBytes: 0n, error: undefined, liveBytes: 0n };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      case 17: message.maxMemoryBytes = reader.fixed64(); break;
      case 25: message.usedBytes = reader.fixed64(); break;
      case 33: message.reservedBytes = reader.fixed64(); break;
      case 42: message.error = readFailure(reader, reader.delimit(), message.error); break;
      case 49: message.liveBytes = reader.fixed64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeNamespaceInfo(writer: Writer, message: Init<NamespaceInfo>): void {
  if (message.name) { writer.string(10, message.name); }
  if (message.maxMemoryBytes !== undefined) { writer.fixed64(17, message.maxMemoryBytes); }
  if (message.usedBytes) { writer.fixed64(25, message.usedBytes); }
  if (message.reservedBytes) { writer.fixed64(33, message.reservedBytes); }
  if (message.error !== undefined) { const start: number = writer.open(42); writeFailure(writer, message.error); writer.close(start); }
  if (message.liveBytes) { writer.fixed64(49, message.liveBytes); }
}

export const NamespaceInfo: MessageType<NamespaceInfo> = {
  name: 'NamespaceInfo',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'maxMemoryBytes', protoName: 'max_memory_bytes', number: 2, kind: 'fixed64', repeated: false, optional: true, comment: "Its quota. Absent if only the server's `--max-memory` bounds it." },
    { name: 'usedBytes', protoName: 'used_bytes', number: 3, kind: 'fixed64', repeated: false, optional: false, comment: "The slabs that hold anything." },
    { name: 'reservedBytes', protoName: 'reserved_bytes', number: 4, kind: 'fixed64', repeated: false, optional: false, comment: "What counts against `--max-memory`: the used bytes, and emptied slabs for a few seconds more." },
    { name: 'error', protoName: 'error', number: 5, kind: 'message', type: () => Failure, repeated: false, optional: true, comment: "Why it cannot serve now. The sizes are then unknown." },
    { name: 'liveBytes', protoName: 'live_bytes', number: 6, kind: 'fixed64', repeated: false, optional: false, comment: "The slots in use. The rest of the used bytes is free room between them, which only this namespace can use." },
  ],
  read: readNamespaceInfo,
  write: writeNamespaceInfo,
};

export interface CreateNamespaceRequest {
  name: string;
  /** Sets the quota, also of a namespace that exists. Without it, the quota stays as it is. */
  maxMemoryBytes: bigint | undefined;
}

function readCreateNamespaceRequest(reader: Reader, end: number, earlier?: CreateNamespaceRequest): CreateNamespaceRequest {
  const message: CreateNamespaceRequest = earlier ?? { name: '', maxMemoryBytes: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      case 17: message.maxMemoryBytes = reader.fixed64(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeCreateNamespaceRequest(writer: Writer, message: Init<CreateNamespaceRequest>): void {
  if (message.name) { writer.string(10, message.name); }
  if (message.maxMemoryBytes !== undefined) { writer.fixed64(17, message.maxMemoryBytes); }
}

export const CreateNamespaceRequest: MessageType<CreateNamespaceRequest> = {
  name: 'CreateNamespaceRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'maxMemoryBytes', protoName: 'max_memory_bytes', number: 2, kind: 'fixed64', repeated: false, optional: true, comment: "Sets the quota, also of a namespace that exists. Without it, the quota stays as it is." },
  ],
  read: readCreateNamespaceRequest,
  write: writeCreateNamespaceRequest,
};

export interface NamespaceRequest {
  name: string;
}

function readNamespaceRequest(reader: Reader, end: number, earlier?: NamespaceRequest): NamespaceRequest {
  const message: NamespaceRequest = earlier ?? { name: '' };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.name = reader.string(1, 'name'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeNamespaceRequest(writer: Writer, message: Init<NamespaceRequest>): void {
  if (message.name) { writer.string(10, message.name); }
}

export const NamespaceRequest: MessageType<NamespaceRequest> = {
  name: 'NamespaceRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'name', protoName: 'name', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
  ],
  read: readNamespaceRequest,
  write: writeNamespaceRequest,
};

export type DeleteNamespaceResponse = Record<string, never>;

function readDeleteNamespaceResponse(reader: Reader, end: number, earlier?: DeleteNamespaceResponse): DeleteNamespaceResponse {
  const message: DeleteNamespaceResponse = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeDeleteNamespaceResponse(_writer: Writer, _message: Init<DeleteNamespaceResponse>): void {

}

export const DeleteNamespaceResponse: MessageType<DeleteNamespaceResponse> = {
  name: 'DeleteNamespaceResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [

  ],
  read: readDeleteNamespaceResponse,
  write: writeDeleteNamespaceResponse,
};

export type ListNamespacesRequest = Record<string, never>;

function readListNamespacesRequest(reader: Reader, end: number, earlier?: ListNamespacesRequest): ListNamespacesRequest {
  const message: ListNamespacesRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListNamespacesRequest(_writer: Writer, _message: Init<ListNamespacesRequest>): void {

}

export const ListNamespacesRequest: MessageType<ListNamespacesRequest> = {
  name: 'ListNamespacesRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readListNamespacesRequest,
  write: writeListNamespacesRequest,
};

export interface ListNamespacesResponse {
  namespaces: NamespaceInfo[];
}

function readListNamespacesResponse(reader: Reader, end: number, earlier?: ListNamespacesResponse): ListNamespacesResponse {
  const message: ListNamespacesResponse = earlier ?? { namespaces: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.namespaces = reader.append(message.namespaces, readNamespaceInfo(reader, reader.delimit(), undefined), 'namespaces'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeListNamespacesResponse(writer: Writer, message: Init<ListNamespacesResponse>): void {
  if (message.namespaces !== undefined) for (const item of message.namespaces) { const start: number = writer.open(10); writeNamespaceInfo(writer, item); writer.close(start); }
}

export const ListNamespacesResponse: MessageType<ListNamespacesResponse> = {
  name: 'ListNamespacesResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'namespaces', protoName: 'namespaces', number: 1, kind: 'message', type: () => NamespaceInfo, repeated: true, optional: false, comment: "" },
  ],
  read: readListNamespacesResponse,
  write: writeListNamespacesResponse,
};

export type GetClusterRequest = Record<string, never>;

function readGetClusterRequest(reader: Reader, end: number, earlier?: GetClusterRequest): GetClusterRequest {
  const message: GetClusterRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetClusterRequest(_writer: Writer, _message: Init<GetClusterRequest>): void {

}

export const GetClusterRequest: MessageType<GetClusterRequest> = {
  name: 'GetClusterRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readGetClusterRequest,
  write: writeGetClusterRequest,
};

export interface ClusterNode {
  /** Its `--advertise`. */
  address: string;
  /** What is left of its lease, as the answering node times it. */
  leaseMs: number;
  /** Those that it owns, and that the caller's token covers. */
  namespaces: string[];
}

function readClusterNode(reader: Reader, end: number, earlier?: ClusterNode): ClusterNode {
  const message: ClusterNode = earlier ?? { address: '', leaseMs: 0, namespaces: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.address = reader.string(1, 'address'); break;
      case 16: message.leaseMs = reader.uint32(); break;
      case 26: message.namespaces = reader.append(message.namespaces, reader.string(3, 'namespaces'), 'namespaces'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeClusterNode(writer: Writer, message: Init<ClusterNode>): void {
  if (message.address) { writer.string(10, message.address); }
  if (message.leaseMs) { writer.uint32(16, message.leaseMs); }
  if (message.namespaces !== undefined) for (const item of message.namespaces) { writer.string(26, item); }
}

export const ClusterNode: MessageType<ClusterNode> = {
  name: 'ClusterNode',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'address', protoName: 'address', number: 1, kind: 'string', repeated: false, optional: false, comment: "Its `--advertise`." },
    { name: 'leaseMs', protoName: 'lease_ms', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "What is left of its lease, as the answering node times it." },
    { name: 'namespaces', protoName: 'namespaces', number: 3, kind: 'string', repeated: true, optional: false, comment: "Those that it owns, and that the caller's token covers." },
  ],
  read: readClusterNode,
  write: writeClusterNode,
};

export interface GetClusterResponse {
  /** None on a single server. */
  nodes: ClusterNode[];
}

function readGetClusterResponse(reader: Reader, end: number, earlier?: GetClusterResponse): GetClusterResponse {
  const message: GetClusterResponse = earlier ?? { nodes: [] };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.nodes = reader.append(message.nodes, readClusterNode(reader, reader.delimit(), undefined), 'nodes'); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeGetClusterResponse(writer: Writer, message: Init<GetClusterResponse>): void {
  if (message.nodes !== undefined) for (const item of message.nodes) { const start: number = writer.open(10); writeClusterNode(writer, item); writer.close(start); }
}

export const GetClusterResponse: MessageType<GetClusterResponse> = {
  name: 'GetClusterResponse',
  comment: "",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'nodes', protoName: 'nodes', number: 1, kind: 'message', type: () => ClusterNode, repeated: true, optional: false, comment: "None on a single server." },
  ],
  read: readGetClusterResponse,
  write: writeGetClusterResponse,
};

export type BackupRequest = Record<string, never>;

function readBackupRequest(reader: Reader, end: number, earlier?: BackupRequest): BackupRequest {
  const message: BackupRequest = earlier ?? {  };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {

      default: reader.skip(tag);
    }
  }
  return message;
}

function writeBackupRequest(_writer: Writer, _message: Init<BackupRequest>): void {

}

export const BackupRequest: MessageType<BackupRequest> = {
  name: 'BackupRequest',
  comment: "",
  isUnion: false,
  isAnswer: false,
  fields: [

  ],
  read: readBackupRequest,
  write: writeBackupRequest,
};

export interface BackupChunk {
  data: Uint8Array;
}

function readBackupChunk(reader: Reader, end: number, earlier?: BackupChunk): BackupChunk {
  const message: BackupChunk = earlier ?? { data: new Uint8Array() };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.data = reader.bytes(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeBackupChunk(writer: Writer, message: Init<BackupChunk>): void {
  if (message.data?.length) { writer.bytes(10, message.data); }
}

export const BackupChunk: MessageType<BackupChunk> = {
  name: 'BackupChunk',
  comment: "Joined in order, the chunks are a file for `pinlist restore`.",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'data', protoName: 'data', number: 1, kind: 'bytes', repeated: false, optional: false, comment: "" },
  ],
  read: readBackupChunk,
  write: writeBackupChunk,
};

export interface WatchRequest {
  /** 1 to 100 names. A list that is missing or deleted is an empty one. */
  lists: string[];
  /** 100 by default, and 10,000 at most. */
  limit: number | undefined;
  offset: number;
  /** Count from the back, and show the last element first. */
  reverse: boolean;
  omitValues: boolean;
}

function readWatchRequest(reader: Reader, end: number, earlier?: WatchRequest): WatchRequest {
  const message: WatchRequest = earlier ?? { lists: [], limit: undefined, offset: 0, reverse: false, omitValues: false };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.lists = reader.append(message.lists, reader.string(1, 'lists'), 'lists'); break;
      case 16: message.limit = reader.uint32(); break;
      case 24: message.offset = reader.uint32(); break;
      case 32: message.reverse = reader.bool(); break;
      case 40: message.omitValues = reader.bool(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeWatchRequest(writer: Writer, message: Init<WatchRequest>): void {
  if (message.lists !== undefined) for (const item of message.lists) { writer.string(10, item); }
  if (message.limit !== undefined) { writer.uint32(16, message.limit); }
  if (message.offset) { writer.uint32(24, message.offset); }
  if (message.reverse) { writer.bool(32, message.reverse); }
  if (message.omitValues) { writer.bool(40, message.omitValues); }
}

export const WatchRequest: MessageType<WatchRequest> = {
  name: 'WatchRequest',
  comment: "Each list has a view: `limit` elements, from `offset` places after its front.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'lists', protoName: 'lists', number: 1, kind: 'string', repeated: true, optional: false, comment: "1 to 100 names. A list that is missing or deleted is an empty one." },
    { name: 'limit', protoName: 'limit', number: 2, kind: 'uint32', repeated: false, optional: true, comment: "100 by default, and 10,000 at most." },
    { name: 'offset', protoName: 'offset', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'reverse', protoName: 'reverse', number: 4, kind: 'bool', repeated: false, optional: false, comment: "Count from the back, and show the last element first." },
    { name: 'omitValues', protoName: 'omit_values', number: 5, kind: 'bool', repeated: false, optional: false, comment: "" },
  ],
  read: readWatchRequest,
  write: writeWatchRequest,
};

export interface Change {
  list: string;
  /** A place in the view. */
  index: number;
  removed: number;
  elements: Element[];
  /** Of the whole list. */
  length: number;
}

function readChange(reader: Reader, end: number, earlier?: Change): Change {
  const message: Change = earlier ?? { list: '', index: 0, removed: 0, elements: [], length: 0 };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.list = reader.string(1, 'list'); break;
      case 16: message.index = reader.uint32(); break;
      case 24: message.removed = reader.uint32(); break;
      case 34: message.elements = reader.append(message.elements, readElement(reader, reader.delimit(), undefined), 'elements'); break;
      case 40: message.length = reader.uint32(); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeChange(writer: Writer, message: Init<Change>): void {
  if (message.list) { writer.string(10, message.list); }
  if (message.index) { writer.uint32(16, message.index); }
  if (message.removed) { writer.uint32(24, message.removed); }
  if (message.elements instanceof EncodedMessages) writer.encoded(34, message.elements);
  else if (message.elements !== undefined) for (const item of message.elements) { const start: number = writer.open(34); writeElement(writer, item); writer.close(start); }
  if (message.length) { writer.uint32(40, message.length); }
}

export const Change: MessageType<Change> = {
  name: 'Change',
  comment: "Apply it as `view.splice(index, removed, ...elements)`.",
  isUnion: false,
  isAnswer: false,
  fields: [
    { name: 'list', protoName: 'list', number: 1, kind: 'string', repeated: false, optional: false, comment: "" },
    { name: 'index', protoName: 'index', number: 2, kind: 'uint32', repeated: false, optional: false, comment: "A place in the view." },
    { name: 'removed', protoName: 'removed', number: 3, kind: 'uint32', repeated: false, optional: false, comment: "" },
    { name: 'elements', protoName: 'elements', number: 4, kind: 'message', type: () => Element, repeated: true, optional: false, comment: "" },
    { name: 'length', protoName: 'length', number: 5, kind: 'uint32', repeated: false, optional: false, comment: "Of the whole list." },
  ],
  read: readChange,
  write: writeChange,
};

export interface WatchResponse {
  changes: Change[];
  /** Empty all views first. A stream's first message has it, and a change for each list. */
  reset: boolean | undefined;
  /** Only on HTTP, in the last message: why the stream ends. */
  error: Failure | undefined;
}

function readWatchResponse(reader: Reader, end: number, earlier?: WatchResponse): WatchResponse {
  const message: WatchResponse = earlier ?? { changes: [], reset: undefined, error: undefined };
  while (reader.hasMore(end)) {
    const tag: number = reader.tag();
    switch (tag) {
      case 10: message.changes = reader.append(message.changes, readChange(reader, reader.delimit(), undefined), 'changes'); break;
      case 16: message.reset = reader.bool(); break;
      case 26: message.error = readFailure(reader, reader.delimit(), message.error); break;
      default: reader.skip(tag);
    }
  }
  return message;
}

function writeWatchResponse(writer: Writer, message: Init<WatchResponse>): void {
  if (message.changes !== undefined) for (const item of message.changes) { const start: number = writer.open(10); writeChange(writer, item); writer.close(start); }
  if (message.reset !== undefined) { writer.bool(16, message.reset); }
  if (message.error !== undefined) { const start: number = writer.open(26); writeFailure(writer, message.error); writer.close(start); }
}

export const WatchResponse: MessageType<WatchResponse> = {
  name: 'WatchResponse',
  comment: "After all its changes, the views are together a state that the namespace had, and that is durable.",
  isUnion: false,
  isAnswer: true,
  fields: [
    { name: 'changes', protoName: 'changes', number: 1, kind: 'message', type: () => Change, repeated: true, optional: false, comment: "" },
    { name: 'reset', protoName: 'reset', number: 2, kind: 'bool', repeated: false, optional: true, comment: "Empty all views first. A stream's first message has it, and a change for each list." },
    { name: 'error', protoName: 'error', number: 3, kind: 'message', type: () => Failure, repeated: false, optional: true, comment: "Only on HTTP, in the last message: why the stream ends." },
  ],
  read: readWatchResponse,
  write: writeWatchResponse,
};