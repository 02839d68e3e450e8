import type { Init, ListInfo, UpdateListRequest } from '@pinlist/protocol';
import { type Command, Option } from 'commander';
import { ifVersionFlag } from '../flags';
import { integerFrom, parseDuration, parseHandle } from '../parsers';
import type { Session } from '../session';
import { type Cell, factRows } from '../terminal';
import { acts, type AddVerb, verbsOf } from './remote';

type Rules = Omit<Init<UpdateListRequest>, 'list' | 'paused'>;

interface RequeueFlags {
  readonly ifVersion?: bigint;
  readonly delay?: number;
  readonly error?: string;
  readonly unstarted?: boolean;
  readonly dead?: boolean;
}

const parseAmount: (text: string) => number = integerFrom(0, 2 ** 32 - 1);

/** Each rule under the name of its flag. */
function ruleRows(info: ListInfo): Cell[][] {
  const rows: Cell[][] = factRows({
    'max-length': info.maxLength,
    overflow: info.overflow,
    'delete-dropped': info.deleteDropped,
    'drop-for-memory': info.dropForMemory,
    'max-attempts': info.maxAttempts,
    'dead-list': info.deadList,
    paused: info.paused,
  });
  return rows.length === 0 ? [['no rules']] : rows;
}

/** Without a rule it only reads, so it needs no right to write, and creates no list. */
function rules(session: Session, list: string, flags: Rules): Promise<ListInfo> {
  const { maxLength, overflow, deleteDropped, dropForMemory, maxAttempts, deadList } = flags;
  const given: Rules = { maxLength, overflow, deleteDropped, dropForMemory, maxAttempts, deadList };
  return Object.values<unknown>(given).every((rule) => rule === undefined)
    ? session.show('getList', { list }, ruleRows)
    : session.show('updateList', { ...given, list }, ruleRows);
}

export function addQueueCommands(program: Command): void {
  const verb: AddVerb = verbsOf(program);

  acts(
    verb(
      'rules <list>',
      "print a list's rules, or change those that are given",
      'mail',
      'mail --max-attempts 5 --max-length 10000',
      'recent --max-length 1000 --overflow dropFront --delete-dropped',
    )
      .option('--max-length <n>', 'its cap; 0 for none', parseAmount)
      .addOption(
        new Option('--overflow <rule>', 'what happens at the cap').choices([
          'refuse',
          'dropFront',
          'dropBack',
        ]),
      )
      .option('--delete-dropped', 'what is dropped leaves its table and its other lists too')
      .option('--no-delete-dropped', 'it leaves only this list')
      .option('--drop-for-memory', 'also drop when the namespace is full')
      .option('--no-drop-for-memory', 'drop only at the cap')
      .option('--max-attempts <n>', 'a job is dead after n leases; 0 for never', parseAmount)
      .option('--dead-list <list>', 'where dead jobs go; "" for <list>:dead'),
    rules,
  );
  acts(verb('pause <list>', 'let no pop take from a list', 'mail'), (session, list: string) =>
    session.show('updateList', { list, paused: true }, () => []),
  );
  acts(verb('resume <list>', 'end a pause', 'mail'), (session, list: string) =>
    session.show('updateList', { list, paused: false }, () => []),
  );
  acts(
    verb('renew', "set a new end for a job's lease", '4711 5m --if-version 815')
      .argument('<handle>', '', parseHandle)
      .argument('<time>', 'from now', parseDuration)
      .addOption(ifVersionFlag()),
    (session, handle: bigint, leaseMs: number, { ifVersion }: { ifVersion?: bigint }) =>
      session.show('renew', { handle, leaseMs, ifVersion }, () => []),
  );
  acts(
    verb(
      'requeue',
      'give a leased job back; prints the list that it is on now',
      '4711 --if-version 815 --delay 30s --error "no answer"',
    )
      .argument('<handle>', '', parseHandle)
      .addOption(ifVersionFlag())
      .option('--delay <time>', 'wait on <list>:delayed for this long first', parseDuration)
      .option('--error <text>', 'why it failed')
      .option('--unstarted', 'do not count this attempt')
      .option('--dead', 'send it to the dead list at once'),
    (session, handle: bigint, flags: RequeueFlags) =>
      session.show('requeue', { ...flags, handle, delayMs: flags.delay }, ({ list }) => [[list]]),
  );
  acts(
    verb('retry <list>', "put a list's dead jobs back, as many as fit its cap", 'mail'),
    async (session, list: string) => (await import('../actions/retry.js')).retry(session, list),
  );
}
