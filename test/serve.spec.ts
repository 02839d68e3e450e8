import { overHttp, valuesOf } from './support/api';
import { ANY_PORTS, pinlist, startServer } from './support/server';

test.each([
  [['--http-port', 'x'], 'whole number'],
  [['--max-memory', 'lots'], '512MiB'],
  [['--max-memory', '999999'], '1MB or more'],
  [['--max-memory', '512'], '1MB or more'],
  [['--htp-port', '1'], 'unknown option'],
])('serve %j fails with a clear line', async (flags, cause) => {
  const { code, stderr } = await pinlist(['serve', ...ANY_PORTS, ...flags]);
  expect([code, stderr.split('\n')[0]]).toEqual([1, expect.stringContaining(cause)]);
  expect(stderr).not.toMatch(/\n\s+at /);
});

test('a port in use is one clear line', async () => {
  const server = await startServer();
  const env = { PINLIST_HTTP_PORT: '0', PINLIST_GRPC_PORT: server.grpc.split(':')[1] };
  const { code, stderr } = await pinlist(['serve'], { env });
  expect([code, stderr]).toEqual([1, expect.stringMatching(/^error: .*--grpc-port.*in use\n$/)]);
});

test('the least --max-memory is enough to store a value', async () => {
  const api = overHttp(await startServer(['--max-memory', '1MB']));
  await api.insert({ list: 'a', values: ['x'] });
  expect(await valuesOf(api, 'a')).toEqual(['x']);
});
