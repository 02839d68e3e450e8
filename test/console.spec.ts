import { gzipSync } from 'node:zlib';
import { type Server, startServer } from './support/server';

let server: Server;
beforeAll(async () => (server = await startServer()));

test('the address in the log has the whole console, in under 150 KB gzipped', async () => {
  const response = await fetch(server.logs.find(({ msg }) => msg === 'ready').console);
  const page = await response.text();
  expect(response.headers.get('content-encoding')).toBe('gzip');
  expect(page).toContain('Stuck queues');
  expect(gzipSync(page).length).toBeLessThan(150_000);
});

test('its policy allows only its own script and style, and no frame', async () => {
  const { headers } = await fetch(server.http);
  const policy = headers.get('content-security-policy')!.split('; ');
  expect(policy).toEqual(
    expect.arrayContaining([
      "default-src 'none'",
      expect.stringMatching(/^script-src 'sha256-[^' ]+'$/),
      expect.stringMatching(/^style-src 'sha256-[^' ]+'$/),
      "connect-src 'self'",
      "frame-ancestors 'none'",
    ]),
  );
});

test.each(['identity', 'br, gzip;q=0'])(
  'with accept-encoding "%s" it is not gzipped',
  async (encodings) => {
    const response = await fetch(server.http, { headers: { 'accept-encoding': encodings } });
    expect(response.headers.get('content-encoding')).toBeNull();
    expect(await response.text()).toMatch(/^<!doctype html>/);
  },
);

test('a link from another site may lead to it, but not to the API', async () => {
  const headers = { 'sec-fetch-site': 'cross-site' };
  const statusOf = async (path: string) => (await fetch(server.http + path, { headers })).status;
  expect(await Promise.all(['/', '/?from=wiki', '/v1/lists'].map(statusOf))).toEqual([
    200, 200, 403,
  ]);
});
