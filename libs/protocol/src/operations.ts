import type { Op } from './generated/messages';
import { RPCS } from './generated/rpcs';
import type { MessageType } from './message-type';

export type RpcName = keyof typeof RPCS;
/** The operations that a batch can hold. The engine has a handler for each. */
export type OpName = NonNullable<Op['case']>;

type MessageOf<Type> = Type extends { read(...args: never[]): infer Message } ? Message : never;
export type RequestOf<Name extends RpcName> = MessageOf<(typeof RPCS)[Name]['request']>;
export type ResponseOf<Name extends RpcName> = MessageOf<(typeof RPCS)[Name]['response']>;

export interface Route {
  readonly method: 'GET' | 'PUT' | 'POST' | 'PATCH' | 'DELETE';
  readonly path: string;
  /** The request's field that the path's parameters go into, if they are not its own fields. */
  readonly within: string | undefined;
}

/** What an operation does. `cursor` changes a cursor and no element. */
export type Access = 'read' | 'cursor' | 'write' | 'admin';

/** Each includes those before it. */
export const ROLES = ['read', 'write', 'admin'] as const;
export type Role = (typeof ROLES)[number];

export function roleFor(access: Access): Role {
  return access === 'cursor' ? 'read' : access;
}

interface Row {
  /** A batch also does what its ops do. */
  readonly access: Access;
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

function row(access: Access, cost: string, routes: string[], within?: string): Row {
  return {
    access,
    cost,
    routes: routes.map((route) => {
      const [method, path] = route.split(' ') as [Route['method'], string];
      return { method, path: `/v1${path}`, within };
    }),
  };
}

function onElement(method: Route['method'], verb: string = ''): string[] {
  return [`${method} /elements/{handle}${verb}`, `${method} /tables/{table}/entries/{key}${verb}`];
}

const TABLE: Record<RpcName, Row> = {
  createList: row('write', 'O(log lists)', ['PUT /lists/{list}']),
  getList: row('read', 'O(1)', ['GET /lists/{list}']),
  updateList: row('write', 'O(log lists)', ['PATCH /lists/{list}']),
  listLists: row('read', 'O(log lists + k)', ['GET /lists']),
  deleteList: row('write', 'O(log n)', ['DELETE /lists/{list}']),
  insert: row('write', 'O(k log n)', ['POST /lists/{list}/insert']),
  pop: row('write', 'O(k log n)', ['POST /lists/{list}/pop']),
  remove: row('write', 'O(k log n)', ['POST /lists/{list}/remove']),
  move: row('write', 'O(log n)', ['POST /lists/{list}/move']),
  splice: row('write', 'O(log n)', ['POST /lists/{list}/splice']),
  clear: row('write', 'O(log n)', ['POST /lists/{list}/clear']),
  rotate: row('write', 'O(log n)', ['POST /lists/{list}/rotate']),
  exchange: row('write', 'O(log n)', ['POST /lists/{list}/exchange']),
  swap: row('write', 'O(1)', ['POST /lists/{list}/swap']),
  range: row('read', 'O(log n + k)', ['GET /lists/{list}/elements']),
  watch: row('read', 'O(log n + k) for each change', ['GET /watch']),
  getLayout: row('read', 'O(log n + k)', ['GET /lists/{list}/layout']),

  getElement: row('read', 'O(log n)', onElement('GET'), 'element'),
  update: row('write', 'O(1)', ['PUT /elements/{handle}']),
  renew: row('write', 'O(log timers)', ['POST /elements/{handle}/renew']),
  requeue: row('write', 'O(log n)', ['POST /elements/{handle}/requeue']),
  expire: row('write', 'O(log timers)', onElement('POST', '/expire'), 'element'),
  deleteElement: row('write', 'O(log n)', onElement('DELETE'), 'element'),

  createTable: row('write', 'O(log tables)', ['PUT /tables/{table}']),
  getTable: row('read', 'O(1)', ['GET /tables/{table}']),
  listTables: row('read', 'O(log tables + k)', ['GET /tables']),
  deleteTable: row('write', 'O(log tables)', ['DELETE /tables/{table}']),
  put: row('write', 'O(1); O(log n) with a list', ['PUT /tables/{table}/entries/{key}']),
  scanTable: row('read', 'O(k)', ['GET /tables/{table}/entries']),

  createClass: row('write', 'O(log classes)', ['PUT /classes/{class}']),
  getClass: row('read', 'O(1)', ['GET /classes/{class}']),
  listClasses: row('read', 'O(log classes + k)', ['GET /classes']),

  openCursor: row('cursor', 'O(log n)', ['POST /lists/{list}/cursors']),
  readCursor: row('cursor', 'O(log n + k)', ['POST /cursors/{cursor}/read']),
  seekCursor: row('cursor', 'O(log n)', ['POST /cursors/{cursor}/seek']),
  closeCursor: row('cursor', 'O(1)', ['DELETE /cursors/{cursor}']),

  batch: row('read', 'that of its ops', ['POST /batch']),
  pipeline: row('read', 'that of its ops', []),

  getCaller: row('read', 'O(namespaces)', ['GET /caller']),
  getActivity: row('read', 'O(queues)', ['GET /activity']),
  listSlowRequests: row('read', 'O(1)', ['GET /slow-requests']),

  createNamespace: row('admin', 'O(1)', ['PUT /namespaces/{name}']),
  getNamespace: row('admin', 'O(1)', ['GET /namespaces/{name}']),
  listNamespaces: row('admin', 'O(namespaces)', ['GET /namespaces']),
  deleteNamespace: row('admin', 'O(namespace)', ['DELETE /namespaces/{name}']),
  getCluster: row('admin', 'O(namespaces)', ['GET /cluster']),
  backup: row('admin', 'O(namespace)', []),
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

/** These tell about the server and not about its data, so no batch can hold them. */
export function isInsight({ name }: Operation): boolean {
  return name === 'getCaller' || name === 'getActivity' || name === 'listSlowRequests';
}

/** The most that any of the ops does. */
export function accessOf(ops: readonly Op[]): Access {
  let most: Access = 'read';
  for (const op of ops) {
    if (op.case === undefined) continue;
    const { access } = TABLE[op.case];
    if (access === 'write' || (op.case === 'readCursor' && op.value.remove)) return 'write';
    if (access === 'cursor') most = access;
  }
  return most;
}

/** The ops that have a `waitMs`. They wait only as a call of their own, and never in a batch. */
export type WaitingOp = Extract<Op, { case: 'pop' | 'readCursor' }>;

export function mayWait(op: Op): op is WaitingOp {
  return (op.case === 'pop' || op.case === 'readCursor') && op.value.waitMs > 0;
}
