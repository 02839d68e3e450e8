import { readFileSync } from 'node:fs';

export const VERSION: string = (
  JSON.parse(readFileSync(require.resolve('pinlist/package.json'), 'utf8')) as { version: string }
).version;
