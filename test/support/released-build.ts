import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ANY_PORTS, launch, ROOT, scratch, whenReady } from './server';
import { outputOf } from './working-tree';

const COMMIT = 'e4b0278';
const CACHE = join(ROOT, 'node_modules/.cache');
/** From here, the build finds this checkout's dependencies. */
const HOME = join(CACHE, `pinlist-${COMMIT}`);

/** The last release's command, client and storage. They exist once `buildRelease` has run. */
export const RELEASED_MAIN = join(HOME, 'dist/apps/cli/src/main.js');
export const RELEASED_CLIENT = join(HOME, 'dist/libs/client/src/index.js');
export const RELEASED_JOURNAL = join(HOME, 'dist/libs/journal/src/index.js');

/** Builds the last release from git's history, unless an earlier run has. */
export async function buildRelease() {
  if (existsSync(HOME)) return;
  const cwd = scratch();
  await outputOf('git', ['archive', '--output', join(cwd, 'source.tar'), COMMIT], { cwd: ROOT });
  await outputOf('tar', ['-xf', 'source.tar'], { cwd });
  symlinkSync(join(ROOT, 'node_modules'), join(cwd, 'node_modules'));
  await outputOf('npm', ['run', 'build'], { cwd });
  mkdirSync(CACHE, { recursive: true });
  const staged = mkdtempSync(`${HOME}-`);
  for (const part of ['dist', 'proto', 'package.json']) {
    cpSync(join(cwd, part), join(staged, part), { recursive: true });
  }
  try {
    renameSync(staged, HOME);
  } catch (error) {
    // Another test file may have built it meanwhile.
    if (!existsSync(HOME)) throw error;
  }
}

/** A `pinlist serve` of the last release, on free ports. */
export async function startReleasedServer(flags: string[] = []) {
  await buildRelease();
  return whenReady(launch(process.execPath, [RELEASED_MAIN, 'serve', ...ANY_PORTS, ...flags]));
}
