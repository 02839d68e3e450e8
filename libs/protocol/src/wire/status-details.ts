import { type Code, CODES, errorOf, type PinlistError } from '../errors';
import { Reader } from './reader';
import { Writer } from './writer';

/** The trailer that holds a `google.rpc.Status`. */
export const STATUS_DETAILS_KEY: string = 'grpc-status-details-bin';

const ERROR_INFO: string = 'type.googleapis.com/google.rpc.ErrorInfo';

/** Tags in `Status`, in the `Any` that is its detail, and in the `ErrorInfo` inside that. */
const enum Tag {
  Code = 8,
  Message = 18,
  Details = 26,
  TypeUrl = 10,
  Value = 18,
  Reason = 10,
  Domain = 18,
}

const writer: Writer = new Writer();

export function encodeStatusDetails(error: PinlistError): Buffer {
  writer.reset();
  writer.uint32(Tag.Code, CODES.indexOf(error.code));
  writer.string(Tag.Message, error.message);
  const details: number = writer.open(Tag.Details);
  writer.string(Tag.TypeUrl, ERROR_INFO);
  const info: number = writer.open(Tag.Value);
  writer.string(Tag.Reason, error.reason);
  writer.string(Tag.Domain, 'pinlist');
  writer.close(info);
  writer.close(details);
  return writer.toBuffer();
}

/** A failed call, as grpc-js reports it. */
export interface Status {
  readonly code: number;
  readonly details: string;
  readonly metadata?: { get(key: string): unknown[] };
}

/** A status that no pinlist sent, such as a lost connection, has its code for a reason. */
export function errorOfStatus({ code: number, details, metadata }: Status): PinlistError {
  const code: Code = CODES.at(number) ?? 'UNKNOWN';
  let reason: string = code;
  try {
    const path: Tag[] = [Tag.Details, Tag.Value, Tag.Reason];
    reason = path.reduce(fieldIn, metadata?.get(STATUS_DETAILS_KEY)[0] as Buffer).toString();
  } catch {
    // It has no details, or not pinlist's.
  }
  return errorOf({ code, reason, detail: details });
}

function fieldIn(message: Buffer, wanted: Tag): Buffer {
  const reader: Reader = new Reader(message);
  for (let tag: number = reader.tag(); tag !== wanted; tag = reader.tag()) reader.skip(tag);
  return Buffer.from(reader.bytes());
}
