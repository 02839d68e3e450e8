import type { Command } from 'commander';
import type { BackupFlags } from '../actions/backup';
import type { RestoreFlags, StorageFlags } from '../actions/offline';
import { dataDirFlag, flag } from '../flags';

export function addStorageCommands(program: Command): void {
  program
    .command('backup')
    .description('copy the data of a running server into one file')
    .argument('<file>', 'the file to write')
    .addOption(flag('--address <host:port>', "the server's gRPC port").default('127.0.0.1:7471'))
    .option('--overwrite', 'replace the file if it exists')
    .action(async (file: string, flags: BackupFlags) =>
      (await import('../actions/backup.js')).backup(file, flags),
    );
  program
    .command('restore')
    .description('put a backup into a data directory that no server is using')
    .argument('<file>', 'a file from `pinlist backup`')
    .addOption(dataDirFlag())
    .option('--overwrite', 'replace the namespaces that exist already')
    .action(async (file: string, flags: RestoreFlags) =>
      (await import('../actions/offline.js')).restore(file, flags),
    );
  program
    .command('verify')
    .description('check a backup, or a data directory that no server is using')
    .argument('[file]', 'a file from `pinlist backup`')
    .addOption(dataDirFlag())
    .action(async (file: string | undefined, flags: StorageFlags) =>
      (await import('../actions/offline.js')).verify(file, flags),
    );
}
