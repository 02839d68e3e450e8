import type { Arena, Position as Gap } from '@pinlist/arena';
import {
  invalid,
  Limit,
  type Position,
  quote,
  type Ref,
  refusal,
  tooManyItems,
} from '@pinlist/protocol';
import { EngineLimit } from './limits';

/* From a request's fields to the arena's arguments. Each `field` is for the error. */

export function required<Value>(value: Value | undefined, field: string): Value {
  if (value === undefined) throw invalid(`${field} is required`);
  return value;
}

export function countOf(count: number | undefined, fallback: number, field: string): number {
  if (count !== undefined && count > Limit.Items) throw tooManyItems(field, Limit.Items);
  return count ?? fallback;
}

export function within(value: number, min: number, max: number, field: string): number {
  if (value < min || value > max) {
    throw invalid(`${field} must be from ${min} to ${max}, not ${value}`);
  }
  return value;
}

export function durationOf(ms: number, leastMs: number, field: string): number {
  return within(ms, leastMs, EngineLimit.DurationMs, field);
}

/** A bare handle passes unchecked, as the arena checks it on use. */
export function handleOf(arena: Arena, given: Ref | undefined, field: string): bigint {
  const { handle, table, key, ifVersion }: Ref = required(given, field);
  let found: bigint;
  if (handle !== undefined && table === undefined && key === undefined) {
    found = handle;
  } else if (handle === undefined && table !== undefined && key !== undefined) {
    found = handleOfKey(arena, table, key, field);
  } else {
    throw invalid(`${field} must have either handle, or table and key`);
  }
  checkVersion(arena, found, ifVersion, field);
  return found;
}

export function handleOfKey(arena: Arena, table: string, key: string, field: string): bigint {
  const handle: bigint | undefined = arena.tables.get(table).handleOf(key);
  if (handle === undefined) {
    throw refusal('ELEMENT_NOT_FOUND', `${field}: table ${quote(table)} has no key ${quote(key)}`);
  }
  return handle;
}

export function checkVersion(
  arena: Arena,
  handle: bigint,
  wanted: bigint | undefined,
  field: string,
): void {
  if (wanted === undefined) return;
  const version: bigint = arena.elements.versionOf(handle);
  if (version !== wanted) {
    const cause: string = `element ${handle} has version ${version}, but ifVersion is ${wanted}`;
    throw refusal('VERSION_MISMATCH', `${field}: ${cause}`);
  }
}

export function gapOf(
  arena: Arena,
  position: Position | undefined,
  field: string,
): Gap | undefined {
  if (position === undefined) return undefined;
  switch (position.case) {
    case 'end':
      return position.value;
    case 'before':
      return { before: handleOf(arena, position.value, field) };
    case 'after':
      return { after: handleOf(arena, position.value, field) };
    case 'index':
      return { index: position.value };
    case 'cursor':
      return { cursor: arena.cursor(position.value) };
    case undefined:
      throw invalid(`${field} must have exactly one of end, before, after, index, cursor`);
  }
}
