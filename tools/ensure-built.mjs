// Installs and builds whatever is missing or stale, so that each npm script works in a fresh clone.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Standard output belongs to the script that follows, or to `npm pack`.
const run = (command) => execSync(command, { stdio: ['inherit', process.stderr, 'inherit'] });

// As `prepare` it may run inside an install, which writes the lock file last.
const isInstalled = process.argv.includes('--prepare')
  ? changedAt('node_modules/@nestjs/cli') > 0
  : changedAt('node_modules/.package-lock.json') >= changedAt('package-lock.json');
if (!isInstalled) {
  // The flag of an outer `npm pack --dry-run` is inherited.
  run('npm ci --include=dev --ignore-scripts --no-dry-run');
}

const sources = ['apps', 'libs']
  .flatMap((root) => readdirSync(root, { recursive: true }).map((path) => join(root, path)))
  .filter((path) => /\.(tsx?|css|mjs)$/.test(path) && !/\.spec\.ts$|testing/.test(path));
const inputs = [...sources, 'package-lock.json', 'tsconfig.json', 'tsconfig.build.json'];
const outputs = ['dist/apps/cli/src/main.js', 'dist/apps/console/main.js'];
if (Math.min(...outputs.map(changedAt)) < Math.max(...inputs.map(changedAt))) {
  run('npm run build');
}
