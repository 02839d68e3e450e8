import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ROOT } from '../../support/server';

export const readText = (path: string) => readFileSync(join(ROOT, path), 'utf8');

/** JSON too. */
export const readYaml = (path: string) => parse(readText(path));

export const filesIn = (folder: string) =>
  readdirSync(join(ROOT, folder)).map((name) => `${folder}/${name}`);

/** The longest that the server takes to stop, from its own constants. */
export function shutdownSeconds() {
  const steps = readText('apps/server/src/config/limits.ts').matchAll(
    /(?:Drain|Close|Flush)Ms = ([\d_]+),/g,
  );
  return [...steps].map(([, ms]) => Number(ms.replaceAll('_', '')) / 1000).reduce((a, b) => a + b);
}
