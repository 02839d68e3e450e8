import type { Command } from 'commander';
import type { RestoreFlags, StorageFlags } from '../actions/offline';
import { databaseUrlFlag, dataDirFlag } from '../flags';
import { acts, remote } from './remote';

export function addStorageCommands(program: Command): void {
  acts(
    remote(
      program,
      'backup <file>',
      'copy all namespaces of a running server, or one, into a file',
      'nightly.backup',
      'staging.backup -n staging',
    ).option('--overwrite', 'replace the file if it exists'),
    async (session, file: string, { overwrite }: { overwrite?: boolean }) =>
      (await import('../actions/backup.js')).backup(session, file, overwrite),
  );
  program
    .command('restore')
    .description('put a backup into storage that no server is using')
    .argument('<file>', 'a file from `pinlist backup`')
    .addOption(dataDirFlag())
    .addOption(databaseUrlFlag())
    .option('-n, --namespace <name>', 'restore only this namespace')
    .option('--overwrite', 'replace the namespaces that exist already')
    .action(async (file: string, flags: RestoreFlags) =>
      (await import('../actions/offline.js')).restore(file, flags),
    );
  program
    .command('verify')
    .description('check a backup, or storage that no server is using')
    .argument('[file]', 'a file from `pinlist backup`')
    .addOption(dataDirFlag())
    .addOption(databaseUrlFlag())
    .action(async (file: string | undefined, flags: StorageFlags) =>
      (await import('../actions/offline.js')).verify(file, flags),
    );
}
