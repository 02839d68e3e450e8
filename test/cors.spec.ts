import { ANY_PORTS, pinlist, type Server, startServer, until } from './support/server';
import { bearer, writeTokens } from './support/tokens';
import { eventsIn, firstOf } from './support/watch';

const [APP, OTHER] = ['https://app.example.com', 'https://other.example.com'];
const ALLOW_ORIGIN = 'access-control-allow-origin';

function from(origin: string, server: Server, path: string, headers = {}, method = 'GET') {
  return fetch(`${server.http}/v1/${path}`, {
    method,
    headers: { origin, 'sec-fetch-site': 'cross-site', ...headers },
  });
}

const preflight = (origin: string, server: Server) =>
  from(origin, server, 'lists/a', { 'access-control-request-method': 'PATCH' }, 'OPTIONS');

function plain(headers: Headers) {
  const all: Record<string, string> = {};
  headers.forEach((value, name) => (all[name] = value));
  return all;
}

/** Its status, and the origin that may read it. */
async function outcomeOf(answer: Promise<Response>) {
  const { status, headers, body } = await answer;
  await body?.cancel();
  const hasCors = Object.keys(plain(headers)).some((name) => name.startsWith('access-control-'));
  return [status, hasCors ? headers.get(ALLOW_ORIGIN) : 'no CORS'];
}

test('without tokens, the named origins are served and all others refused', async () => {
  const origins = 'HTTPS://App.example.com:443/, capacitor://localhost';
  const server = await startServer(['--allowed-origins', origins]);
  const { status, headers } = await preflight(APP, server);
  expect([status, plain(headers)]).toMatchObject([
    204,
    {
      [ALLOW_ORIGIN]: APP,
      'access-control-allow-methods': expect.stringContaining('PATCH'),
      'access-control-allow-headers': expect.stringMatching(
        /authorization.*idempotency-key.*pinlist-namespace/,
      ),
      vary: 'origin',
    },
  ]);
  for (const origin of [APP, 'capacitor://localhost']) {
    expect(await outcomeOf(from(origin, server, 'lists'))).toEqual([200, origin]);
  }
  expect(await outcomeOf(from(APP, server, 'lists/none'))).toEqual([404, APP]);
  expect(await outcomeOf(from(APP, server, 'lists/%'))).toEqual([400, APP]);
  expect(await outcomeOf(from(APP, server, 'watch'))).toEqual([400, APP]);
  const events = await from(APP, server, 'watch?lists=a');
  expect(events.headers.get(ALLOW_ORIGIN)).toBe(APP);
  expect(await firstOf(eventsIn(events))).toMatchObject({ reset: true });

  for (const origin of [OTHER, `${APP}:8443`, 'http://app.example.com', 'null']) {
    expect(await outcomeOf(from(origin, server, 'watch?lists=a'))).toEqual([403, 'no CORS']);
    expect(await outcomeOf(preflight(origin, server))).toEqual([403, 'no CORS']);
  }
});

test('the log names an origin that is not allowed', async () => {
  const server = await startServer(['--allowed-origins', APP]);
  const logged = () => server.logs.filter((line) => 'origin' in line);
  for (const origin of [APP, `${OTHER}\x9b`]) await outcomeOf(preflight(origin, server));
  await until(() => logged().length > 0);
  expect(logged()).toMatchObject([
    { level: 'warn', origin: `${OTHER}?`, msg: expect.stringContaining('--allowed-origins') },
  ]);
});

test('with tokens, other origins are served without CORS headers, unless * allows them', async () => {
  const flags = ['--tokens-file', writeTokens({ reader: ['read', '*'] }), '--allowed-origins'];
  const [named, open] = await Promise.all([APP, '*'].map((each) => startServer([...flags, each])));
  const token = bearer('reader');
  expect(await outcomeOf(preflight(APP, named))).toEqual([204, APP]);
  expect(await outcomeOf(from(APP, named, 'lists'))).toEqual([401, APP]);
  expect(await outcomeOf(from(APP, named, 'lists', token))).toEqual([200, APP]);
  expect(await outcomeOf(from(OTHER, named, 'lists', token))).toEqual([200, 'no CORS']);
  expect(await outcomeOf(preflight(OTHER, named))).toEqual([405, 'no CORS']);
  expect(await outcomeOf(preflight(OTHER, open))).toEqual([204, OTHER]);
  expect(await outcomeOf(from(OTHER, open, 'watch?lists=a', token))).toEqual([200, OTHER]);
});

test.each([
  ['*', '--tokens-file'],
  [`${APP}/board`, 'with no path'],
  ['https://*.example.com', 'Give origins'],
])('the server does not start with the origin %s', async (origin, advice) => {
  const { code, stderr } = await pinlist(['serve', ...ANY_PORTS, '--allowed-origins', origin]);
  expect(stderr).toContain(advice);
  expect(code).not.toBe(0);
});
