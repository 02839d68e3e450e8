/** An element's name for life. */
export type Handle = bigint;

/** A copy of an element as it was when it was read. It can stand for a `Ref`. */
export interface Element<Value = string> {
  readonly handle: Handle;
  readonly value: Value;
  readonly version: bigint;
  readonly table: string | undefined;
  readonly key: string | undefined;
}

/** Names an element. With `ifVersion`, the call is refused unless the element has that version. */
export type Ref =
  | Handle
  | { readonly handle: Handle; readonly ifVersion?: bigint }
  | { readonly table: string; readonly key: string; readonly ifVersion?: bigint };

export type End = 'front' | 'back';

/** A gap in a list. `index: n` is the gap before element n; -1 is the one before the last. */
export type Position =
  | End
  | { readonly before: Ref }
  | { readonly after: Ref }
  | { readonly index: number }
  | { readonly cursor: bigint };

export type Layout = 'packed' | 'aligned' | 'split';

/** Every call takes these. A write that is aborted or times out may still take effect. */
export interface CallOptions {
  readonly signal?: AbortSignal;
  /** In the place of the client's. */
  readonly timeoutMs?: number;
  /** Your own key, to repeat a write safely from another process. */
  readonly idempotencyKey?: string;
}

export interface Span {
  /** The front by default. */
  readonly start?: Position;
  /** The back by default. */
  readonly stop?: Position;
}

export interface PopOptions extends CallOptions {
  /** The front by default. */
  readonly end?: End;
  /** Also take the elements off every other list, and out of their table. */
  readonly delete?: boolean;
  /** Further lists, tried in order when this one is empty. */
  readonly orLists?: readonly string[];
  /** Wait this long for an element. It is added to the timeout. */
  readonly waitMs?: number;
  /** Move the elements to the back of this list, instead of removing them. */
  readonly into?: string;
  /** With `into`: after this long, an element that is still there returns. */
  readonly leaseMs?: number;
  /** With `leaseMs`: count this as an attempt, also if the list has no `maxAttempts`. */
  readonly countAttempts?: boolean;
}

/** An element as a Pop gives it. Only a Pop with a lease adds anything. */
export interface Claimed<Value = string> extends Element<Value> {
  /** How often it has been claimed, with this time, if attempts are counted. */
  readonly attempts?: number;
  /** Why it last came back. */
  readonly lastError?: string;
}

/** An element with its places and timers. What it does not have is undefined. */
export interface ElementDetails<Value = string> extends Claimed<Value> {
  readonly lists: readonly Place[];
  readonly expiresInMs?: number;
  /** What is left of its lease or its delay. */
  readonly dueInMs?: number;
}

/** For a call that puts an element somewhere. */
export interface TimeOptions {
  /** The element is deleted after this long. Without it, its deadline stays. */
  readonly ttlMs?: number;
  /** The element waits on `<list>:delayed` for this long first. Its position must be an end. */
  readonly delayMs?: number;
}

export interface ListRules {
  /** 0 for none. */
  readonly maxLength?: number;
  /** What an op that would pass `maxLength` does. `refuse` at first. */
  readonly overflow?: 'refuse' | 'dropFront' | 'dropBack';
  /** What is dropped also leaves its table and its other lists. */
  readonly deleteDropped?: boolean;
  /** An Insert or Put that finds the namespace full drops elements to make room. */
  readonly dropForMemory?: boolean;
  /** A job that has had this many leases goes to `deadList`. 0 for none. */
  readonly maxAttempts?: number;
  /** `<list>:dead` at first. */
  readonly deadList?: string;
  /** Pop skips the list. */
  readonly paused?: boolean;
}

/** A rule that the list does not have is undefined. */
export interface ListInfo extends ListRules {
  readonly name: string;
  readonly length: number;
  readonly layout: Layout;
  readonly class: string;
  readonly link: string;
  readonly circular: boolean;
}

export interface TableInfo {
  readonly name: string;
  readonly size: number;
  readonly buckets: number;
  readonly layout: Layout;
  readonly class: string;
}

export interface ClassInfo {
  readonly name: string;
  readonly links: readonly string[];
  readonly linkage: 'doubly' | 'singly';
}

export interface NamespaceInfo {
  readonly name: string;
  readonly maxMemoryBytes: bigint | undefined;
  readonly usedBytes: bigint;
  readonly reservedBytes: bigint;
  /** The slots in use. The rest of `usedBytes` is free room between them. */
  readonly liveBytes: bigint;
  /** Why it cannot serve now. */
  readonly error: { readonly reason: string; readonly detail: string } | undefined;
}

export interface LayoutReport {
  readonly layout: Layout;
  readonly sampled: number;
  readonly bytesPerElement: number;
  readonly linesPerElement: number;
  readonly straddlingRatio: number;
  /** The layout that suits the list as it is now. An older server gives none. */
  readonly recommended?: Layout;
}

/** Where an element is on one list. */
export interface Place {
  readonly list: string;
  readonly link: string;
  readonly index: number;
}
