import { Metadata, type StatusObject } from '@grpc/grpc-js';
import { CODES, encodeStatusDetails, STATUS_DETAILS_KEY } from '@pinlist/protocol';
import type { Reported } from '../telemetry/observer';

export function statusOf(error: Reported): StatusObject {
  const metadata: Metadata = new Metadata();
  metadata.set(STATUS_DETAILS_KEY, encodeStatusDetails(error));
  return { code: CODES.indexOf(error.code), details: error.message, metadata };
}
