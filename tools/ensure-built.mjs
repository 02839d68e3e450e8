// Installs and builds whatever is missing or stale, so that each npm script works in a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command) => execSync(command, { stdio: 'inherit' });

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  run('npm ci --include=dev --ignore-scripts');
}

const sources = ['apps', 'libs']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => join(root, path)))
  .filter((path) => path.endsWith('.ts') && !/\.spec\.ts$|testing/.test(path));
const inputs = [...sources, 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];
if (changedAt('dist/apps/cli/src/main.js') < Math.max(...inputs.map(changedAt))) {
  run('npm run build');
}
