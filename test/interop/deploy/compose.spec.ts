import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { pinlist, ROOT, run } from '../../support/server';
import { readYaml, shutdownSeconds } from './files';

const NODES = ['node-1', 'node-2', 'node-3'];

let services: Record<string, any>;

beforeAll(async () => {
  const env = { SCENARIO: 'lru', TRANSPORT: 'grpc' };
  const config = await run(
    'docker-compose',
    ['--profile', 'k6', '--profile', 'cluster', 'config'],
    { cwd: ROOT, env },
  );
  expect(config).toMatchObject({ code: 0, stderr: '' });
  ({ services } = parse(config.stdout));
});

const all = (field: string): any[] =>
  Object.values(services).flatMap((service) => service[field] ?? []);

/** The file of the repository that a service sees at that path. */
function sourceOf(service: string, path: string) {
  const mounts: string[][] = services[service].volumes.map((volume: string) => volume.split(':'));
  const [source, target] = mounts.find(([, target]) => path.startsWith(target))!;
  return source + path.slice(target.length);
}

test('every port is published on loopback only', () => {
  expect(new Set(all('ports').map((port) => port.split(':')[0]))).toEqual(new Set(['127.0.0.1']));
});

test('no port is published twice', () => {
  const published = all('ports').map((port) => port.split(':')[1]);
  expect(published).toEqual([...new Set(published)]);
});

test('every image has an exact version', () => {
  const exact = /^postgres:\d+\.\d+$|:v?\d+\.\d+\.\d+$/;
  expect(all('image')).toEqual(Array(5).fill(expect.stringMatching(exact)));
});

test('each address names a service and a port that it has', () => {
  const { datasources } = readYaml('deploy/grafana/provisioning/datasources/pinlist.yml');
  const addresses: string[] = [
    ...datasources.map(({ url }: any) => url),
    ...readYaml('deploy/prometheus/prometheus.yml').scrape_configs[0].static_configs[0].targets,
    services.pinlist.environment.OTEL_EXPORTER_OTLP_ENDPOINT,
    services.k6.environment.PINLIST_HTTP,
    services.k6.environment.PINLIST_GRPC,
  ];
  const known = Object.entries(services).flatMap(([name, { ports = [] }]) =>
    ports.map((port: string) => `${name}:${parseInt(port.split(':')[2])}`),
  );
  expect(known).toEqual(
    expect.arrayContaining(addresses.map((each) => each.replace('http://', ''))),
  );
});

test.each([
  ['prometheus', '/etc/prometheus/prometheus.yml'],
  ['grafana', '/etc/grafana/provisioning/datasources/pinlist.yml'],
  ['grafana', '/etc/grafana/provisioning/dashboards/pinlist.yml'],
  ['k6', '/pinlist/load/k6/queue.ts'],
])('%s finds %s', (service, path) => {
  expect(existsSync(sourceOf(service, path))).toBe(true);
});

test('Grafana finds the dashboards', () => {
  const [{ options }] = readYaml('deploy/grafana/provisioning/dashboards/pinlist.yml').providers;
  const home = services.grafana.environment.GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH;
  expect(sourceOf('grafana', options.path)).toBe(join(ROOT, 'deploy/grafana/generated'));
  expect(existsSync(sourceOf('grafana', home))).toBe(true);
});

test('k6 runs only in its profile, with the scenario and the transport asked for', () => {
  const { profiles, command, working_dir, environment } = services.k6;
  expect([profiles, environment.TRANSPORT]).toEqual([['k6'], 'grpc']);
  expect(sourceOf('k6', join(working_dir, command[1]))).toBe(join(ROOT, 'load/k6/lru.ts'));
});

test('the cluster runs only in its profile, and Prometheus looks for each node', () => {
  const members = Object.keys(services).filter((name) =>
    services[name].profiles?.includes('cluster'),
  );
  expect(members.sort()).toEqual([...NODES, 'postgres']);
  const [job] = readYaml('deploy/prometheus/prometheus.yml').scrape_configs;
  expect(job.dns_sd_configs).toMatchObject([{ names: NODES, port: 7470 }]);
});

test.each(NODES)('%s advertises itself, waits for the database, and has no volume', (name) => {
  const { environment, depends_on, volumes } = services[name];
  expect([environment.PINLIST_ADVERTISE, volumes]).toEqual([`${name}:7471`, undefined]);
  const { hostname, username, password, pathname } = new URL(environment.PINLIST_DATABASE_URL);
  expect(depends_on[hostname]).toEqual({ condition: 'service_healthy' });
  expect(services[hostname].environment).toEqual({
    POSTGRES_USER: username,
    POSTGRES_PASSWORD: password,
    POSTGRES_DB: pathname.slice(1),
  });
});

test.each(['pinlist', ...NODES])(
  '%s knows its variables, and has time to stop',
  async (service) => {
    const { environment, stop_grace_period } = services[service];
    const known = (await pinlist(['serve', '--help'])).stdout.match(/PINLIST_\w+/g);
    const given = Object.keys(environment).filter((name) => !name.startsWith('OTEL_'));
    expect(known).toEqual(expect.arrayContaining(given));
    expect(parseInt(stop_grace_period)).toBeGreaterThan(shutdownSeconds());
  },
);
