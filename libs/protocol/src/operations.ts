import type { Op } from './generated/messages';
import { RPCS } from './generated/rpcs';
import type { MessageType } from './schema';

export type RpcName = keyof typeof RPCS;
/** The operations that a batch can hold. The engine has a handler for each. */
export type OpName = NonNullable<Op['case']>;

type MessageOf<Type> = Type extends { read(...args: never[]): infer Message } ? Message : never;
export type RequestOf<Name extends RpcName> = MessageOf<(typeof RPCS)[Name]['request']>;
export type ResponseOf<Name extends RpcName> = MessageOf<(typeof RPCS)[Name]['response']>;

export interface Route {
  readonly method: 'GET' | 'PUT' | 'POST' | 'DELETE';
  readonly path: string;
  /** The request's field that the path's parameters go into, if they are not its own fields. */
  readonly within: string | undefined;
}

interface Row {
  readonly routes: readonly Route[];
  /** For the reference: n is the length of the list, k the number of elements handled. */
  readonly cost: string;
}

/** One RPC, as the proto and the table below define it. */
export interface Operation<Request = object, Response = object> extends Row {
  readonly name: RpcName;
  readonly rpc: string;
  readonly path: string;
  readonly comment: string;
  readonly requestStream: boolean;
  readonly responseStream: boolean;
  readonly request: MessageType<Request>;
  readonly response: MessageType<Response>;
}

/** Whether the fields that are not in the path come in the query, and not in the body. */
export function takesQuery({ method }: Route): boolean {
  return method === 'GET' || method === 'DELETE';
}

function row(cost: string, routes: string[], within?: string): Row {
  return {
    cost,
    routes: routes.map((route) => {
      const [method, path] = route.split(' ') as [Route['method'], string];
      return { method, path: `/v1${path}`, within };
    }),
  };
}

function onElement(method: Route['method']): string[] {
  return [`${method} /elements/{handle}`, `${method} /tables/{table}/entries/{key}`];
}

const TABLE: Record<RpcName, Row> = {
  createList: row('O(log lists)', ['PUT /lists/{list}']),
  getList: row('O(1)', ['GET /lists/{list}']),
  listLists: row('O(log lists + k)', ['GET /lists']),
  deleteList: row('O(log n)', ['DELETE /lists/{list}']),
  insert: row('O(k log n)', ['POST /lists/{list}/insert']),
  pop: row('O(k log n)', ['POST /lists/{list}/pop']),
  remove: row('O(k log n)', ['POST /lists/{list}/remove']),
  move: row('O(log n)', ['POST /lists/{list}/move']),
  splice: row('O(log n)', ['POST /lists/{list}/splice']),
  clear: row('O(log n)', ['POST /lists/{list}/clear']),
  rotate: row('O(log n)', ['POST /lists/{list}/rotate']),
  exchange: row('O(log n)', ['POST /lists/{list}/exchange']),
  swap: row('O(1)', ['POST /lists/{list}/swap']),
  range: row('O(log n + k)', ['GET /lists/{list}/elements']),
  getLayout: row('O(log n + k)', ['GET /lists/{list}/layout']),

  getElement: row('O(log n)', onElement('GET'), 'element'),
  update: row('O(1)', ['PUT /elements/{handle}']),
  deleteElement: row('O(log n)', onElement('DELETE'), 'element'),

  createTable: row('O(log tables)', ['PUT /tables/{table}']),
  getTable: row('O(1)', ['GET /tables/{table}']),
  listTables: row('O(log tables + k)', ['GET /tables']),
  deleteTable: row('O(log tables)', ['DELETE /tables/{table}']),
  put: row('O(1); O(log n) with a list', ['PUT /tables/{table}/entries/{key}']),
  scanTable: row('O(k)', ['GET /tables/{table}/entries']),

  createClass: row('O(log classes)', ['PUT /classes/{class}']),
  getClass: row('O(1)', ['GET /classes/{class}']),
  listClasses: row('O(log classes + k)', ['GET /classes']),

  openCursor: row('O(log n)', ['POST /lists/{list}/cursors']),
  readCursor: row('O(log n + k)', ['POST /cursors/{cursor}/read']),
  seekCursor: row('O(log n)', ['POST /cursors/{cursor}/seek']),
  closeCursor: row('O(1)', ['DELETE /cursors/{cursor}']),

  batch: row('that of its ops', ['POST /batch']),
  pipeline: row('that of its ops', []),
  backup: row('O(namespace)', []),
};

export type Operations = {
  readonly [Name in RpcName]: Operation<RequestOf<Name>, ResponseOf<Name>>;
};

/** Drives gRPC, HTTP, batches, OpenAPI, the metrics' labels and the reference. */
export const OPERATIONS: Operations = Object.fromEntries(
  (Object.keys(TABLE) as RpcName[]).map((name) => [
    name,
    { ...RPCS[name], ...TABLE[name], name, rpc: RPCS[name].name },
  ]),
) as unknown as Operations;

export const ALL_OPERATIONS: readonly Operation[] = Object.values(OPERATIONS);
