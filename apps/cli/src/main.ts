#!/usr/bin/env node
import { Command } from 'commander';
import { addServe } from './commands/serve';
import { addStorageCommands } from './commands/storage';
import { addToken } from './commands/token';

const program: Command = new Command('pinlist').description(
  'A list server in which every element has a stable handle.',
);
addServe(program);
addToken(program);
addStorageCommands(program);
program.parseAsync().catch((error: unknown) => {
  process.stderr.write(`error: ${(error as Error).message}\n`);
  process.exit(1);
});
