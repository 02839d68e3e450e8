import { readdirSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { overHttp } from '../../support/api';
import { Postgres } from '../../support/postgres';
import { pinlist, scratch, startServer, until } from '../../support/server';
import { bearer, writeTokens } from '../../support/tokens';
import { filesIn, readYaml, shutdownSeconds } from './files';
import { validate } from './manifests';

const manifests = filesIn('deploy/kubernetes-cluster').map(readYaml);
const [service, deployment, budget] = ['Service', 'Deployment', 'PodDisruptionBudget'].map((kind) =>
  manifests.find((each) => each.kind === kind),
);
const { metadata, spec: pod } = deployment.spec.template;
const [container] = pod.containers;

/** As the kubelet does it: `$(NAME)` can refer only to a variable above. */
function environment(sources: Record<string, string>) {
  const env: Record<string, string> = {};
  for (const { name, value, valueFrom: { fieldRef, secretKeyRef } = {} } of container.env) {
    env[name] =
      value?.replace(/\$\((\w+)\)/g, (text: string, other: string) => env[other] ?? text) ??
      sources[fieldRef?.fieldPath ?? `${secretKeyRef.name}/${secretKeyRef.key}`];
  }
  return env;
}

test.each(manifests)('the $kind fits its schema', (manifest) => {
  expect(() => validate(manifest)).not.toThrow();
});

test('the names refer to each other, and not to the single server', () => {
  const selectors = [
    deployment.spec.selector,
    budget.spec.selector,
    pod.topologySpreadConstraints[0].labelSelector,
  ];
  expect(selectors).toEqual(Array(3).fill({ matchLabels: metadata.labels }));
  expect(service.spec.selector).toEqual(metadata.labels);
  expect(metadata.labels).not.toMatchObject(
    readYaml('deploy/kubernetes/service.yml').spec.selector,
  );
  expect(service.spec.ports.map(({ targetPort }: any) => targetPort)).toEqual(
    container.ports.map(({ name }: any) => name),
  );
  expect(container.image).toBe(`pinlist:${readYaml('package.json').version}`);
});

test('all that is mounted is the tokens file', () => {
  const path = environment({}).PINLIST_TOKENS_FILE;
  expect(container.volumeMounts).toMatchObject([{ name: 'tokens', mountPath: dirname(path) }]);
  expect(pod.volumes).toMatchObject([
    { name: 'tokens', secret: { items: [{ path: basename(path) }] } },
  ]);
});

test('the budget lets a pod go, and leaves one to take over from the next', () => {
  expect(budget.spec.maxUnavailable).toBeGreaterThan(0);
  expect(deployment.spec.replicas - budget.spec.maxUnavailable).toBeGreaterThanOrEqual(2);
});

test('the grace period outlasts the pause and a shutdown', () => {
  const seconds: number = container.lifecycle.preStop.sleep.seconds;
  expect(pod.terminationGracePeriodSeconds).toBeGreaterThan(seconds + shutdownSeconds());
});

test("a node with these variables joins under the pod's IP, writes no file, and stays alive without the database", async () => {
  const postgres = await Postgres.create();
  const env = environment({ 'status.podIP': '127.0.0.1', 'pinlist-database/url': postgres.url() });
  const known = (await pinlist(['serve', '--help'])).stdout.match(/PINLIST_\w+/g);
  expect([...known!, 'POD_IP']).toEqual(expect.arrayContaining(Object.keys(env)));

  // The image sets a data directory, which is read-only here.
  const folder = scratch();
  const files = {
    PINLIST_TOKENS_FILE: writeTokens({ root: ['admin', '*'] }),
    PINLIST_DATA_DIR: folder,
  };
  const node = await startServer([], { env: { ...env, ...files }, cwd: folder });
  const { containerPort } = container.ports.find(({ name }: any) => name === 'grpc');
  expect((await overHttp(node, bearer('root')).getCluster()).nodes).toMatchObject([
    { address: `127.0.0.1:${containerPort}`, namespaces: ['default'] },
  ]);
  expect(readdirSync(folder)).toEqual([]);

  const probes = ['startupProbe', 'livenessProbe', 'readinessProbe'].map(
    (name) => container[name].httpGet,
  );
  const statuses = () =>
    Promise.all(probes.map(async ({ path }) => (await fetch(`${node.http}${path}`)).status));
  expect(probes.map(({ port }) => port)).toEqual(['http', 'http', 'http']);
  expect(await statuses()).toEqual([200, 200, 200]);
  await postgres.crash();
  await until(async () => (await statuses()).includes(503));
  expect(await statuses()).toEqual([200, 200, 503]);
});
