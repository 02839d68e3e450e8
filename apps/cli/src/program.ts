import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addListCommands } from './commands/lists';
import { addNamespaceCommands } from './commands/namespaces';
import { addServe } from './commands/serve';
import { addStorageCommands } from './commands/storage';
import { addTableCommands } from './commands/tables';
import { addToken } from './commands/token';
import { addTop } from './commands/top';
import { addTransferCommands } from './commands/transfer';
import { EXIT_CODES_HELP } from './exit-codes';
import { requireOneStorage } from './flags';

const { version } = createRequire(__filename)('pinlist/package.json') as { version: string };

export const program: Command = new Command('pinlist')
  .description('A list server in which every element has a stable handle.')
  .version(version)
  .addHelpText('after', EXIT_CODES_HELP)
  .hook('preAction', (_program, command) => requireOneStorage(command));
addListCommands(program.commandsGroup('Lists:'));
addTransferCommands(program);
addTableCommands(program.commandsGroup('Tables and namespaces:'));
addNamespaceCommands(program);
addServe(program.commandsGroup('Running a server:'));
addTop(program);
addToken(program);
addStorageCommands(program);
