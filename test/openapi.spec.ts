import Ajv from 'ajv/dist/2020';
import { ALL_OPERATIONS, OPERATIONS, type RpcName, takesQuery } from '@pinlist/protocol';
import { type Api, type Headers, overHttp, requestOverHttp } from './support/api';
import { ROOT, run, type Server, startServer } from './support/server';
import { bearer, writeTokens } from './support/tokens';
import { eventsIn, firstOf } from './support/watch';

const ADMIN = bearer('root');
const ajv = new Ajv({ strict: false, validateFormats: false });
let server: Server;
let admin: Api;
let document: any;

beforeAll(async () => {
  const tokens = writeTokens({ root: ['admin', '*'] });
  server = await startServer(['--durability', 'memory', '--tokens-file', tokens]);
  admin = overHttp(server, ADMIN);
  document = await (await fetch(`${server.http}/openapi.json`)).json();
  ajv.addSchema(document, 'api');
  // What the document says today, with nothing left open. It shows a field or a word that is left out.
  const closed = JSON.parse(JSON.stringify(document), (_, node) => {
    if (node?.type === 'object') return { additionalProperties: false, ...node };
    return node?.type === 'string' && node.examples ? { ...node, enum: node.examples } : node;
  });
  ajv.addSchema(closed, 'closed');
});

/** What is wrong with `json`, by the schema at that path of a document. */
function faultsOf(json: unknown, name: 'api' | 'closed', path: string[]) {
  const pointer = path.map((key) => encodeURIComponent(key.replaceAll('/', '~1'))).join('/');
  const validate = ajv.getSchema(`${name}#/${pointer}`)!;
  return validate(json) ? [] : validate.errors;
}

const placeOf = ({ path, method }: any) => ['paths', path, method.toLowerCase()];
const JSON_SCHEMA = ['content', 'application/json', 'schema'];

/** Calls the operation, and checks the request and whatever comes back against the document. */
async function check(name: RpcName, request: object, headers: Headers) {
  const { route, url, body } = requestOverHttp(OPERATIONS[name], request);
  const { parameters, responses } = document.paths[route.path][route.method.toLowerCase()];
  if (takesQuery(route)) {
    const described = parameters
      .filter((one: any) => one.in === 'query')
      .map((one: any) => one.name);
    expect(described).toEqual(
      expect.arrayContaining([...new URL(url, server.http).searchParams.keys()]),
    );
  } else {
    const schema = [...placeOf(route), 'requestBody', ...JSON_SCHEMA];
    expect(faultsOf(JSON.parse(body!), 'api', schema)).toEqual([]);
  }

  const response = await fetch(server.http + url, { method: route.method, headers, body });
  const key = response.status in responses ? String(response.status) : 'default';
  const place = responses[key].$ref?.split('/').slice(1) ?? [...placeOf(route), 'responses', key];
  const schema = [
    ...place,
    'content',
    response.headers.get('content-type')!.split(';')[0],
    'schema',
  ];
  const json: any = schema.includes('text/event-stream')
    ? await firstOf(eventsIn(response))
    : await response.json();
  expect([faultsOf(json, 'api', schema), faultsOf(json, 'closed', schema)]).toEqual([[], []]);
  return { status: response.status, json, route };
}

let namespaceCount = 0;

/** A new namespace with one of everything. */
async function furnish() {
  const name = `n${namespaceCount++}`;
  await admin.createNamespace({ name });
  const headers = { ...ADMIN, 'pinlist-namespace': name };
  const api = overHttp(server, headers);
  await api.insert({ list: 'l', values: ['leased', 'text', { base64: '/w==' }] });
  const { elements } = await api.pop({ list: 'l', into: 'working', leaseMs: 600_000 });
  const { element } = await api.put({ table: 't', key: 'k', value: 'v', list: 'l' });
  const { cursor } = await api.openCursor({ list: 'l' });
  const [first] = (await api.range({ list: 'l' })).elements;
  return {
    name,
    headers,
    cursor,
    handle: element.handle,
    first: first.handle,
    leased: elements[0].handle,
  };
}

const list = 'l';
const table = 't';
const keyed = { table, key: 'k' };

/** Requests that succeed in a furnished namespace, one for each route. */
const SAMPLES: Partial<Record<RpcName, (made: Awaited<ReturnType<typeof furnish>>) => object[]>> = {
  createList: () => [{ list: 'new', layout: 'split', circular: true }],
  getList: () => [{ list }],
  updateList: () => [{ list, maxLength: 9, overflow: 'dropFront', maxAttempts: 2, paused: true }],
  listLists: () => [{ limit: 1 }],
  deleteList: () => [{ list }],
  insert: () => [{ list, values: ['a', { base64: '/w==' }], at: { index: -1 } }],
  pop: () => [{ list, count: 3, end: 'back' }],
  remove: () => [{ list, elements: [keyed] }],
  move: () => [{ list, element: keyed, to: { end: 'front' } }],
  splice: () => [{ list: 'new', from: list }],
  clear: () => [{ list }],
  rotate: () => [{ list, by: -1 }],
  exchange: ({ first }) => [{ list, a: keyed, b: { handle: first } }],
  swap: () => [{ list, with: 'new' }],
  range: ({ first }) => [{ list, from: { before: { handle: first } } }],
  watch: () => [{ lists: [list, 'missing'], limit: 2 }],
  getLayout: () => [{ list, slots: 2 }],
  getElement: ({ handle }) => [{ element: { handle }, omitValues: true }, { element: keyed }],
  update: ({ handle }) => [{ handle, value: '' }],
  renew: ({ leased }) => [{ handle: leased, leaseMs: 1000 }],
  requeue: ({ leased }) => [{ handle: leased, delayMs: 1000, error: 'later' }],
  expire: ({ handle }) => [
    { element: { handle }, ttlMs: 9000 },
    { element: keyed, never: true },
  ],
  deleteElement: ({ first }) => [{ element: { handle: first } }, { element: keyed }],
  createTable: () => [{ table: 'new' }],
  getTable: () => [{ table }],
  listTables: () => [{}],
  deleteTable: () => [{ table }],
  put: () => [{ ...keyed, value: 'w' }],
  scanTable: () => [{ table }],
  createClass: () => [{ class: 'job', links: ['a', 'b'], linkage: 'singly' }],
  getClass: () => [{ class: 'default' }],
  listClasses: () => [{}],
  openCursor: () => [{ list }],
  readCursor: ({ cursor }) => [{ cursor, count: 3 }],
  seekCursor: ({ cursor }) => [{ cursor, to: { index: 1 } }],
  closeCursor: ({ cursor }) => [{ cursor }],
  batch: () => [{ ops: [{ getList: { list } }, { getList: { list: 'none' } }] }],
  createNamespace: ({ name }) => [{ name, maxMemoryBytes: '9000000' }],
  getNamespace: ({ name }) => [{ name }],
  listNamespaces: () => [{}],
  deleteNamespace: ({ name }) => [{ name }],
  getCluster: () => [{}],
  getCaller: () => [{}],
  getActivity: () => [{}],
  listSlowRequests: () => [{}],
};

test.each(ALL_OPERATIONS.filter(({ routes }) => routes.length > 0))(
  'the document is true of the answers and errors of $name',
  async ({ name, routes, access }) => {
    expect(SAMPLES).toHaveProperty(name);
    const made = await furnish();
    const requests = SAMPLES[name]!(made);
    expect(requests).toHaveLength(routes.length);
    for (const [index, request] of requests.entries()) {
      expect(await check(name, request, made.headers)).toMatchObject({
        status: 200,
        route: routes[index],
      });
      expect((await check(name, request, {})).status).toBe(401);
      if (access === 'admin' || name === 'getCaller') continue;
      expect((await check(name, request, { ...ADMIN, 'pinlist-namespace': 'none' })).status).toBe(
        404,
      );
    }
  },
);

test('the document is true of refusals of other kinds', async () => {
  const { headers, handle } = await furnish();
  const answers = [
    await check('insert', { list, values: [] }, { ...headers, 'idempotency-key': 'k'.repeat(999) }),
    await check('update', { handle, value: '', ifVersion: '0' }, headers),
    await check('insert', { list, values: Array(10_001).fill('') }, headers),
  ];
  expect(answers.map(({ status }) => status)).toEqual([400, 409, 413]);
  expect(document.components.responses.Failure.description).toMatch(/OUTCOME_UNKNOWN.* may have/);
});

test('an answer may gain fields and words but not lose a field, and a request is closed', async () => {
  const { json } = await check('getList', { list }, (await furnish()).headers);
  const faults = (name: string, value: object) =>
    faultsOf(value, 'api', ['components', 'schemas', name]);
  expect(faults('ListInfo', { ...json, layout: 'new', extra: 1 })).toEqual([]);
  expect(faults('Result', { newOp: {} })).toEqual([]);
  expect(faults('ListInfo', { ...json, length: undefined })).toMatchObject([
    { keyword: 'required' },
  ]);
  expect(faults('Ref', { extra: 1 })).toMatchObject([{ keyword: 'additionalProperties' }]);
  expect(faults('Position', { end: 'new' })).toMatchObject([{ keyword: 'enum' }]);
});

test('the document is valid, and describes the parameters of every path', async () => {
  const script = `import { Validator } from '@seriousme/openapi-schema-validator';
    import { json } from 'node:stream/consumers';
    console.log(JSON.stringify(await new Validator().validate(await json(process.stdin))));`;
  const { stdout } = await run(process.execPath, ['--input-type=module', '-e', script], {
    input: JSON.stringify(document),
    cwd: ROOT,
  });
  expect(JSON.parse(stdout)).toEqual({ valid: true });
  for (const { path, method } of ALL_OPERATIONS.flatMap(({ routes }) => routes)) {
    const inPath = document.paths[path][method.toLowerCase()].parameters
      .filter((one: any) => one.in === 'path')
      .map(({ name }: any) => `{${name}}`);
    expect(inPath).toEqual(path.match(/\{\w+\}/g) ?? []);
  }
});
