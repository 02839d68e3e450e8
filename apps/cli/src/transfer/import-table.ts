import {
  type GetElementResponse,
  type ListInfo,
  type PutResponse,
  quote,
  refusal,
} from '@pinlist/protocol';
import type { SingleBar } from 'cli-progress';
import { Exit, exitCodeFor } from '../exit-codes';
import type { Session } from '../session';
import { NOTHING_IMPORTED, withOutcome } from './failure';
import type { Item } from './formats/format';
import { startProgress } from './progress';
import { Spool } from './spool';
import { faultAt } from './text';

interface Target {
  readonly table: string;
  readonly list: string | undefined;
}

type Keyed = Required<Item>;

const MOST_KEY_BYTES: number = 1024;
/** Each Put names its table and its list, and answers its key, so fewer fit a request than values do. */
const PUTS_PER_BATCH: number = 1000;

/** Checks the whole input and sets it aside, and only then writes. Returns what to report. */
export async function importTable(
  session: Session,
  target: Target,
  groups: AsyncIterable<Item[]>,
  signal: AbortSignal,
): Promise<string[]> {
  const spool: Spool<Keyed[]> = await Spool.open();
  try {
    let total: number = 0;
    try {
      for await (const items of groups) {
        for (let at: number = 0; at < items.length; at += PUTS_PER_BATCH) {
          await spool.add(items.slice(at, at + PUTS_PER_BATCH).map(keyed));
        }
        total += items.length;
      }
      await requireRoom(session, target, spool, total);
    } catch (error: unknown) {
      throw withOutcome(error, NOTHING_IMPORTED);
    }
    return await store(session, target, spool, total, signal);
  } finally {
    await spool.close();
  }
}

function keyed({ line, key, value }: Item): Keyed {
  if (key === undefined) throw faultAt(line, 'it has no key; --key names the field that holds it');
  const isValid: boolean =
    !/^\.{0,2}$/.test(key) && key.isWellFormed() && Buffer.byteLength(key) <= MOST_KEY_BYTES;
  if (isValid) return { line, key, value };
  throw faultAt(
    line,
    `a key has 1 to 1,024 bytes of UTF-8 and is not . or .., unlike ${quote(key)}`,
  );
}

/** A key that is on the list already takes no more room, so that an import can be repeated. */
async function requireRoom(
  session: Session,
  { table, list }: Target,
  spool: Spool<Keyed[]>,
  total: number,
): Promise<void> {
  const info: ListInfo | undefined = list === undefined ? undefined : await session.findList(list);
  if (info?.maxLength === undefined || (info.overflow ?? 'refuse') !== 'refuse') return;
  const room: number = Math.max(0, info.maxLength - info.length);
  if (total <= room) return;
  const newcomers: Set<string> = new Set();
  for await (const items of spool) {
    const { results } = await session.call('batch', {
      ops: items.map(({ key }) => ({
        case: 'getElement',
        value: { element: { table, key }, omitValues: true },
      })),
    });
    results.forEach((result, index) => {
      const { lists = [] } = result.value as Partial<GetElementResponse>;
      if (!lists.some((place) => place.list === list)) newcomers.add(items[index].key);
    });
    if (newcomers.size > room) {
      throw refusal(
        'LIST_FULL',
        `list ${quote(info.name)} has room for ${room} more under its cap of ${info.maxLength}, and the file has more new keys than that`,
      );
    }
  }
}

async function store(
  session: Session,
  { table, list }: Target,
  spool: Spool<Keyed[]>,
  total: number,
  signal: AbortSignal,
): Promise<string[]> {
  const progress: SingleBar = startProgress(total, 'values');
  let [stored, replaced, dropped] = [0, 0, 0];
  try {
    for await (const items of spool) {
      signal.throwIfAborted();
      const answers: PutResponse[] = await session.client.atomic(({ sender }) =>
        items.map(({ key, value }) =>
          sender.send(
            'put',
            () => ({ table, key, value, list, omitValues: true }),
            (answer) => answer,
            undefined,
          ),
        ),
      );
      for (const answer of answers) {
        replaced += answer.created ? 0 : 1;
        dropped += answer.dropped ?? 0;
      }
      progress.update((stored += items.length));
    }
  } catch (error: unknown) {
    const count: string = `${exitCodeFor(error) === Exit.Unavailable ? 'at least ' : ''}${stored}`;
    throw withOutcome(error, `${count} of ${total} were stored, and it is safe to import again`);
  } finally {
    progress.stop();
  }
  const places: string = list === undefined ? '' : ` and list ${list}`;
  return [
    `imported ${stored} values into table ${table}${places}`,
    ...(replaced === 0 ? [] : [`${replaced} replaced an earlier value of the same key`]),
    ...(dropped === 0 ? [] : [`the list's cap dropped ${dropped}`]),
  ];
}
