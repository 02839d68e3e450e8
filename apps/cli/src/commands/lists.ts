import type { Element, Layout, ListInfo } from '@pinlist/protocol';
import type { Command } from 'commander';
import { drawLayout } from '../draw-layout';
import { Exit } from '../exit-codes';
import { jsonFlag, layoutFlag, rawFlag } from '../flags';
import { integerFrom, parseDuration, parseHandle, parseNames } from '../parsers';
import type { Session } from '../session';
import { type Cell, writeOut } from '../terminal';
import { positionIn, type PositionFlags, withPosition } from './positions';
import { acts, remote } from './remote';

interface PopFlags {
  readonly back?: boolean;
  readonly count?: number;
  readonly or?: string[];
  readonly wait?: number;
  readonly into?: string;
  readonly lease?: number;
  readonly raw?: boolean;
}

interface CreateFlags {
  readonly layout?: Layout;
  readonly class?: string;
  readonly link?: string;
  readonly circular?: boolean;
}

const count: (text: string) => number = integerFrom(0, 10_000);

function infoRows({ name, length, layout }: ListInfo): Cell[][] {
  return [[name, length, layout]];
}

function elementRows({ elements }: { elements: Element[] }): Cell[][] {
  return elements.map(({ handle, value }) => [handle, value]);
}

async function pop(session: Session, list: string, flags: PopFlags): Promise<void> {
  const { back, count, or: orLists, wait: waitMs, into, lease: leaseMs, raw } = flags;
  if (leaseMs !== undefined && into === undefined) throw new Error('--lease needs --into');
  const request = {
    list,
    end: back === true ? 'back' : 'front',
    count,
    orLists,
    waitMs,
    into,
    leaseMs,
  } as const;
  const { elements } = await session.show('pop', request, (answer) =>
    raw === true
      ? []
      : answer.elements.map(({ handle, version, value }) =>
          into === undefined ? [value] : [handle, version, value],
        ),
  );
  if (raw === true) await writeOut(Buffer.concat(elements.flatMap(({ value }) => value ?? [])));
  if (elements.length === 0) process.exitCode = Exit.NotFound;
}

export function addListCommands(program: Command): void {
  const verb = (usage: string, description: string, ...examples: string[]): Command =>
    remote(program, usage, description, ...examples).addOption(jsonFlag());

  acts(
    withPosition(
      verb(
        'insert <list> <values...>',
        'add values at the back; prints their handles',
        'songs intro solo',
        'songs --front overture',
      ).alias('push'),
      'add',
    ),
    (session, list: string, texts: string[], flags: PositionFlags) =>
      session.show(
        'insert',
        { list, values: texts.map((text) => Buffer.from(text)), at: positionIn(flags) },
        ({ handles }) => handles.map((handle) => [handle]),
      ),
  );
  acts(
    verb(
      'pop <list>',
      'take from the front; prints the values',
      'jobs',
      'jobs --wait 30s --into working --lease 5m',
    )
      .option('--back', 'take from the back')
      .option('--count <n>', 'take up to n', count)
      .option('--or <lists>', 'try these if the list is empty', parseNames)
      .option('--wait <time>', 'wait for an element', parseDuration)
      .option('--into <list>', 'move them there; prints handle, version and value')
      .option('--lease <time>', 'with --into: they return after this long', parseDuration)
      .addOption(rawFlag()),
    pop,
  );
  acts(
    withPosition(
      verb('range <list>', 'print handles and values', 'songs', 'songs --reverse --limit 5'),
      'start',
    )
      .option('--limit <n>', 'print up to n (default: 100)', count)
      .option('--reverse', 'go from the back to the front'),
    (session, list: string, flags: PositionFlags & { limit?: number; reverse?: boolean }) =>
      session.show(
        'range',
        { list, limit: flags.limit, reverse: flags.reverse, from: positionIn(flags) },
        elementRows,
      ),
  );
  acts(
    withPosition(
      verb(
        'move <list>',
        'put an element on a list, at the back',
        'done 4711',
        'songs 4711 --after 4712',
      ).argument('<handle>', '', parseHandle),
      'put it',
    ),
    (session, list: string, handle: bigint, flags: PositionFlags) =>
      session.show('move', { list, element: { handle }, to: positionIn(flags) }, () => []),
  );
  acts(
    verb('remove <list>', 'take an element off a list', 'working 4711 --if-version 815')
      .argument('<handle>', '', parseHandle)
      .option('--if-version <version>', 'refuse unless it has this version', parseHandle),
    (session, list: string, handle: bigint, { ifVersion }: { ifVersion?: bigint }) =>
      session.show('remove', { list, elements: [{ handle, ifVersion }] }, () => []),
  );
  acts(
    verb('get', 'print an element, and where it is', '4711').argument('<handle>', '', parseHandle),
    (session, handle: bigint) =>
      session.show('getElement', { element: { handle } }, ({ element, lists }) => [
        [element?.value],
        ...lists.map(({ list, index }) => [list, index]),
      ]),
  );
  acts(
    withPosition(
      verb('splice <list> <from>', 'move all of one list to the back of another', 'archive inbox'),
      'put them',
    ),
    (session, list: string, from: string, flags: PositionFlags) =>
      session.show('splice', { list, from, to: positionIn(flags) }, ({ moved }) => [[moved]]),
  );
  acts(
    verb('clear <list>', 'empty a list; prints how many elements it had', 'inbox'),
    (session, list: string) => session.show('clear', { list }, ({ removed }) => [[removed]]),
  );
  acts(
    verb('create <list>', 'make a list with options', 'workers --circular')
      .addOption(layoutFlag())
      .option('--class <name>', 'the class of its elements')
      .option('--link <name>', 'the link of that class that it uses')
      .option('--circular', 'cursors wrap at the ends'),
    (session, list: string, flags: CreateFlags) =>
      session.show('createList', { ...flags, list }, infoRows),
  );
  acts(
    verb('delete <list>', 'delete a list; prints how many elements it had', 'inbox'),
    (session, list: string) => session.show('deleteList', { list }, ({ removed }) => [[removed]]),
  );
  acts(verb('length <list>', "print a list's length", 'jobs'), (session, list: string) =>
    session.show('getList', { list }, ({ length }) => [[length]]),
  );
  acts(
    verb('lists [prefix]', 'print names, lengths and layouts', '', 'user:'),
    (session, prefix?: string) => session.showPages('listLists', { prefix }, 'lists', infoRows),
  );
  acts(
    verb('layout <list>', "draw how a list's slots fall on cache lines", 'songs').option(
      '--slots <n>',
      'draw the first n',
      integerFrom(0, 256),
      16,
    ),
    (session, list: string, { slots }: { slots: number }) =>
      session.show('getLayout', { list, slots }, (report) =>
        drawLayout(report).map((line) => [line]),
      ),
  );
}
