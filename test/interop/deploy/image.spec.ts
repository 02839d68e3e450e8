import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { overGrpc, overHttp, valuesOf } from '../../support/api';
import { launch, run, type Server, whenReady } from '../../support/server';
import { makeCertificate } from '../../support/tokens';
import { build, IS_ROOT, isInContext, rooted, type Stage } from './dockerfile';
import { readYaml } from './files';

/** In place of the network that a container has to itself. */
const LOOPBACK = { PINLIST_HOST: '127.0.0.1', PINLIST_HTTP_PORT: '0', PINLIST_GRPC_PORT: '0' };

let image: Stage;
beforeAll(async () => (image = await build()), 600_000);

function commandOf(instruction: string): string[] {
  const words: string[] = JSON.parse(image.settings[instruction].replace(/^.*CMD /, ''));
  return words.map((word) => rooted(image, word));
}

/** Root becomes the image's user, who cannot write to the program's files. */
function inImage(command: string[], env: Record<string, string> = {}): Parameters<typeof launch> {
  const [uid, gid] = image.settings.USER.split(':');
  const asUser = IS_ROOT ? ['setpriv', `--reuid=${uid}`, `--regid=${gid}`, '--clear-groups'] : [];
  const [program, ...args] = [...asUser, ...command];
  return [program, args, { cwd: image.cwd, env: { ...image.env, ...env } }];
}

const startCommand = () => [...commandOf('ENTRYPOINT'), ...commandOf('CMD')];
const start = (env = {}) => whenReady(launch(...inImage(startCommand(), { ...LOOPBACK, ...env })));

async function health(server: Server, env = {}) {
  const PINLIST_HTTP_PORT = new URL(server.http).port;
  return (await run(...inImage(commandOf('HEALTHCHECK'), { PINLIST_HTTP_PORT, ...env }))).code;
}

test('it has Node 24 and no build tools', async () => {
  expect((await run(...inImage(['node', '--version']))).stdout).toMatch(/^v24\./);
  const has = (name: string) => existsSync(join(image.cwd, 'node_modules', name));
  expect(['fastify', 'typescript', 'jest', '@nestjs/cli'].filter(has)).toEqual(['fastify']);
});

test('its user and its volume are those of the manifest', () => {
  const pod = readYaml('deploy/kubernetes/statefulset.yml').spec.template.spec;
  const { runAsUser, runAsGroup } = pod.securityContext;
  expect(image.settings.USER).toBe(`${runAsUser}:${runAsGroup}`);
  expect(runAsUser).not.toBe(0);
  expect(pod.containers[0].volumeMounts).toContainEqual({
    name: 'data',
    mountPath: image.settings.VOLUME,
  });
});

test('data, secrets and installed files stay out of the build', () => {
  const paths = ['pinlist-data/format', 'tokens.json', 'key.pem', '.env', '.git', 'node_modules'];
  expect(paths.filter(isInContext)).toEqual([]);
});

test('it does not start with neither tokens nor --insecure', async () => {
  const { code, stderr } = await run(...inImage(startCommand()));
  expect([code, stderr]).toEqual([1, expect.stringContaining('give --tokens-file')]);
});

test('it serves, is healthy until it stops, and keeps its data on the volume', async () => {
  const server = await start();
  await overHttp(server).insert({ list: 'songs', values: ['intro'] });
  expect((await fetch(`${server.http}/docs`)).status).toBe(200);
  expect(await health(server)).toBe(0);
  expect(await server.stop()).toBe(0);
  expect(await health(server)).toBe(1);

  const volume = rooted(image, image.settings.VOLUME);
  expect(readdirSync(volume)).toContain('namespaces');
  expect(statSync(join(volume, 'format')).uid).not.toBe(0);
  const restarted = await start();
  expect(await valuesOf(overGrpc(restarted), 'songs')).toEqual(['intro']);
  await restarted.stop();
});

test('it is healthy with TLS, and has what tracing loads late', async () => {
  const [, cert, , key] = (await makeCertificate()).flags;
  for (const path of [cert, key]) chmodSync(dirname(path), 0o755);
  const env = { PINLIST_TLS_CERT: cert, PINLIST_TLS_KEY: key, OTEL_TRACES_EXPORTER: 'console' };
  const server = await start(env);
  expect(await health(server, env)).toBe(0);
  await server.stop();
});
