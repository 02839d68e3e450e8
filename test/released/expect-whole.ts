import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { overHttp, valuesOf } from '../support/api';
import { pinlist, startServer } from '../support/server';
import { readAll } from './stored-features';

export const FORMATS = readdirSync(__dirname).filter((name) => name.startsWith('format-'));

export const releasedFile = (format: string, name: string) => join(__dirname, format, name);

/** Starts this build on stored data. Clients must see what they saw then, and be able to go on. */
export async function expectWhole(flags: string[], recordFile: string) {
  const { cursor, seen } = JSON.parse(readFileSync(recordFile, 'utf8'));
  const server = await startServer(flags);
  expect(await readAll(server, cursor)).toMatchObject(seen);
  const api = overHttp(server);
  const [{ handle, version: ifVersion }] = seen.claim.results[0].pop.elements;
  await api.renew({ handle, ifVersion, leaseMs: 0 });
  await api.insert({ list: 'jobs', values: ['new'] });
  expect(await valuesOf(api, 'jobs')).toEqual(['first', 'third', 'new']);
  await server.stop();
  expect(await pinlist(['verify', ...flags])).toMatchObject({ code: 0, stderr: '' });
}
