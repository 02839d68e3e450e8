import {
  ALL_OPERATIONS,
  type Field,
  type MessageSchema,
  type Operation,
  REASONS,
  type Route,
  type RpcName,
  takesQuery,
} from '@pinlist/protocol';
import { VERSION } from '../config/package-info';
import { EVENT_STREAM_TYPE } from './event-stream';
import { JsonSchemas } from './json-schemas';
import { PROBLEM_TYPE } from './problem';

const PROBLEM: object = {
  description:
    'An error (RFC 9457). Programs go by `code` and `reason`, and should expect new reasons.',
  type: 'object',
  required: ['status', 'code', 'reason', 'detail'],
  properties: {
    type: { type: 'string' },
    title: { type: 'string' },
    status: { type: 'integer' },
    code: { type: 'string' },
    reason: { type: 'string', examples: Object.keys(REASONS) },
    detail: { type: 'string' },
  },
};

/** Any status but 200. */
const FAILURE: object = {
  description:
    'The request failed. After `OUTCOME_UNKNOWN` or `INTERNAL` a write may have taken effect, so repeat it only under the same idempotency key. After any other reason, nothing has changed.',
  headers: {
    Allow: { description: 'With 405: the methods of this path.', schema: { type: 'string' } },
    'Retry-After': {
      description: 'With 429 and 503: the seconds to wait before another try.',
      schema: { type: 'integer' },
    },
    'WWW-Authenticate': { description: 'With 401.', schema: { type: 'string' } },
  },
  content: { [PROBLEM_TYPE]: { schema: { $ref: '#/components/schemas/Problem' } } },
};

/** What "try it" starts from. A body made from the schema would set fields that exclude each other. */
const EXAMPLES: Partial<Record<RpcName, object>> = {
  insert: { values: ['a', 'b', 'c'] },
  remove: { elements: [{ handle: '0' }] },
  move: { element: { handle: '0' }, to: { end: 'front' } },
  splice: { from: 'other' },
  exchange: { a: { handle: '0' }, b: { handle: '0' } },
  swap: { with: 'other' },
  update: { value: 'a' },
  renew: { leaseMs: 30_000 },
  requeue: { delayMs: 1000, error: 'try later' },
  expire: { ttlMs: 60_000 },
  updateList: { maxLength: 1000, overflow: 'dropFront' },
  put: { value: 'a' },
  createClass: { links: ['state', 'owner'] },
  seekCursor: { to: { index: 0 } },
  batch: { ops: [{ insert: { list: 'jobs', values: ['a'] } }, { pop: { list: 'jobs' } }] },
};

const HEADERS: object[] = [
  { name: 'pinlist-namespace', in: 'header', schema: { type: 'string', default: 'default' } },
  { name: 'idempotency-key', in: 'header', schema: { type: 'string' } },
];

export function buildOpenApi(): object {
  const schemas: JsonSchemas = new JsonSchemas(ALL_OPERATIONS.map(({ response }) => response));
  const paths: Record<string, Record<string, object>> = {};
  for (const operation of ALL_OPERATIONS) {
    operation.routes.forEach((route, index) => {
      (paths[route.path] ??= {})[route.method.toLowerCase()] = {
        operationId: index === 0 ? operation.name : `${operation.name}ByKey`,
        ...describe(schemas, operation, route),
      };
    });
  }
  return {
    openapi: '3.1.0',
    info: { title: 'pinlist', version: VERSION, license: { name: 'MIT', identifier: 'MIT' } },
    // Relative to this document, so that it keeps a proxy's path prefix.
    servers: [{ url: '.' }],
    paths,
    security: [{}, { token: [] }],
    components: {
      schemas: { ...schemas.components, Problem: PROBLEM },
      responses: { Failure: FAILURE },
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
    },
  };
}

function describe(schemas: JsonSchemas, operation: Operation, route: Route): object {
  const { request, response } = operation;
  const isInPath = (name: string): boolean =>
    route.path.includes(`{${route.within === undefined ? name : name.split('.')[1]}}`);
  const leaves: [string, Field][] = leavesOf(request, '');
  const parameter = (place: string, name: string, field: Field): object => ({
    name,
    in: place,
    required: place === 'path',
    schema: schemas.ofField(field, 'request'),
  });
  const inQuery: [string, Field][] = leaves.filter(
    ([name]) => !isInPath(name) && !name.startsWith(`${route.within ?? ''}.`),
  );
  const body: MessageSchema = {
    ...request,
    fields: request.fields.filter((field) => !isInPath(field.name)),
  };
  return {
    tags: [route.path.split('/')[2]],
    summary: operation.rpc,
    description: operation.comment,
    parameters: [
      ...leaves
        .filter(([name]) => isInPath(name))
        .map(([, field]) => parameter('path', field.name, field)),
      ...(takesQuery(route) ? inQuery.map(([name, field]) => parameter('query', name, field)) : []),
      ...(operation.access === 'admin' || operation.name === 'getCaller' ? [] : HEADERS),
    ],
    requestBody: takesQuery(route)
      ? undefined
      : {
          content: {
            'application/json': {
              schema: schemas.ofMessage(body, 'request'),
              example: EXAMPLES[operation.name] ?? {},
            },
          },
        },
    responses: {
      200: success(operation, schemas.refer(response, 'answer')),
      default: { $ref: '#/components/responses/Failure' },
    },
  };
}

function success({ name, responseStream }: Operation, schema: object): object {
  if (responseStream) {
    const description: string =
      'Server-sent events. Each `data:` line is one such message, as JSON.';
    return { description, content: { [EVENT_STREAM_TYPE]: { schema } } };
  }
  const caveat: string =
    name === 'batch' ? ' Unless the batch is atomic, each op may have failed alone.' : '';
  return { description: `Done.${caveat}`, content: { 'application/json': { schema } } };
}

/** The fields that a path or a query can set, by their dotted names. */
function leavesOf({ fields }: MessageSchema, prefix: string): [string, Field][] {
  return fields
    .filter((field) => !field.repeated || field.kind !== 'message')
    .flatMap((field): [string, Field][] =>
      field.kind === 'message'
        ? leavesOf(field.type(), `${prefix}${field.name}.`)
        : [[prefix + field.name, field]],
    );
}
