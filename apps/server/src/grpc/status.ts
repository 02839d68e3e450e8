import { Metadata, type StatusObject } from '@grpc/grpc-js';
import {
  CODES,
  encodeStatusDetails,
  type PinlistError,
  STATUS_DETAILS_KEY,
} from '@pinlist/protocol';

export function statusOf(error: PinlistError): StatusObject {
  const metadata: Metadata = new Metadata();
  metadata.set(STATUS_DETAILS_KEY, encodeStatusDetails(error));
  return { code: CODES.indexOf(error.code), details: error.message, metadata };
}
