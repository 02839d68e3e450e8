import type { Init, Layout, ListInfo, RangeRequest } from '@pinlist/protocol';
import type { Command } from 'commander';
import type { WatchFlags } from '../actions/watch';
import { drawLayout } from '../draw-layout';
import { layoutFlag } from '../flags';
import { integerFrom, parseCount, parseIndex } from '../parsers';
import type { Session } from '../session';
import { type Cell, elementRow, note } from '../terminal';
import {
  positionIn,
  type PositionFlags,
  type SpanFlags,
  spanIn,
  withPosition,
  withSpan,
} from './positions';
import { acts, type AddVerb, verbsOf } from './remote';

interface RangeFlags extends PositionFlags {
  readonly limit?: number;
  readonly reverse?: boolean;
}

interface CreateFlags {
  readonly layout?: Layout;
  readonly class?: string;
  readonly link?: string;
  readonly circular?: boolean;
}

const DEFAULT_LIMIT: number = 100;

function infoRows({ name, length, layout }: ListInfo): Cell[][] {
  return [[name, length, layout]];
}

async function range(session: Session, list: string, flags: RangeFlags): Promise<void> {
  const { limit, reverse } = flags;
  const request = { list, limit, reverse, from: positionIn(flags) } satisfies Init<RangeRequest>;
  const { elements, length, truncated } = await session.show('range', request, (answer) =>
    answer.elements.map(elementRow),
  );
  const isAtLimit: boolean =
    limit === undefined && elements.length === DEFAULT_LIMIT && length > DEFAULT_LIMIT;
  if (!isAtLimit && !truncated) return;
  const next: string = `${reverse === true ? '--before' : '--after'} ${elements[elements.length - 1].handle}`;
  note(
    `these are ${elements.length} of ${length}; ${next} goes on, and --limit or \`pinlist export\` shows more at once`,
  );
}

export function addListCommands(program: Command): void {
  const verb: AddVerb = verbsOf(program);

  acts(
    withPosition(
      verb('range <list>', 'print handles, values and keys', 'songs', 'songs --reverse --limit 5'),
      'start',
    )
      .option('--limit <n>', `print up to n (default: ${DEFAULT_LIMIT})`, parseCount)
      .option('--reverse', 'go from the back to the front'),
    range,
  );
  acts(
    verb(
      'watch <lists...>',
      'print lists, and again whenever they change',
      'todo doing done',
      'log --reverse --limit 5',
    )
      .option('--limit <n>', 'print up to n elements of each', parseCount, 20)
      .option('--offset <n>', 'leave out the first n', integerFrom(0, 2 ** 32 - 1))
      .option('--reverse', 'go from the back to the front')
      .option('--count <n>', 'end after printing n times', integerFrom(1, 2 ** 32)),
    async (session, lists: string[], flags: WatchFlags) =>
      (await import('../actions/watch.js')).watch(session, lists, flags),
  );
  acts(
    withSpan(
      withPosition(
        verb(
          'splice <list> <from>',
          'move all of one list to the back of another',
          'archive inbox',
          'archive inbox --stop 10',
        ),
        'put them',
      ),
    ),
    (session, list: string, from: string, flags: PositionFlags & SpanFlags) =>
      session.show(
        'splice',
        { ...spanIn(flags), list, from, to: positionIn(flags) },
        ({ moved }) => [[moved]],
      ),
  );
  acts(
    verb(
      'rotate <list>',
      'move the front element to the back',
      'workers',
      'workers --by -2',
    ).option('--by <n>', 'move n; if negative, from the back to the front', parseIndex),
    (session, list: string, { by }: { by?: number }) =>
      session.show('rotate', { list, by }, () => []),
  );
  acts(
    verb('swap <list> <other>', 'let two lists trade their contents', 'live next'),
    (session, list: string, other: string) => session.show('swap', { list, with: other }, () => []),
  );
  acts(
    withSpan(
      verb(
        'clear <list>',
        'empty a list; prints how many elements it had',
        'inbox',
        'log --stop -100',
      ),
    ),
    (session, list: string, flags: SpanFlags) =>
      session.show('clear', { ...spanIn(flags), list }, ({ removed }) => [[removed]]),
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
