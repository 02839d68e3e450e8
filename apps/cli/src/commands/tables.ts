import type { Element, Layout, TableInfo } from '@pinlist/protocol';
import type { Command } from 'commander';
import { ifVersionFlag, layoutFlag, rawFlag, type TimeFlags, timesIn, withTimes } from '../flags';
import { type Lifetime, parseLifetime } from '../parsers';
import { type Cell, noteDropped, unambiguous, valueCell, writeOut } from '../terminal';
import { takeGlobalFlags } from './global-flags';
import { acts, type AddVerb, verbsOf } from './remote';

interface PutFlags extends TimeFlags {
  readonly list?: string;
  readonly ifAbsent?: boolean;
  readonly ifVersion?: bigint;
}

function infoRows({ name, size, layout }: TableInfo): Cell[][] {
  return [[name, size, layout]];
}

export function addTableCommands(program: Command): void {
  const verb: AddVerb = verbsOf(
    takeGlobalFlags(program.command('table')).description(
      'put, get, remove, expire, scan, size, create, delete, list',
    ),
  );

  acts(
    withTimes(
      verb(
        'put <table> <key> <value>',
        "set a key's value; prints the handle",
        'cards a "write docs" --list todo',
        'pages home "<html>" --list recent --ttl 10m',
      ),
    )
      .option('--list <list>', 'also move the element to the back of this list')
      .option('--if-absent', 'leave an existing key as it is')
      .addOption(ifVersionFlag()),
    (session, table: string, key: string, text: string, flags: PutFlags) =>
      session
        .show(
          'put',
          { ...flags, ...timesIn(flags), table, key, value: Buffer.from(text) },
          ({ element }) => [[element?.handle]],
        )
        .then(noteDropped),
  );
  acts(
    verb('get <table> <key>', "print a key's value", 'cards a').addOption(rawFlag()),
    async (session, table: string, key: string, { raw }: { raw?: boolean }) => {
      const { element } = await session.show('getElement', { element: { table, key } }, (found) =>
        raw === true ? [] : [[valueCell(found.element?.value)]],
      );
      if (raw === true) await writeOut(element?.value ?? '');
    },
  );
  acts(
    verb('remove <table> <key>', 'delete a key, and take its element off every list', 'cards a'),
    (session, table: string, key: string) =>
      session.show('deleteElement', { element: { table, key } }, () => []),
  );
  acts(
    verb(
      'expire <table> <key>',
      'delete a key after a time',
      'pages home 10m',
      'pages home never',
    ).argument('<time>', 'from now, or "never"', parseLifetime),
    (session, table: string, key: string, lifetime: Lifetime) =>
      session.show('expire', { ...lifetime, element: { table, key } }, () => []),
  );
  acts(verb('size <table>', 'print how many keys a table has', 'cards'), (session, table: string) =>
    session.show('getTable', { table }, ({ size }) => [[size]]),
  );
  acts(verb('scan <table>', 'print all keys and values', 'cards'), (session, table: string) =>
    session.showPages('scanTable', { table }, 'elements', ({ key, value }: Element) => [
      [unambiguous(key), unambiguous(value)],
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
