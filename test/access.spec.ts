import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get as httpGet } from 'node:http';
import { get as httpsGet } from 'node:https';
import { join } from 'node:path';
import { credentials } from '@grpc/grpc-js';
import { OPERATIONS } from '@pinlist/protocol';
import {
  grpcClient,
  openPipeline,
  overGrpc,
  overHttp,
  refusalOf,
  refuses,
  valuesOf,
  wire,
} from './support/api';
import {
  ANY_PORTS,
  pinlist,
  scratch,
  type Server,
  startServer,
  until,
  waitersAre,
} from './support/server';
import { bearer, makeCertificate, writeTokens } from './support/tokens';

const MEMORY = ['--durability', 'memory'];

test('tokens come and go without a restart, and a revoked one loses its streams and waiters', async () => {
  const file = writeTokens({ old: ['write', '*'], root: ['admin', '*'] });
  const server = await startServer([...MEMORY, '--tokens-file', file]);
  const made = await pinlist(['token', 'new', '--tokens-file', file]);
  const token = made.stdout.trim();
  expect(readFileSync(file, 'utf8')).not.toContain(token);
  await until(() =>
    overHttp(server, bearer(token))
      .listLists()
      .catch(() => undefined),
  );

  writeFileSync(file, '[{"name": ');
  await until(() => server.logs.some(({ cause }) => cause === 'it is not valid JSON'));
  const stream = openPipeline(server, bearer('old'));
  stream.write(wire(OPERATIONS.pipeline, {}));
  await once(stream, 'data');
  const ended = once(stream, 'error');
  const waiters = [overHttp, overGrpc].map((over) =>
    refuses(
      over(server, bearer('old')).pop({ list: 'a', waitMs: 60_000 }),
      'UNAUTHENTICATED',
      'revoked',
    ),
  );
  await waitersAre({ ...server, headers: bearer('root') }, 2);

  writeTokens({ root: ['admin', '*'] }, file);
  expect(refusalOf((await ended)[0]).reason).toBe('UNAUTHENTICATED');
  await Promise.all(waiters);
  const root = overHttp(server, bearer('root'));
  await root.insert({ list: 'a', values: ['kept'] });
  expect(await valuesOf(root, 'a')).toEqual(['kept']);
  expect(JSON.stringify(server.logs)).not.toContain(token);
});

test('TLS covers both ports', async () => {
  const { ca, flags } = await makeCertificate();
  const server = await startServer([...MEMORY, ...flags]);
  const named = { ...server, grpc: server.grpc.replace('127.0.0.1', 'localhost') };
  expect(
    await overGrpc(server, {}, grpcClient(named, credentials.createSsl(ca))).listLists(),
  ).toMatchObject({ lists: [] });
  const [response] = await once(
    httpsGet(`${server.http.replace('http', 'https')}/v1/lists`, { ca }),
    'response',
  );
  expect(response.resume().statusCode).toBe(200);
  await expect(overGrpc(server).listLists()).rejects.toMatchObject({ code: 'UNAVAILABLE' });
  await expect(overHttp(server).listLists()).rejects.toThrow('fetch failed');
});

function tokensFile(text: string) {
  const path = join(scratch(), 'tokens.json');
  writeFileSync(path, text);
  return ['--tokens-file', path];
}

test.each<[string[], string, Record<string, string>?]>([
  [['--host', '0.0.0.0'], '--insecure'],
  [['--host', '::'], '--insecure', { PINLIST_INSECURE: 'false' }],
  [['--host', ''], 'no known address'],
  [['--tls-cert', 'cert.pem'], 'go together'],
  [['--tls-cert', __filename, '--tls-key', __filename], 'PEM'],
  [['--tokens-file', 'missing.json'], 'no such file'],
  [tokensFile('[{"name": "a", "sha256": "secret"}]'), 'entry 0: sha256'],
  [['--data-dir', __filename], 'cannot use the data directory'],
])('serve %j is refused in one line', async (flags, cause, env = {}) => {
  const { code, stderr } = await pinlist(['serve', ...ANY_PORTS, ...flags], { env });
  expect([code, stderr.split('\n')]).toEqual([1, [expect.stringContaining(cause), '']]);
});

describe('without tokens', () => {
  let server: Server;
  beforeAll(
    async () => (server = await startServer([...MEMORY, '--allowed-hosts', 'Lists.example'])),
  );

  test.each<[string, Record<string, string>, number]>([
    ['/v1/lists', { origin: 'https://evil.example' }, 403],
    ['/v1/lists', { origin: 'null' }, 403],
    ['/v1/lists', { host: 'localhost:7470', origin: 'http://localhost:3000' }, 403],
    ['/v1/lists', { 'sec-fetch-site': 'cross-site' }, 403],
    ['/v1/lists', { host: 'evil.example:7470' }, 403],
    ['/metrics', { host: 'localhost.evil.example' }, 403],
    [
      '/v1/lists',
      { host: 'localhost:7470', origin: 'http://localhost:7470', 'sec-fetch-site': 'same-origin' },
      200,
    ],
    ['/v1/lists', { host: '[::1]:7470' }, 200],
    ['/v1/lists', { host: 'pinlist:7470' }, 200],
    ['/v1/lists', { host: 'lists.example' }, 200],
    ['/docs', { 'sec-fetch-site': 'cross-site' }, 200],
    ['/readyz', { host: 'balancer.example' }, 200],
  ])('%s with %j is %d', async (path, headers, status) => {
    const [response] = await once(httpGet(server.http + path, { headers }), 'response');
    expect(response.resume().statusCode).toBe(status);
  });
});
