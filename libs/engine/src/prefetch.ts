import { type Arena, ArenaError, type Table } from '@pinlist/arena';
import type { Op, Position, Ref } from '@pinlist/protocol';

/** With fewer ops there is little to overlap, and with less data it is all in the cache. */
const enum Least {
  Ops = 8,
  Bytes = 2 * 1024 * 1024,
}

/** Warms the cache for the ops from `start` to `end`. */
export function prefetch(arena: Arena, ops: readonly Op[], start: number, end: number): void {
  if (end - start < Least.Ops || arena.usedBytes < Least.Bytes) return;
  const { prefetcher } = arena;
  const group: readonly Op[] = ops.slice(start, end);
  for (const op of group) addEdited(arena, op);
  prefetcher.forEdits();
  for (const op of group) if (op.case === 'getElement') addHandle(arena, op.value.element);
  prefetcher.forPositions();
  try {
    for (const op of group) addLookedUp(arena, op);
  } catch (error: unknown) {
    // The op reports its bad name or key when it runs.
    if (!(error instanceof ArenaError)) throw error;
  }
  prefetcher.forLookups();
}

function addEdited(arena: Arena, op: Op): void {
  if (op.case === 'move') {
    addHandle(arena, op.value.element);
    addNeighbour(arena, op.value.to);
  } else if (op.case === 'remove') {
    addHandle(arena, op.value.elements.at(0));
  } else if (op.case === 'deleteElement') {
    addHandle(arena, op.value.element);
  } else if (op.case === 'insert') {
    addNeighbour(arena, op.value.at);
  }
}

function addNeighbour(arena: Arena, position: Position | undefined): void {
  if (position?.case === 'after' || position?.case === 'before') addHandle(arena, position.value);
}

function addHandle({ prefetcher }: Arena, ref: Ref | undefined): void {
  if (ref?.handle !== undefined) prefetcher.addHandle(ref.handle);
}

function addLookedUp({ prefetcher, tables }: Arena, op: Op): void {
  let entry: { table?: string; key?: string } | undefined;
  if (op.case === 'put') entry = op.value;
  else if (op.case === 'getElement' || op.case === 'move' || op.case === 'deleteElement') {
    entry = op.value.element;
  }
  if (entry?.table === undefined || entry.key === undefined) return;
  const table: Table | undefined = tables.find(entry.table);
  if (table !== undefined) prefetcher.addKey(table, entry.key);
}
