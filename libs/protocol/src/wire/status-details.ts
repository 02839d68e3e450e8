import { CODES, type PinlistError } from '../errors';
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
