import { type Command, Option } from 'commander';
import type { ExportFlags } from '../transfer/export';
import type { ImportFlags } from '../transfer/import';
import { acts, remote } from './remote';

function formatFlag(): Option {
  return new Option(
    '--format <format>',
    'by default jsonl for a .jsonl or .ndjson file, else lines',
  ).choices(['lines', 'jsonl']);
}

export function addTransferCommands(program: Command): void {
  acts(
    remote(
      program,
      'import <list> [file]',
      'append a file, or standard input, to a list: all of it or nothing',
      'words words.txt',
      'jobs jobs.jsonl --replace',
    )
      .addOption(formatFlag())
      .option(
        '--encoding <name>',
        'such as windows-1252 or utf-16le, for a file that does not tell',
      )
      .option('--keep-blank', 'take an empty line for an empty value')
      .option('--replace', "replace the list's contents"),
    async (session, list: string, file: string | undefined, flags: ImportFlags) =>
      (await import('../transfer/import.js')).importList(session, list, file, flags),
  );
  acts(
    remote(
      program,
      'export <list> [file]',
      "write a list's values to a file, or standard output",
      'words',
      'jobs jobs.jsonl',
    )
      .addOption(formatFlag())
      .option('--overwrite', 'replace the file if it exists'),
    async (session, list: string, file: string | undefined, flags: ExportFlags) =>
      (await import('../transfer/export.js')).exportList(session, list, file, flags),
  );
}
