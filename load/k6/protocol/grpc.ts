// k6's gRPC client speaks the standard proto3 JSON. In the messages that the scenarios use, that
// differs from pinlist's own JSON in the values and in the names of enums.
import type { Call } from './messages.ts';

const LAYOUT_PREFIX: string = 'LAYOUT_';

/** To or from base64, for which k6 and Node have different functions. */
type Recode = (text: string) => string;

export interface GrpcRequest {
  method: string;
  message: object;
}

export function toGrpc({ operation, request }: Call, toBase64: Recode): GrpcRequest {
  const json: string = JSON.stringify(request, (field: string, value: unknown) => {
    if (field === 'value') return toBase64(value as string);
    if (field === 'values') return (value as string[]).map((text) => toBase64(text));
    if (field === 'layout' || field === 'overflow') {
      return `${field}_${(value as string).replace(/[A-Z]/g, '_$&')}`.toUpperCase();
    }
    return value;
  });
  return {
    method: `pinlist.v1.Pinlist/${operation[0].toUpperCase()}${operation.slice(1)}`,
    message: JSON.parse(json) as object,
  };
}

/** The answer as HTTP would have given it. */
export function fromGrpc(message: unknown, fromBase64: Recode): unknown {
  return JSON.parse(JSON.stringify(message), (field: string, value: unknown) => {
    if (typeof value !== 'string') return value;
    if (field === 'value') return fromBase64(value);
    if (field === 'layout') return value.slice(LAYOUT_PREFIX.length).toLowerCase();
    return value;
  });
}
