#!/usr/bin/env node
import { Command } from 'commander';
import { addServe } from './commands/serve';

const program: Command = new Command('pinlist').description(
  'A list server in which every element has a stable handle.',
);
addServe(program);
void program.parseAsync();
