import { join } from 'node:path';
import { OPERATIONS } from '@pinlist/protocol';
import { overHttp, wire } from '../support/api';
import { ROOT, run, scratch, startServer, waitersAre } from '../support/server';

const EXAMPLE = join(ROOT, 'examples/python');

test("Python's grpcio makes unary calls, uses Pipeline and reads error details", async () => {
  const stubs = scratch();
  expect(await run(join(EXAMPLE, 'generate.sh'), [stubs])).toMatchObject({ stderr: '', code: 0 });
  const server = await startServer();
  // Debian's packages belong to its own Python, which need not be the first on the path.
  const { code, stdout, stderr } = await run(
    '/usr/bin/python3',
    [join(EXAMPLE, 'example.py'), server.grpc],
    { env: { PYTHONPATH: stubs, no_grpc_proxy: '127.0.0.1' } },
  );
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  expect(stdout.trimEnd().split('\n')).toEqual([
    'songs: encore intro solo',
    'inserted: 2',
    'refused: LIST_NOT_FOUND',
    'popped: a',
    'NOT_FOUND pinlist/LIST_NOT_FOUND: there is no list "nowhere"',
  ]);
});

test('a Pop from grpcio with a timeout of 30 days waits for its job', async () => {
  const server = await startServer();
  const script = `import grpc, sys
pop = grpc.insecure_channel('${server.grpc}').unary_unary('${OPERATIONS.pop.path}')
print(b'the job' in pop(sys.stdin.buffer.read(), timeout=30 * 86400))`;
  const popped = run('/usr/bin/python3', ['-c', script], {
    env: { no_grpc_proxy: '127.0.0.1' },
    input: wire(OPERATIONS.pop, { list: 'far', waitMs: 60_000 }),
  });
  await Promise.race([waitersAre(server, 1), popped]);
  await overHttp(server).insert({ list: 'far', values: ['the job'] });
  expect(await popped).toMatchObject({ stdout: 'True\n', stderr: '' });
});
