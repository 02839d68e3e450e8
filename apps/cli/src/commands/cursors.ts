import type { Command } from 'commander';
import { Exit } from '../exit-codes';
import { parseCount, parseDuration, parseHandle } from '../parsers';
import type { Session } from '../session';
import { elementRow } from '../terminal';
import { takeGlobalFlags } from './global-flags';
import { positionIn, type PositionFlags, withPosition } from './positions';
import { acts, type AddVerb, verbsOf } from './remote';

interface ReadFlags {
  readonly count?: number;
  readonly reverse?: boolean;
  readonly peek?: boolean;
  readonly remove?: boolean;
  readonly wait?: number;
}

async function read(session: Session, cursor: bigint, flags: ReadFlags): Promise<void> {
  const { elements } = await session.show(
    'readCursor',
    { ...flags, cursor, waitMs: flags.wait },
    (answer) => answer.elements.map(elementRow),
  );
  if (elements.length === 0) process.exitCode = Exit.NotFound;
}

export function addCursorCommands(program: Command): void {
  const verb: AddVerb = verbsOf(
    takeGlobalFlags(program.command('cursor')).description('open, read, seek, close'),
  );
  const onCursor: AddVerb = (...definition) =>
    verb(...definition).argument('<cursor>', 'from `cursor open`', parseHandle);

  acts(
    withPosition(
      verb(
        'open <list>',
        'open a cursor at the front; prints its number',
        'log',
        'log --back --idle 1d',
      ),
      'open it',
    ).option(
      '--idle <time>',
      'close it when it is unused for this long (default: 5m)',
      parseDuration,
    ),
    (session, list: string, flags: PositionFlags & { idle?: number }) => {
      const idleSeconds: number | undefined = flags.idle && Math.ceil(flags.idle / 1000);
      return session.show(
        'openCursor',
        { list, at: positionIn(flags), idleSeconds },
        ({ cursor }) => [[cursor]],
      );
    },
  );
  acts(
    onCursor('read', 'pass elements; prints handles, values and keys', '815 --count 10 --wait 30s')
      .option('--count <n>', 'pass up to n', parseCount)
      .option('--reverse', 'go towards the front')
      .option('--peek', 'leave the cursor where it is')
      .option('--remove', 'take them off the list')
      .option('--wait <time>', 'wait for an element', parseDuration),
    read,
  );
  acts(
    withPosition(
      onCursor('seek', 'move a cursor to the front; prints its index', '815', '815 --after 4711'),
      'put it',
    ),
    (session, cursor: bigint, flags: PositionFlags) =>
      session.show(
        'seekCursor',
        { cursor, to: positionIn(flags) ?? { case: 'end', value: 'front' } },
        ({ index }) => [[index]],
      ),
  );
  acts(onCursor('close', 'close a cursor', '815'), (session, cursor: bigint) =>
    session.show('closeCursor', { cursor }, () => []),
  );
}
