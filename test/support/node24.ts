import { join } from 'node:path';
import { run, scratch } from './server';

/** The binary that the package `node` would fetch with an install script. */
const PACKAGE = `node-${process.platform}-${process.arch}@24.21.0`;

let installed: Promise<string> | undefined;

/** The path of Node 24. It is no dependency, or it would become the `node` of every npm script. */
export function node24(): Promise<string> {
  return (installed ??= install());
}

async function install() {
  const folder = scratch();
  const flags = ['--prefix', folder, '--ignore-scripts', '--prefer-offline', '--no-audit'];
  const { code, stderr } = await run('npm', ['install', ...flags, `node24@npm:${PACKAGE}`]);
  if (code !== 0) throw new Error(`cannot install ${PACKAGE}: ${stderr}`);
  return join(folder, 'node_modules/node24/bin/node');
}
