import { codecs, type View, type WatchOptions } from '@pinlist/client';
import { Element, toJson } from '@pinlist/protocol';
import { interruption } from '../interruption';
import type { Session } from '../session';
import { type Cell, counted, elementRow, note, writeOut } from '../terminal';

export interface WatchFlags {
  readonly limit: number;
  readonly offset?: number;
  readonly reverse?: boolean;
  readonly count?: number;
}

const CLEAR_SCREEN: string = '\x1b[H\x1b[J';

/** On a terminal each state replaces the last. In a pipe an empty line follows it, or it is one line of JSON. */
export async function watch(session: Session, names: string[], flags: WatchFlags): Promise<void> {
  const { client } = session;
  const { limit, offset, reverse, count = Infinity } = flags;
  const options: WatchOptions = {
    limit,
    offset,
    reverse,
    signal: interruption(),
    onDisconnect: ({ message }) => note(`${message}; connecting again`),
  };
  const redraws: boolean = process.stdout.isTTY && session.flags.json !== true;
  let shown: number = 0;
  for await (const views of client.watch(
    names.map((name) => client.list(name, codecs.bytes)),
    options,
  )) {
    if (redraws) await writeOut(CLEAR_SCREEN);
    await session.report({ views: views.map(jsonOf) }, [...views.flatMap(rowsOf), []]);
    if (++shown === count) return;
  }
}

function rowsOf({ list, length, elements }: View<Uint8Array>): Cell[][] {
  const part: string = elements.length < length ? `${elements.length} of ` : '';
  return [[`${list}: ${part}${counted(length, 'element')}`], ...elements.map(elementRow)];
}

function jsonOf({ list, length, elements }: View<Uint8Array>): object {
  return { list, length, elements: elements.map((element) => toJson(Element, element)) };
}
