#!/usr/bin/env node
import { exitCodeFor } from './exit-codes';
import { program } from './program';
import { escapeText } from './terminal';

program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`error: ${escapeText((error as Error).message)}\n`);
  process.exit(exitCodeFor(error));
});
