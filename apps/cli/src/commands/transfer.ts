import { existsSync, statSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { integerFrom, parseDelimiter } from '../parsers';
import { escapeText } from '../terminal';
import type { ExportFlags } from '../transfer/export';
import { FORMAT_NAMES } from '../transfer/formats/names';
import type { ImportFlags } from '../transfer/import';
import { acts, remote } from './remote';

type Argument = string | undefined;

function formatFlag(): Option {
  return new Option(
    '--format <format>',
    "by default what the file's name says, else lines",
  ).choices(FORMAT_NAMES);
}

/** With `--table` the list may be left out, so a lone argument is the file. `-` is the standard stream. */
function listAndPath(first: Argument, second: Argument, table: Argument): [Argument, Argument] {
  if (first === undefined && table === undefined) throw new Error('name a list, or give --table');
  const [list, file] =
    table !== undefined && second === undefined ? [undefined, first] : [first, second];
  return [list, file === '-' ? undefined : file];
}

function isFile(path: Argument): boolean {
  return path !== undefined && existsSync(path) && statSync(path).isFile();
}

export function addTransferCommands(program: Command): void {
  acts(
    remote(
      program,
      'import [list] [file]',
      'add a file, or standard input, to a list or a table',
      'words words.txt',
      'jobs jobs.json.gz --replace',
      'emails people.csv --column email',
      'people.csv --table people --key id',
      'todo cards.csv --table cards --key id',
    )
      .addOption(formatFlag())
      .option(
        '--encoding <name>',
        'such as windows-1252 or utf-16le, for a file that does not tell',
      )
      .option('--keep-blank', 'take an empty line for an empty value')
      .addOption(new Option('--replace', "replace the list's contents").conflicts('table'))
      .option('--column <name>', 'take only this column or field as the value')
      .option('--table <table>', 'put the values into this table, and on the list if one is named')
      .option('--key <name>', 'with --table: the column or field that holds the key')
      .optionsGroup('CSV and TSV:')
      .option('--no-header', 'the first row is data, and columns go by number')
      .option('--delimiter <character>', 'what separates the cells, or "tab"', parseDelimiter)
      .option('--skip <n>', 'leave out the first n lines', integerFrom(0, 2 ** 31))
      .option('--short-rows', 'take the cells that a row lacks at its end as empty'),
    async (session, first: Argument, second: Argument, flags: ImportFlags) => {
      const [list, path] = listAndPath(first, second, flags.table);
      const mayLackList: boolean = second === undefined && isFile(list);
      if (mayLackList) {
        const hint: string = `hint: ${list} is taken as the list, and standard input is read; for the file, run \`pinlist import LIST ${list}\``;
        console.error(escapeText(hint));
      }
      const { importFile } = await import('../transfer/import.js');
      await importFile(session, list, path, { ...flags, needsValues: mayLackList });
    },
  );
  acts(
    remote(
      program,
      'export [list] [file]',
      'write a list or a table to a file, or standard output',
      'words',
      'jobs jobs.jsonl.gz',
      'todo todo.csv --keys',
      '--table cards cards.json',
    )
      .addOption(formatFlag())
      .option('--table <table>', 'write this table, with its keys, instead of a list')
      .option('--keys', "also write the keys of the list's elements")
      .option('--overwrite', 'replace the file if it exists'),
    async (session, first: Argument, second: Argument, flags: ExportFlags) => {
      const [list, path] = listAndPath(first, second, flags.table);
      if (list !== undefined && flags.table !== undefined) {
        throw new Error('export writes a list or a table; --keys adds the keys to a list');
      }
      await (await import('../transfer/export.js')).exportFile(session, list, path, flags);
    },
  );
}
