import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { overHttp } from '../support/api';
import { ROOT, run, scratch, type Server, startServer } from '../support/server';
import { bearer, makeCertificate, writeTokens } from '../support/tokens';

const FOLDER = join(ROOT, 'load/k6');
const SCRIPTS = readdirSync(FOLDER).filter((name) => name.endsWith('.ts'));
const TURNS = 12;
const THRESHOLD_CROSSED = 99;
const THRESHOLD_ERROR = /level=error msg="thresholds on metrics '.*' have been crossed"/;

let tokens: string[];
let server: Server;
beforeAll(async () => {
  tokens = ['--tokens-file', writeTokens({ load: ['write', 'default'], look: ['read', '*'] })];
  server = await startServer(tokens);
});

async function k6(script: string, variables: Record<string, string>) {
  const summary = join(scratch(), 'summary.json');
  const flags = [
    ...['--quiet', '--no-usage-report', '--address', '127.0.0.1:0'],
    ...['--vus', '4', '--iterations', `${TURNS}`, '--summary-export', summary],
  ];
  const env = {
    PINLIST_HTTP: server.http,
    PINLIST_GRPC: server.grpc,
    PINLIST_TOKEN: 'load',
    ...variables,
  };
  const { code, stderr } = await run('k6', ['run', ...flags, join(FOLDER, script)], { env });
  const metrics: Record<string, any> = existsSync(summary)
    ? JSON.parse(readFileSync(summary, 'utf8')).metrics
    : {};
  return { code, stderr, metrics };
}

function expectChecksToHold({ code, stderr, metrics }: Awaited<ReturnType<typeof k6>>) {
  // A busy machine may cross a bound on latency, which is not this test's matter.
  expect(stderr.replace(THRESHOLD_ERROR, '')).not.toContain('level=error');
  expect([0, THRESHOLD_CROSSED]).toContain(code);
  expect(metrics).toMatchObject({ checks: { fails: 0 }, iterations: { count: TURNS } });
}

describe.each(['http', 'grpc'])('k6 over %s', (TRANSPORT) => {
  test.each(SCRIPTS)('passes the checks of %s, and leaves no list', async (script) => {
    const result = await k6(script, { TRANSPORT });
    expectChecksToHold(result);

    // k6 passes a threshold that has no samples.
    const timed = Object.entries(result.metrics).filter(([name]) => name.includes(',name:'));
    expect(timed).not.toEqual([]);
    expect(timed.filter(([, { max }]) => !(max > 0))).toEqual([]);
    expect((await overHttp(server, bearer('look')).listLists()).lists).toEqual([]);
  });

  test('uses TLS if the URL says so', async () => {
    const { cert, flags } = await makeCertificate();
    const { http, grpc } = await startServer([...tokens, ...flags]);
    const target = { PINLIST_HTTP: http.replace('http:', 'https:'), PINLIST_GRPC: grpc };
    expectChecksToHold(await k6('queue.ts', { TRANSPORT, ...target, SSL_CERT_FILE: cert }));
  });

  test('fails, with the cause, if its token may not write', async () => {
    const { code, stderr } = await k6('queue.ts', { TRANSPORT, PINLIST_TOKEN: 'look' });
    expect(code).not.toBe(0);
    expect(stderr).toMatch(/createList: .*write/);
    expect(stderr).toMatch(/reason\W+PERMISSION_DENIED/);
  });
});
