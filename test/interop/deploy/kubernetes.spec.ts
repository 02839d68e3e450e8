import { basename, dirname } from 'node:path';
import { pinlist, startServer } from '../../support/server';
import { writeTokens } from '../../support/tokens';
import { filesIn, readYaml, shutdownSeconds } from './files';
import { validate } from './manifests';

const manifests = filesIn('deploy/kubernetes').map(readYaml);
const [service, set] = ['Service', 'StatefulSet'].map((kind) =>
  manifests.find((each) => each.kind === kind),
);
const pod = set.spec.template.spec;
const [container] = pod.containers;
const env = Object.fromEntries(container.env.map(({ name, value }: any) => [name, value]));

test.each(manifests)('the $kind fits its schema', (manifest) => {
  expect(() => validate(manifest)).not.toThrow();
});

test.each([
  [{ replicas: 'one' }, '/spec/replicas must be integer'],
  [{ replica: 1 }, 'unknown fields: /spec/replica'],
])('a spec with %j does not', (change, message) => {
  expect(() => validate({ ...set, spec: { ...set.spec, ...change } })).toThrow(message);
});

test('the names refer to each other', () => {
  const names = (items: any[]) => items.map((item) => item.name ?? item.metadata.name).sort();
  const { labels } = set.spec.template.metadata;
  expect([service.spec.selector, set.spec.selector.matchLabels]).toEqual([labels, labels]);
  expect(set.spec.serviceName).toBe(service.metadata.name);
  expect(service.spec.ports.map(({ targetPort }: any) => targetPort).sort()).toEqual(
    names(container.ports),
  );
  expect(names(container.volumeMounts)).toEqual(
    names([...pod.volumes, ...set.spec.volumeClaimTemplates]),
  );
  expect(container.image).toBe(`pinlist:${readYaml('package.json').version}`);
});

test('the tokens file comes from the Secret', () => {
  const { name } = container.volumeMounts.find(
    ({ mountPath }: any) => mountPath === dirname(env.PINLIST_TOKENS_FILE),
  );
  const { secret } = pod.volumes.find((volume: any) => volume.name === name);
  expect(secret.items).toMatchObject([{ path: basename(env.PINLIST_TOKENS_FILE) }]);
});

test('the grace period outlasts a shutdown', () => {
  expect(pod.terminationGracePeriodSeconds).toBeGreaterThan(shutdownSeconds());
});

test('a server with these variables answers the probes, which have no token', async () => {
  const known = (await pinlist(['serve', '--help'])).stdout.match(/PINLIST_\w+/g);
  expect(known).toEqual(expect.arrayContaining(Object.keys(env)));
  const tokens = writeTokens({ app: ['write', 'default'] });
  const server = await startServer([], { env: { ...env, PINLIST_TOKENS_FILE: tokens } });
  for (const probe of ['startupProbe', 'livenessProbe', 'readinessProbe']) {
    const { path, port } = container[probe].httpGet;
    expect([probe, port, (await fetch(`${server.http}${path}`)).status]).toEqual([
      probe,
      'http',
      200,
    ]);
  }
  expect((await fetch(`${server.http}/metrics`)).status).toBe(401);
});
