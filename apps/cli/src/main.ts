#!/usr/bin/env node
import { exitCodeFor } from './exit-codes';
import { program } from './program';
import { escapeText } from './terminal';

program.parseAsync().catch((error: unknown) => {
  const { message, code } = error as NodeJS.ErrnoException;
  const advice: string = code === 'UNAUTHENTICATED' ? '; see --token or PINLIST_TOKEN' : '';
  process.stderr.write(`error: ${escapeText(message)}${advice}\n`);
  process.exit(exitCodeFor(error));
});
