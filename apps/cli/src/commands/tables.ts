import type { Element, Layout, TableInfo } from '@pinlist/protocol';
import type { Command } from 'commander';
import { jsonFlag, layoutFlag, rawFlag } from '../flags';
import { parseHandle } from '../parsers';
import { type Cell, writeOut } from '../terminal';
import { acts, remote } from './remote';

interface PutFlags {
  readonly list?: string;
  readonly ifAbsent?: boolean;
  readonly ifVersion?: bigint;
}

function infoRows({ name, size, layout }: TableInfo): Cell[][] {
  return [[name, size, layout]];
}

export function addTableCommands(program: Command): void {
  const tables: Command = program
    .command('table')
    .description('put, get, remove, scan, create, delete, list');
  const verb = (usage: string, description: string, ...examples: string[]): Command =>
    remote(tables, usage, description, ...examples).addOption(jsonFlag());

  acts(
    verb(
      'put <table> <key> <value>',
      "set a key's value; prints the handle",
      'cards a "write docs" --list todo',
    )
      .option('--list <list>', 'also move the element to the back of this list')
      .option('--if-absent', 'leave an existing key as it is')
      .option('--if-version <version>', 'refuse unless it has this version', parseHandle),
    (session, table: string, key: string, text: string, flags: PutFlags) =>
      session.show('put', { ...flags, table, key, value: Buffer.from(text) }, ({ element }) => [
        [element?.handle],
      ]),
  );
  acts(
    verb('get <table> <key>', "print a key's value", 'cards a').addOption(rawFlag()),
    async (session, table: string, key: string, { raw }: { raw?: boolean }) => {
      const { element } = await session.show('getElement', { element: { table, key } }, (found) =>
        raw === true ? [] : [[found.element?.value]],
      );
      if (raw === true) await writeOut(element?.value ?? '');
    },
  );
  acts(
    verb('remove <table> <key>', 'delete a key, and take its element off every list', 'cards a'),
    (session, table: string, key: string) =>
      session.show('deleteElement', { element: { table, key } }, () => []),
  );
  acts(verb('scan <table>', 'print all keys and values', 'cards'), (session, table: string) =>
    session.showPages('scanTable', { table }, 'elements', ({ key, value }: Element) => [
      [key, value],
    ]),
  );
  acts(
    verb('create <table>', 'make a table with options', 'pages --layout split')
      .addOption(layoutFlag())
      .option('--class <name>', 'the class of its elements'),
    (session, table: string, flags: { layout?: Layout; class?: string }) =>
      session.show('createTable', { ...flags, table }, infoRows),
  );
  acts(
    verb('delete <table>', 'delete a table; prints how many keys it had', 'cards'),
    (session, table: string) =>
      session.show('deleteTable', { table }, ({ removed }) => [[removed]]),
  );
  acts(verb('list [prefix]', 'print names, sizes and layouts', ''), (session, prefix?: string) =>
    session.showPages('listTables', { prefix }, 'tables', infoRows),
  );
}
