import { type Arena, ArenaError, type List, type Rules, type Table } from '@pinlist/arena';
import type { Op, Position, PutRequest, Ref } from '@pinlist/protocol';

/** With fewer ops there is little to overlap, and with less data it is all in the cache. */
const enum Least {
  Ops = 8,
  Bytes = 2 * 1024 * 1024,
}

/** Warms the cache for the ops from `start` to `end`. */
export function prefetch(arena: Arena, ops: readonly Op[], start: number, end: number): void {
  if (end - start < Least.Ops || arena.usedBytes < Least.Bytes) return;
  const { elementPrefetcher, keyPrefetcher } = arena;
  let placing: PutRequest | undefined;
  let placings: number = 0;
  try {
    for (let index: number = start; index < end; index++) {
      const op: Op = ops[index];
      addEdited(arena, op);
      if (op.case !== 'put' || op.value.list === undefined) continue;
      placing = op.value;
      placings++;
    }
    if (placing?.list !== undefined) addDropped(arena, placing.list, placings);
  } catch (error: unknown) {
    // The op reports its bad name or key when it runs.
    if (!(error instanceof ArenaError)) throw error;
  }
  keyPrefetcher.forLookups();
  elementPrefetcher.forEdits();
  for (let index: number = start; index < end; index++) {
    const op: Op = ops[index];
    const handle: bigint | undefined =
      op.case === 'getElement' ? op.value.element?.handle : undefined;
    if (handle !== undefined) elementPrefetcher.addHandle(handle);
  }
  elementPrefetcher.forPositions();
}

/** The elements that the op will edit, and the keys that it will look up. */
function addEdited(arena: Arena, op: Op): void {
  if (op.case === 'insert') {
    addNeighbour(arena, op.value.at);
  } else if (op.case === 'move') {
    addRef(arena, op.value.element);
    addNeighbour(arena, op.value.to);
  } else if (op.case === 'put') {
    addKey(arena, op.value, op.value.list !== undefined || op.value.ttlMs !== undefined);
  } else if (op.case === 'getElement') {
    addKey(arena, op.value.element, false);
  } else if (op.case === 'remove') {
    addRef(arena, op.value.elements.at(0));
  } else if (op.case === 'deleteElement' || op.case === 'expire') {
    addRef(arena, op.value.element);
  }
}

/** What a full cache will drop. About half of its Puts bring a new key. */
function addDropped({ lists, host, elementPrefetcher }: Arena, name: string, puts: number): void {
  const list: List | undefined = lists.find(name);
  if (list === undefined) return;
  const { maxLength, dropEnd }: Rules = host.rules.of(list);
  if (dropEnd !== undefined && maxLength > 0 && list.length >= maxLength) {
    elementPrefetcher.addEnd(list, dropEnd, puts >> 1);
  }
}

function addNeighbour(arena: Arena, position: Position | undefined): void {
  if (position?.case === 'after' || position?.case === 'before') addRef(arena, position.value);
}

function addRef(arena: Arena, ref: Ref | undefined): void {
  if (ref?.handle !== undefined) arena.elementPrefetcher.addHandle(ref.handle);
  else addKey(arena, ref, true);
}

function addKey(
  { keyPrefetcher, tables }: Arena,
  entry: { table?: string; key?: string } | undefined,
  isEdited: boolean,
): void {
  if (entry?.table === undefined || entry.key === undefined) return;
  const table: Table | undefined = tables.find(entry.table);
  if (table !== undefined) keyPrefetcher.add(table, entry.key, isEdited);
}
