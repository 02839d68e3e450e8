import type { Attributes } from '@opentelemetry/api';
import { type Code, type PinlistError } from '@pinlist/protocol';
import type { Arrival, HttpOrigin } from '../calls/call';
import { statusToSend } from '../calls/http-refusal';

/** A server's span, as OpenTelemetry's semantic conventions want it. */
export interface SpanFacts {
  readonly name: string;
  readonly attributes: Attributes;
}

/** The other codes are the caller's fault, and leave a server's span without a status. */
const GRPC_ERRORS: readonly Code[] = [
  'UNKNOWN',
  'DEADLINE_EXCEEDED',
  'UNIMPLEMENTED',
  'INTERNAL',
  'UNAVAILABLE',
  'DATA_LOSS',
];
const HTTP_METHODS: RegExp = /^(CONNECT|DELETE|GET|HEAD|OPTIONS|PATCH|POST|PUT|TRACE)$/;

/** What is known when the span starts, so that a sampler sees it. */
export function factsAtStart(call: Arrival): SpanFacts {
  if (call.http !== undefined) return httpFacts(call.http);
  const method: string = call.operation?.path.slice(1) ?? '_OTHER';
  return { name: method, attributes: { 'rpc.system.name': 'grpc', 'rpc.method': method } };
}

/** They have an `error.type` if the span's status is an error. */
export function attributesAtEnd(call: Arrival, refusal: PinlistError | undefined): Attributes {
  if (call.transport === 'grpc') {
    const code: Code = refusal?.code ?? 'OK';
    const type: string | undefined = GRPC_ERRORS.includes(code) ? code : undefined;
    return { 'rpc.status_code': code, 'error.type': type };
  }
  // The only OPTIONS that is served is a preflight.
  const success: number = call.http?.method === 'OPTIONS' ? 204 : 200;
  const status: number = refusal === undefined ? success : statusToSend(refusal);
  return {
    'http.response.status_code': call.http?.canBeAnswered === true ? status : undefined,
    'error.type': status >= 500 ? String(status) : undefined,
  };
}

function httpFacts({ method, route, path, scheme, version }: HttpOrigin): SpanFacts {
  const isKnown: boolean = HTTP_METHODS.test(method);
  return {
    name: [isKnown ? method : 'HTTP', route].join(' ').trim(),
    attributes: {
      'http.request.method': isKnown ? method : '_OTHER',
      'http.route': route,
      'url.path': route === undefined ? '/REDACTED' : withoutKey(path, route),
      'url.scheme': scheme,
      'network.protocol.version': version,
    },
  };
}

/** A table's key is the user's data. A path that matches no route may hold one anywhere. */
function withoutKey(path: string, route: string): string {
  const at: number = route.split('/').indexOf('{key}');
  return at < 0 ? path : path.split('/').with(at, 'REDACTED').join('/');
}
