// The part of the API that the scenarios use, in the JSON of its HTTP routes. The generated
// messages of libs/protocol need Node's types, which would hide a use of what k6 lacks.

export type Layout = 'packed' | 'aligned' | 'split';

export interface Element {
  handle: string;
  version: string;
  value: string;
  attempts?: number;
  lastError?: string;
}

export type Ref = { handle: string; ifVersion?: string } | { table: string; key: string };

type Position = { index: number } | { after: Ref } | { cursor: string };

export interface Requests {
  createList: { list: string; layout?: Layout };
  updateList: {
    list: string;
    maxLength?: number;
    overflow?: 'dropFront';
    deleteDropped?: boolean;
    maxAttempts?: number;
  };
  getList: { list: string };
  listLists: { prefix: string };
  deleteList: { list: string };
  insert: { list: string; values: string[]; at?: Position };
  pop: {
    list: string;
    count?: number;
    delete?: boolean;
    waitMs?: number;
    into?: string;
    leaseMs?: number;
  };
  remove: { list: string; elements: Ref[] };
  move: { list: string; element: Ref; to?: Position; withValue?: boolean; ttlMs?: number };
  requeue: { handle: string; ifVersion: string; delayMs: number; error: string };
  splice: { list: string; from: string; stop: Position };
  range: { list: string; limit: number; from?: Position };
  getLayout: { list: string };
  getElement: { element: Ref };
  getTable: { table: string };
  listTables: { prefix: string };
  deleteTable: { table: string };
  put: { table: string; key: string; value: string; list: string; ttlMs?: number };
  openCursor: { list: string };
  readCursor: { cursor: string; count: number };
  closeCursor: { cursor: string };
  batch: { ops: Op[] };
}

export interface Answers {
  createList: object;
  updateList: object;
  getList: { length: number };
  listLists: { lists: { name: string; length: number }[] };
  deleteList: object;
  insert: { handles: string[] };
  pop: { elements: Element[] };
  remove: { elements: Element[] };
  move: { length: number; element?: Element };
  requeue: { list: string };
  splice: { moved: number; length: number };
  range: { elements: Element[]; length: number };
  getLayout: {
    layout: Layout;
    bytesPerElement: number;
    linesPerElement: number;
    straddlingRatio: number;
  };
  getElement: {
    element: Element;
    lists: { index: number }[];
    /** gRPC's JSON has a 64-bit integer as a string. */
    expiresInMs?: number | string;
    lastError?: string;
  };
  getTable: { size: number };
  listTables: { tables: { name: string }[] };
  deleteTable: object;
  put: { created: boolean; dropped?: number };
  openCursor: { cursor: string };
  readCursor: { elements: Element[] };
  closeCursor: object;
  batch: { results: Result[] };
}

export type Op = Partial<Omit<Requests, 'batch'>>;
export type Result = Partial<Omit<Answers, 'batch'>> & { error?: { reason: string } };

/** What can be sent alone. The others are sent only in batches. */
export type Operation = Exclude<keyof Requests, 'getElement' | 'splice'>;

export interface Call {
  operation: Operation;
  request: object;
  /** The `name` tag of its timing. */
  name: string;
}
