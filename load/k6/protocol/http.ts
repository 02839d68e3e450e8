import type { Call, Operation } from './messages.ts';

const ROUTES: Record<Operation, string> = {
  createList: 'PUT /lists/{list}',
  updateList: 'PATCH /lists/{list}',
  getList: 'GET /lists/{list}',
  listLists: 'GET /lists',
  deleteList: 'DELETE /lists/{list}',
  insert: 'POST /lists/{list}/insert',
  pop: 'POST /lists/{list}/pop',
  remove: 'POST /lists/{list}/remove',
  move: 'POST /lists/{list}/move',
  requeue: 'POST /elements/{handle}/requeue',
  range: 'GET /lists/{list}/elements',
  getLayout: 'GET /lists/{list}/layout',
  getTable: 'GET /tables/{table}',
  listTables: 'GET /tables',
  deleteTable: 'DELETE /tables/{table}',
  put: 'PUT /tables/{table}/entries/{key}',
  openCursor: 'POST /lists/{list}/cursors',
  readCursor: 'POST /cursors/{cursor}/read',
  closeCursor: 'DELETE /cursors/{cursor}',
  batch: 'POST /batch',
};

export interface HttpRequest {
  method: string;
  path: string;
  body: string | null;
}

/** By hand, as k6 has no URLSearchParams. */
function queryPairs(fields: object, prefix: string): string[] {
  return Object.entries(fields).flatMap(([name, value]: [string, object | string | number]) =>
    typeof value === 'object'
      ? queryPairs(value, `${prefix}${name}.`)
      : [`${prefix}${name}=${encodeURIComponent(value)}`],
  );
}

export function toHttp({ operation, request }: Call): HttpRequest {
  const [method, template] = ROUTES[operation].split(' ');
  const fields: Map<string, unknown> = new Map(Object.entries(request));
  const path: string = `/v1${template}`.replace(/\{(\w+)\}/g, (_, name: string) => {
    const value: string = String(fields.get(name));
    fields.delete(name);
    return encodeURIComponent(value);
  });
  const rest: object = Object.fromEntries(fields);
  if (method !== 'GET' && method !== 'DELETE') return { method, path, body: JSON.stringify(rest) };
  const query: string = queryPairs(rest, '').join('&');
  return { method, path: query === '' ? path : `${path}?${query}`, body: null };
}
