#!/usr/bin/env node
import { exitCodeFor } from './exit-codes';
import { fileError } from './file-error';
import { program } from './program';
import { escapeText } from './terminal';

program.parseAsync().catch((error: unknown) => {
  const { code, syscall, path } = error as NodeJS.ErrnoException;
  const { message } =
    syscall === 'open' && path !== undefined ? fileError('open', path, error) : (error as Error);
  const advice: string = code === 'UNAUTHENTICATED' ? '; see --token or PINLIST_TOKEN' : '';
  process.stderr.write(`error: ${escapeText(message)}${advice}\n`);
  process.exit(exitCodeFor(error));
});
