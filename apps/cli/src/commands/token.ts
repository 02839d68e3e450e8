import { type Command, Option } from 'commander';
import type { TokenFlags } from '../actions/token';
import { flag } from '../flags';
import { parseNames } from '../parsers';

export function addToken(program: Command): void {
  program
    .command('token')
    .description('make a bearer token, and its entry for the tokens file')
    .argument('<name>', 'who it is for; errors name it')
    .addOption(
      new Option('--role <role>', 'what it may do')
        .choices(['read', 'write', 'admin'])
        .default('write'),
    )
    .option(
      '--namespaces <names>',
      'where, separated by commas, or * (default: default)',
      parseNames,
    )
    .addOption(flag('--tokens-file <path>', 'add the entry to this file, and print only the token'))
    .addHelpText(
      'after',
      '\nExample:\n  pinlist token ci --namespaces staging --tokens-file tokens.json',
    )
    .action(async (name: string, flags: TokenFlags) =>
      (await import('../actions/token.js')).makeToken(name, flags),
    );
}
