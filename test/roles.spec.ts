import {
  ALL_OPERATIONS,
  asIs,
  isInsight,
  type Operation,
  OPERATIONS,
  roleFor,
  ROLES,
} from '@pinlist/protocol';
import {
  type Api,
  grpcClient,
  type Headers,
  metadataOf,
  overGrpc,
  overHttp,
  overPipeline,
  refusalOf,
} from './support/api';
import { type Server, startServer } from './support/server';
import { bearer, writeTokens } from './support/tokens';
import { firstOf, WATCHES } from './support/watch';

let server: Server;
beforeAll(async () => {
  const tokens = {
    read: ['read', 'default'],
    write: ['write', 'default'],
    admin: ['admin', 'default'],
  };
  const others = { stranger: ['admin', 'other'], watcher: ['read', '*'] };
  server = await startServer(['--tokens-file', writeTokens({ ...tokens, ...others })]);
});

const CALLERS: [Headers, (role: string) => string | undefined][] = [
  [{}, () => 'UNAUTHENTICATED'],
  [bearer('invented'), () => 'UNAUTHENTICATED'],
  [{ authorization: 'Basic admin' }, () => 'UNAUTHENTICATED'],
  ...ROLES.map((held, rank): (typeof CALLERS)[0] => [
    bearer(held),
    (role) => (ROLES.slice(0, rank + 1).includes(role as never) ? undefined : 'PERMISSION_DENIED'),
  ]),
];

/** Why access was refused; undefined for any other outcome. */
const denialOf = (call: Promise<unknown>) =>
  call.then(
    () => undefined,
    ({ code }: any) => (['UNAUTHENTICATED', 'PERMISSION_DENIED'].includes(code) ? code : undefined),
  );

/** One request for each route, with what its path needs. */
function requestsFor({ routes }: Operation) {
  return routes.map(({ path, within }) => {
    const names = [...path.matchAll(/\{(\w+)\}/g)].map(([, name]) => name);
    const fields = Object.fromEntries(
      names.map((name) => [name, name === 'name' ? 'default' : '1']),
    );
    return within === undefined ? fields : { [within]: fields };
  });
}

function backup(headers: Headers) {
  return grpcClient(server)
    .makeServerStreamRequest(
      OPERATIONS.backup.path,
      asIs,
      asIs,
      Buffer.alloc(0),
      metadataOf(headers),
    )
    .toArray()
    .catch((error: unknown) => Promise.reject(refusalOf(error)));
}

/** Every way there is to ask for the operation. */
function callsOf(operation: Operation, request: object, headers: Headers, [http, grpc]: Api[]) {
  const { name, access } = operation;
  if (name === 'backup') return [backup(headers)];
  if (name === 'watch') {
    return Object.values(WATCHES).map((watch) => firstOf(watch(server, { lists: ['1'] }, headers)));
  }
  if (name === 'pipeline') return [overPipeline(server, headers).batch({})];
  const alone = [http[name](request), grpc[name](request)];
  if (access === 'admin' || isInsight(operation) || name === 'batch') return alone;
  const batch = { ops: [{ listLists: {} }, { [name]: request }] };
  return [
    ...alone,
    http.batch(batch),
    grpc.batch(batch),
    overPipeline(server, headers).batch(batch),
  ];
}

async function expectRole(operation: Operation, request: object, role: string) {
  const stranger = () =>
    ['listNamespaces', 'getCluster', 'getCaller'].includes(operation.name)
      ? undefined
      : 'PERMISSION_DENIED';
  for (const [headers, verdict] of [...CALLERS, [bearer('stranger'), stranger] as const]) {
    const apis = [overHttp(server, headers), overGrpc(server, headers)];
    const denials = await Promise.all(callsOf(operation, request, headers, apis).map(denialOf));
    expect([headers, denials]).toEqual([headers, denials.map(() => verdict(role))]);
  }
}

test.each(ALL_OPERATIONS)(
  '$name enforces its role on every route, RPC and batch',
  async (operation) => {
    for (const request of operation.routes.length > 0 ? requestsFor(operation) : [{}]) {
      await expectRole(operation, request, roleFor(operation.access));
    }
  },
);

test('a cursor that removes needs write', () =>
  expectRole(OPERATIONS.readCursor, { cursor: '1', remove: true }, 'write'));

test('a reader can call nothing that is not named here', () => {
  const names = ALL_OPERATIONS.filter(({ access }) => roleFor(access) === 'read').map(
    ({ name }) => name,
  );
  expect(names.filter((name) => !/^(get|list)|Cursor$/.test(name))).toEqual([
    'range',
    'watch',
    'scanTable',
    'batch',
    'pipeline',
  ]);
  expect(names.filter((name) => name.includes('Namespace'))).toEqual([]);
});

test.each([
  ['/healthz', '', 200],
  ['/readyz', '', 200],
  ['/openapi.json', '', 200],
  ['/docs', '', 200],
  ['/metrics', '', 401],
  ['/metrics', 'admin', 403],
  ['/metrics', 'watcher', 200],
])('%s with the token "%s" is %d', async (path, token, status) => {
  const response = await fetch(server.http + path, { headers: token ? bearer(token) : {} });
  expect([response.status, response.headers.has('www-authenticate')]).toEqual([
    status,
    status === 401,
  ]);
});
