/** gRPC's status codes, in the order of their numbers. */
export const CODES = [
  'OK',
  'CANCELLED',
  'UNKNOWN',
  'INVALID_ARGUMENT',
  'DEADLINE_EXCEEDED',
  'NOT_FOUND',
  'ALREADY_EXISTS',
  'PERMISSION_DENIED',
  'RESOURCE_EXHAUSTED',
  'FAILED_PRECONDITION',
  'ABORTED',
  'OUT_OF_RANGE',
  'UNIMPLEMENTED',
  'INTERNAL',
  'UNAVAILABLE',
  'DATA_LOSS',
  'UNAUTHENTICATED',
] as const;

export type Code = (typeof CODES)[number];

/** Each reason's gRPC code and HTTP status. */
export const REASONS = {
  INVALID_ARGUMENT: ['INVALID_ARGUMENT', 400],
  OUT_OF_RANGE: ['OUT_OF_RANGE', 400],
  UNAUTHENTICATED: ['UNAUTHENTICATED', 401],
  PERMISSION_DENIED: ['PERMISSION_DENIED', 403],
  LIST_NOT_FOUND: ['NOT_FOUND', 404],
  TABLE_NOT_FOUND: ['NOT_FOUND', 404],
  CLASS_NOT_FOUND: ['NOT_FOUND', 404],
  ELEMENT_NOT_FOUND: ['NOT_FOUND', 404],
  CURSOR_NOT_FOUND: ['NOT_FOUND', 404],
  NAMESPACE_NOT_FOUND: ['NOT_FOUND', 404],
  ROUTE_NOT_FOUND: ['NOT_FOUND', 404],
  ALREADY_EXISTS: ['ALREADY_EXISTS', 409],
  NOT_IN_LIST: ['FAILED_PRECONDITION', 409],
  ALREADY_LINKED: ['FAILED_PRECONDITION', 409],
  NOT_LEASED: ['FAILED_PRECONDITION', 409],
  IDEMPOTENCY_KEY_REUSED: ['FAILED_PRECONDITION', 409],
  CLASS_MISMATCH: ['FAILED_PRECONDITION', 409],
  VERSION_MISMATCH: ['ABORTED', 409],
  TOO_LARGE: ['RESOURCE_EXHAUSTED', 413],
  TOO_MANY: ['RESOURCE_EXHAUSTED', 429],
  LIST_FULL: ['RESOURCE_EXHAUSTED', 429],
  OUT_OF_MEMORY: ['RESOURCE_EXHAUSTED', 507],
  CANCELLED: ['CANCELLED', 499],
  INTERNAL: ['INTERNAL', 500],
  STORAGE_FAILED: ['UNAVAILABLE', 503],
  NO_OWNER: ['UNAVAILABLE', 503],
  OUTCOME_UNKNOWN: ['UNAVAILABLE', 503],
  STARTING: ['UNAVAILABLE', 503],
  SHUTTING_DOWN: ['UNAVAILABLE', 503],
} as const satisfies Record<string, readonly [Code, number]>;

export type Reason = keyof typeof REASONS;

/** The fields of the message `Failure`, whose generated codec itself throws these errors. */
interface Failure {
  code: string;
  reason: string;
  detail: string;
}

/** A refused call. Programs go by `code` and `reason`; the message is for people. */
export class PinlistError extends Error {
  override readonly name: string = 'PinlistError';

  constructor(
    readonly code: Code,
    readonly reason: string,
    detail: string,
  ) {
    super(detail);
  }
}

export function refusal(reason: Reason, detail: string): PinlistError {
  return errorOf({ code: REASONS[reason][0], reason, detail });
}

export function requestTooLarge(): PinlistError {
  return refusal('TOO_LARGE', 'the request is over the limit of 4 MiB');
}

export function buffersFull(): PinlistError {
  return refusal('TOO_MANY', 'too many large requests and answers are under way; try again');
}

/** Nothing has changed, and another try may find the owner. */
export function noOwner(namespace: string, cause: string): PinlistError {
  return refusal('NO_OWNER', `namespace ${namespace} has no owner that can serve it now: ${cause}`);
}

export function outcomeUnknown(cause: string): PinlistError {
  return refusal('OUTCOME_UNKNOWN', `a write may or may not have taken effect: ${cause}`);
}

export function invalid(detail: string): PinlistError {
  return refusal('INVALID_ARGUMENT', detail);
}

export function tooManyItems(field: string, limit: number): PinlistError {
  return refusal('TOO_LARGE', `${field} is over the limit of ${limit}`);
}

export function httpStatusOf({ reason }: PinlistError): number {
  return Object.hasOwn(REASONS, reason) ? REASONS[reason as Reason][1] : 503;
}

export function failureOf({ code, reason, message }: PinlistError): Failure {
  return { code, reason, detail: message };
}

/** A refusal is an answer, not a bug. It has no stack, which would cost more than the operation. */
export function errorOf({ code, reason, detail }: Failure): PinlistError {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  const error: PinlistError = new PinlistError(code as Code, reason, detail);
  Error.stackTraceLimit = stackTraceLimit;
  return error;
}
