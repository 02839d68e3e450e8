import { ArenaError, quote } from '../errors';
import { type ElementAddress, NIL } from '../memory/address';
import { SlotKind } from '../memory/slab';
import { type Layout, type LayoutCode, LAYOUTS } from '../store/records';
import type { Store } from '../store/store';

/** The live element that `handle` names, or NIL. */
export function findElement(store: Store, handle: bigint): ElementAddress {
  const element: ElementAddress = store.handles.resolve(handle, SlotKind.Element) as ElementAddress;
  if (element === NIL || !store.holders.isAlive(element)) return NIL;
  return store.timers.isExpired(element) ? NIL : element;
}

/** `field` is the name of the argument, for the error. */
export function requireElement(store: Store, handle: bigint, field: string): ElementAddress {
  const element: ElementAddress = findElement(store, handle);
  if (element === NIL) throw elementNotFound(handle, field);
  return element;
}

function elementNotFound(handle: bigint, field: string): ArenaError {
  return new ArenaError('ELEMENT_NOT_FOUND', `${field}: no element has the handle ${handle}`);
}

export function requireInteger(value: number, field: string): void {
  if (!Number.isInteger(value)) {
    throw new ArenaError('INVALID_ARGUMENT', `${field} must be an integer, not ${value}`);
  }
}

export function requireCount(value: number, field: string): void {
  if (value !== Infinity) requireInteger(value, field);
  if (value < 0) throw new ArenaError('INVALID_ARGUMENT', `${field} must not be negative`);
}

export function layoutCodeOf(layout: Layout): LayoutCode {
  const code: number = LAYOUTS.indexOf(layout);
  if (code < 0) {
    const choices: string = LAYOUTS.join(', ');
    throw new ArenaError('INVALID_ARGUMENT', `layout ${quote(layout)} is none of ${choices}`);
  }
  return code;
}

/** Creating something again is fine, if it is asked for in the same way. */
export function requireSameOptions<Option extends string>(
  what: string,
  existing: NoInfer<Readonly<Record<Option, unknown>>>,
  wanted: Record<Option, unknown>,
): void {
  for (const option of Object.keys(wanted) as Option[]) {
    const [has, wants] = [existing[option], wanted[option]].map((setting) =>
      JSON.stringify(setting),
    );
    if (has !== wants) {
      throw new ArenaError('ALREADY_EXISTS', `${what} exists with ${option} ${has}, not ${wants}`);
    }
  }
}
