import type { GetElementResponse } from '@pinlist/protocol';
import type { Command } from 'commander';
import { Exit } from '../exit-codes';
import { ifVersionFlag, rawFlag, type TimeFlags, timesIn, withTimes } from '../flags';
import {
  type Lifetime,
  parseCount,
  parseDuration,
  parseHandle,
  parseLifetime,
  parseNames,
} from '../parsers';
import type { Session } from '../session';
import { type Cell, factRows, noteDropped, valueCell, writeOut } from '../terminal';
import { positionIn, type PositionFlags, withPosition } from './positions';
import { acts, type AddVerb, verbsOf } from './remote';

interface PopFlags {
  readonly back?: boolean;
  readonly count?: number;
  readonly or?: string[];
  readonly wait?: number;
  readonly into?: string;
  readonly lease?: number;
  readonly countAttempts?: boolean;
  readonly delete?: boolean;
  readonly raw?: boolean;
}

interface MoveFlags extends PositionFlags, TimeFlags {
  readonly from?: string;
}

interface VersionFlags {
  readonly ifVersion?: bigint;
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
    countAttempts: flags.countAttempts,
    delete: flags.delete,
  } as const;
  const { elements } = await session.show('pop', request, (answer) =>
    raw === true
      ? []
      : answer.elements.map(({ handle, version, value }) =>
          into === undefined ? [valueCell(value)] : [handle, version, valueCell(value)],
        ),
  );
  if (raw === true) await writeOut(Buffer.concat(elements.flatMap(({ value }) => value ?? [])));
  if (elements.length === 0) process.exitCode = Exit.NotFound;
}

function detailRows({ element, lists, ...state }: GetElementResponse): Cell[][] {
  const seconds = (ms: number | undefined): Cell =>
    ms === undefined ? undefined : `${ms / 1000}s`;
  return [
    [valueCell(element?.value)],
    ...lists.map(({ list, index }) => [list, index]),
    ...factRows({
      'expires in': seconds(state.expiresInMs),
      'due in': seconds(state.dueInMs),
      attempts: state.attempts,
      'last error': valueCell(state.lastError),
    }),
  ];
}

export function addElementCommands(program: Command): void {
  const verb: AddVerb = verbsOf(program);

  acts(
    withTimes(
      withPosition(
        verb(
          'insert <list> <values...>',
          'add values at the back; prints their handles',
          'songs intro solo',
          'songs --front overture',
          'mail reminder --delay 1h',
        ).alias('push'),
        'add',
      ),
    ),
    (session, list: string, texts: string[], flags: PositionFlags & TimeFlags) =>
      session
        .show(
          'insert',
          {
            ...timesIn(flags),
            list,
            values: texts.map((text) => Buffer.from(text)),
            at: positionIn(flags),
          },
          ({ handles }) => handles.map((handle) => [handle]),
        )
        .then(noteDropped),
  );
  acts(
    verb(
      'pop <list>',
      'take from the front; prints the values',
      'jobs',
      'jobs --wait 30s --into working --lease 5m',
    )
      .option('--back', 'take from the back')
      .option('--count <n>', 'take up to n', parseCount)
      .option('--or <lists>', 'try these if the list is empty', parseNames)
      .option('--wait <time>', 'wait for an element', parseDuration)
      .option('--into <list>', 'move them there; prints handle, version and value')
      .option('--lease <time>', 'with --into: they return after this long', parseDuration)
      .option('--count-attempts', 'with --lease: count it, also if the list has no --max-attempts')
      .option('--delete', 'also take them off other lists, and out of their table')
      .addOption(rawFlag()),
    pop,
  );
  acts(
    verb('get', 'print an element, where it is, and its timers', '4711').argument(
      '<handle>',
      '',
      parseHandle,
    ),
    (session, handle: bigint) => session.show('getElement', { element: { handle } }, detailRows),
  );
  acts(
    verb('update', "set an element's value; prints its new version", '4711 "new text"')
      .argument('<handle>', '', parseHandle)
      .argument('<value>')
      .addOption(ifVersionFlag()),
    (session, handle: bigint, text: string, { ifVersion }: VersionFlags) =>
      session.show('update', { handle, value: Buffer.from(text), ifVersion }, ({ element }) => [
        [element?.version],
      ]),
  );
  acts(
    withTimes(
      withPosition(
        verb(
          'move <list>',
          'put an element on a list, at the back',
          'done 4711',
          'songs 4711 --after 4712',
        ).argument('<handle>', '', parseHandle),
        'put it',
      ),
    ).option('--from <list>', 'refuse unless it is on this list now'),
    (session, list: string, handle: bigint, flags: MoveFlags) =>
      session
        .show(
          'move',
          { ...timesIn(flags), list, element: { handle }, to: positionIn(flags), from: flags.from },
          () => [],
        )
        .then(noteDropped),
  );
  acts(
    verb('exchange <list>', 'let two elements trade places', 'songs 4711 4712')
      .argument('<handle>', 'an element of the list', parseHandle)
      .argument('<other>', 'the handle of the other one', parseHandle),
    (session, list: string, handle: bigint, other: bigint) =>
      session.show('exchange', { list, a: { handle }, b: { handle: other } }, () => []),
  );
  acts(
    verb('remove <list>', 'take an element off a list', 'working 4711 --if-version 815')
      .argument('<handle>', '', parseHandle)
      .addOption(ifVersionFlag()),
    (session, list: string, handle: bigint, { ifVersion }: VersionFlags) =>
      session.show('remove', { list, elements: [{ handle, ifVersion }] }, () => []),
  );
  acts(
    verb('discard', 'delete an element from all its lists and its table', '4711')
      .argument('<handle>', '', parseHandle)
      .addOption(ifVersionFlag()),
    (session, handle: bigint, { ifVersion }: VersionFlags) =>
      session.show('deleteElement', { element: { handle }, ifVersion }, () => []),
  );
  acts(
    verb('expire', 'discard an element after a time', '4711 10m', '4711 never')
      .argument('<handle>', '', parseHandle)
      .argument('<time>', 'from now, or "never"', parseLifetime),
    (session, handle: bigint, lifetime: Lifetime) =>
      session.show('expire', { ...lifetime, element: { handle } }, () => []),
  );
}
