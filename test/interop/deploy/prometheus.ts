import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { stringify } from 'yaml';
import { launch, ROOT, scratch, type Server, until } from '../../support/server';
import { readYaml } from './files';

export type Prometheus = Awaited<ReturnType<typeof startPrometheus>>;

export const instanceOf = (server: Server) => new URL(server.http).host;

/** A real Prometheus on loopback. It has the shipped configuration, but for its targets and its pace. */
export async function startPrometheus(...servers: Server[]) {
  const cwd = scratch();
  const config = readYaml('deploy/prometheus/prometheus.yml');
  config.global = { scrape_interval: '1s', evaluation_interval: '1s' };
  const [job] = config.scrape_configs;
  job.static_configs = [{ targets: servers.map(instanceOf) }];
  // Those names mean something only inside Compose.
  delete job.dns_sd_configs;
  cpSync(join(ROOT, 'deploy/prometheus'), cwd, { recursive: true });
  writeFileSync(join(cwd, 'prometheus.yml'), stringify(config));

  const flags = [
    '--config.file=prometheus.yml',
    '--storage.tsdb.path=data',
    '--web.listen-address=127.0.0.1:0',
  ];
  const child = launch('prometheus', flags, { cwd });
  const address = await new Promise<string>((resolve, reject) => {
    let log = '';
    child.on('error', reject).on('close', () => reject(new Error(`Prometheus ended: ${log}`)));
    createInterface(child.stderr).on('line', (line) => {
      log += `${line}\n`;
      const match = /msg="Listening on" address=(\S+)/.exec(line);
      if (match) resolve(match[1]);
    });
  });
  await until(async () => (await fetch(`http://${address}/-/ready`)).ok);

  async function get(path: string, parameters: Record<string, string> = {}) {
    const search = String(new URLSearchParams(parameters));
    const { data, error } = await (
      await fetch(`http://${address}/api/v1/${path}?${search}`)
    ).json();
    if (error) throw new Error(`${search}: ${error}`);
    return data;
  }

  async function query(
    query: string,
  ): Promise<{ labels: Record<string, string>; value: number }[]> {
    const { result } = await get('query', { query });
    return result.map(({ metric, value }: any) => ({ labels: metric, value: Number(value[1]) }));
  }

  return { get, query };
}
