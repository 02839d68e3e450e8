import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import { connect as connectTls } from 'node:tls';
import { httpHead, httpSocket } from '../support/raw';
import { metric, run, startServer, until } from '../support/server';
import { makeCertificate } from '../support/tokens';

const TOO_LARGE = `
import sys, urllib.error, urllib.request
opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
for _ in range(10):
    try:
        opener.open(sys.argv[1], b' ' * 5 * 2**20)
    except urllib.error.HTTPError as error:
        print(error.code)
`;

test("Python's urllib reads the 413 for a body of 5 MiB, every time", async () => {
  const { http } = await startServer();
  const { stdout, stderr } = await run('/usr/bin/python3', ['-c', TOO_LARGE, `${http}/v1/batch`]);
  expect({ stdout, stderr }).toEqual({ stdout: '413\n'.repeat(10), stderr: '' });
});

test('an unused connection is closed in silence, half a head gets 408, and a linger ends', async () => {
  const { ca, flags } = await makeCertificate();
  const [plain, secure] = await Promise.all([startServer(), startServer(flags)]);
  const portOf = ({ http }: typeof plain) => Number(new URL(http).port);
  const overTls = () =>
    connectTls({ port: portOf(secure), host: '127.0.0.1', servername: 'localhost', ca });
  const [unused, begun] = [0, 1].map(() => [httpSocket(plain), overTls()]);
  for (const socket of begun) socket.write('GET /v1/lists HTTP/1.1\r\n');

  // It never closes its side. Only a reset tells it that the server has let go.
  const stubborn = connect({ port: portOf(plain), host: '127.0.0.1', allowHalfOpen: true });
  stubborn.on('error', () => undefined).write(httpHead('POST /v1/batch', 5e6));
  await once(stubborn.resume(), 'end');

  expect(await Promise.all([...unused, ...begun].map((socket) => text(socket)))).toEqual([
    '',
    '',
    ...Array(2).fill(expect.stringMatching(/^HTTP\/1.1 408[^]*"INVALID_ARGUMENT"/)),
  ]);
  expect(await metric(plain, 'pinlist_requests_total', 'operation="other"')).toBe(1);
  await until(() => !stubborn.write(' ') && stubborn.destroyed, 10_000);
});
