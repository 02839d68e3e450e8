import { type Arena, type Element, type List, type Table, TimerKind } from '@pinlist/arena';

/** An entry of format 1: a key, a deadline as a double, and data. */
interface Entry {
  readonly key: string;
  readonly deadlineMs: number;
  readonly data: Buffer;
}

interface Lease {
  readonly handle: bigint;
  readonly link: number;
  readonly from: string;
  readonly end: string;
  readonly into: string;
  readonly deadlineMs: number;
  readonly rank: number;
}

const DEADLINE_BYTES: number = 8;

/**
 * Brings an arena of format 1 to today's. That kept leases, idle cursors and idempotency keys in
 * tables with keys of text. It is one transaction, so it is stored whole or not at all.
 */
export function upgrade(arena: Arena): void {
  const { lists, tables } = arena.internal;
  arena.atomically(() => {
    arena.upgrade();
    if (lists.find('leases') === undefined) return;
    upgradeLeases(arena);
    upgradeAnswers(arena);
    for (const { key, deadlineMs, data } of entriesOf(arena, 'cursors')) {
      arena.host.idleCursors.add(arena.cursor(BigInt(key)), data.readUInt32LE(), deadlineMs);
    }
    for (const name of ['leases', 'answers', 'cursors']) {
      lists.delete(name);
      tables.delete(name);
    }
    for (const name of ['leases started', 'answer bytes']) tables.get('counters').delete(name);
  });
}

function entryOf({ key = '', value }: Element): Entry {
  const bytes: Buffer = Buffer.from(value.buffer, value.byteOffset, value.length);
  return {
    key,
    deadlineMs: Math.floor(bytes.readDoubleLE()),
    data: bytes.subarray(DEADLINE_BYTES),
  };
}

function entriesOf(arena: Arena, name: string): Entry[] {
  return arena.internal.lists.get(name).range().map(entryOf);
}

/** The key is `handle:link`. The data are the source, its end, `into` and a rank, one to a line. */
function upgradeLeases(arena: Arena): void {
  const leases: Lease[] = entriesOf(arena, 'leases').map(({ key, deadlineMs, data }) => {
    const [handle, link] = key.split(':');
    const [from, end, into, rank] = data.toString().split('\n');
    return {
      handle: BigInt(handle),
      link: Number(link),
      from,
      end,
      into,
      deadlineMs,
      rank: Math.abs(Number(rank)),
    };
  });
  const missing: string[] = [];
  for (const { handle, link, from, end, into, deadlineMs } of leases.sort(
    (a, b) => a.rank - b.rank,
  )) {
    const on: List | undefined = arena.lists.find(into);
    if (on?.linkIndex !== link || !arena.elements.has(handle)) continue;
    // A timer names a list by its record, so a source that was deleted needs one for a moment.
    if (arena.lists.find(from) === undefined) missing.push(arena.lists.create(from).name);
    arena.host.moves.set(handle, {
      kind: TimerKind.Lease,
      on,
      to: arena.lists.get(from),
      deadlineMs,
      end: 'front',
      isCounted: false,
      isBackwards: end === 'back',
    });
  }
  for (const name of missing) arena.lists.delete(name);
}

/** The key is `part:key`, with parts from 0. */
function upgradeAnswers(arena: Arena): void {
  for (const { key: firstKey, deadlineMs } of entriesOf(arena, 'answers')) {
    if (!firstKey.startsWith('0:')) continue;
    const key: string = firstKey.slice('0:'.length);
    const parts: Buffer[] = [];
    const answers: Table = arena.internal.tables.get('answers');
    for (let part: Element | undefined; (part = answers.get(`${parts.length}:${key}`));) {
      parts.push(entryOf(part).data);
    }
    arena.host.answers.set(key, Buffer.concat(parts), deadlineMs);
  }
}
