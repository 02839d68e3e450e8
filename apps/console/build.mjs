// Bundles the console into one script and one style sheet, which the server puts into its page.
import { readFileSync } from 'node:fs';
import { build } from 'esbuild';

const licences = ['preact', 'uplot'].map(
  (name) => `/*! ${name}\n\n${readFileSync(`node_modules/${name}/LICENSE`, 'utf8')}*/\n`,
);

await build({
  entryPoints: { main: 'apps/console/src/main.tsx' },
  outdir: 'dist/apps/console',
  bundle: true,
  minify: true,
  target: ['chrome111', 'firefox121', 'safari16.4'],
  banner: { js: licences.join('') },
  logLevel: 'warning',
});
