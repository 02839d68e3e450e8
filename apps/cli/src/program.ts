import { createRequire } from 'node:module';
import { Command } from 'commander';
import { addBatch } from './commands/batch';
import { addClassCommands } from './commands/classes';
import { addCursorCommands } from './commands/cursors';
import { addElementCommands } from './commands/elements';
import { inheritGlobalFlags, takeGlobalFlags } from './commands/global-flags';
import { addInsightCommands } from './commands/insight';
import { addListCommands } from './commands/lists';
import { addNamespaceCommands } from './commands/namespaces';
import { addQueueCommands } from './commands/queues';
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
  .hook('preAction', (_program, command) => {
    inheritGlobalFlags(command);
    requireOneStorage(command);
  });
takeGlobalFlags(program);
addElementCommands(program.commandsGroup('Elements:'));
addListCommands(program.commandsGroup('Lists:'));
addQueueCommands(program.commandsGroup('Queues and rules:'));
addTransferCommands(program.commandsGroup('Files:'));
addTableCommands(program.commandsGroup('The rest of the API:'));
addCursorCommands(program);
addClassCommands(program);
addBatch(program);
addNamespaceCommands(program);
addServe(program.commandsGroup('Running a server:'));
addTop(program);
addInsightCommands(program);
addToken(program);
addStorageCommands(program);
