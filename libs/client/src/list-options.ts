import { CALL, KnownOptions, type PlainCalls, plainCalls, TIME } from './known-options';
import type {
  CallOptions,
  Layout,
  ListRules,
  PopOptions,
  Position,
  Span,
  TimeOptions,
} from './types';
import type { WorkOptions } from './worker/types';

export interface ListOptions extends CallOptions {
  readonly layout?: Layout;
  readonly class?: string;
  readonly link?: string;
  readonly circular?: boolean;
}

export interface InsertOptions extends CallOptions {
  /** The back by default. */
  readonly at?: Position;
}

export interface MoveOptions extends CallOptions, TimeOptions {
  /** The back by default. */
  readonly to?: Position;
  /** Refuse unless the element is on this list now. */
  readonly from?: string;
  /** Refuse unless the element's link is free. */
  readonly ifUnlinked?: boolean;
}

export interface RangeOptions extends CallOptions {
  /** The front by default; the back if `reverse`. */
  readonly from?: Position;
  readonly reverse?: boolean;
  /** The elements in one answer; 100 by default. */
  readonly limit?: number;
}

/** @internal */
export const PLAIN: PlainCalls<
  'info' | 'delete' | 'remove' | 'ack' | 'rotate' | 'exchange' | 'swap' | 'layoutReport'
> = plainCalls("a list's", [
  'info',
  'delete',
  'remove',
  'ack',
  'rotate',
  'exchange',
  'swap',
  'layoutReport',
]);

/** @internal */
export const CREATE: KnownOptions<ListOptions> = new KnownOptions("a list's create", {
  layout: true,
  class: true,
  link: true,
  circular: true,
  ...CALL,
});

/** @internal */
export const INSERT: KnownOptions<InsertOptions & TimeOptions> = new KnownOptions(
  'insert or insertAll',
  {
    at: true,
    ...TIME,
    ...CALL,
  },
);

/** @internal */
export const MOVE: KnownOptions<MoveOptions> = new KnownOptions('move', {
  to: true,
  from: true,
  ifUnlinked: true,
  ...TIME,
  ...CALL,
});

/** @internal */
export const POP: KnownOptions<PopOptions> = new KnownOptions('pop or take', {
  end: true,
  delete: true,
  orLists: true,
  waitMs: true,
  into: true,
  leaseMs: true,
  countAttempts: true,
  ...CALL,
});

/** @internal */
export const SPLICE: KnownOptions<Span & CallOptions & { to?: Position }> = new KnownOptions(
  'splice',
  {
    start: true,
    stop: true,
    to: true,
    ...CALL,
  },
);

/** @internal */
export const CLEAR: KnownOptions<Span & CallOptions> = new KnownOptions('clear', {
  start: true,
  stop: true,
  ...CALL,
});

/** @internal */
export const RANGE: KnownOptions<RangeOptions> = new KnownOptions('range or elements', {
  from: true,
  reverse: true,
  limit: true,
  ...CALL,
});

/** @internal */
export const OPEN_CURSOR: KnownOptions<InsertOptions & { idleSeconds?: number }> = new KnownOptions(
  'openCursor',
  {
    at: true,
    idleSeconds: true,
    ...CALL,
  },
);

/** @internal */
export const RULES: KnownOptions<ListRules> = new KnownOptions('update', {
  maxLength: true,
  overflow: true,
  deleteDropped: true,
  dropForMemory: true,
  maxAttempts: true,
  deadList: true,
  paused: true,
});

/** @internal */
export const UPDATE: KnownOptions<CallOptions> = new KnownOptions("update's second argument", CALL);

/** @internal */
export const WORK: KnownOptions<WorkOptions> = new KnownOptions('work', {
  orLists: true,
  fair: true,
  into: true,
  leaseMs: true,
  retryDelayMs: true,
  maxAttempts: true,
  backoff: true,
  timeLimitMs: true,
  freeKey: true,
  concurrency: true,
  signal: true,
  timeoutMs: true,
  onError: true,
});
