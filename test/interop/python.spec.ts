import { join } from 'node:path';
import { ROOT, run, scratch, startServer } from '../support/server';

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
