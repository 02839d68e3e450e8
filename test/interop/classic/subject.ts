import type { Codec } from '@pinlist/arena';

/** As in driver.h. */
export const LISTS = 4;

/** Two lists, an index into each or -1, and the value of a node that is on no list. */
export interface Step {
  list: number;
  other: number;
  index: number;
  anchorIndex: number;
  id: number;
}

/** Values and truths. Undefined is NULL. */
export type Result = (number | boolean | undefined)[];

export type Kind = 'add' | 'remove' | 'read' | 'move' | 'join' | 'walk' | 'clear';

/** What must exist for the C macro to be defined. A successor is that of the step's element. */
export type Need = 'element' | 'successor' | 'anchor';

export interface Operation {
  kind: Kind;
  needs: Need[];
  run: (step: Step) => Result;
}

/** The library's side of a driver, with its operations under the names that `ON` gives them. */
export interface Subject {
  operations: Partial<Record<string, Operation>>;
  lengthOf: (list: number) => number;
  valuesOf: (list: number) => number[];
  /** The values of the nodes that were unlinked and kept, to be linked again. */
  unlinked: () => number[];
  verify: () => void;
}

export function query(kind: Kind, needs: Need[], run: Operation['run']): Operation {
  return { kind, needs, run };
}

/** An operation that has no result. */
export function edit(kind: Kind, needs: Need[], run: (step: Step) => unknown): Operation {
  return query(kind, needs, (step) => {
    run(step);
    return [];
  });
}

/** Whether a safe walk removes this value, as `doomed` in driver.h. */
export function isDoomed(value: number, { id }: Step) {
  return (value + id) % 8 === 0;
}

/** Whether a node with this value is kept when it is unlinked. The others are freed. */
export function isKept(value: number) {
  return value % 2 === 1;
}

export const uint16: Codec<number> = {
  encode: (value) => Uint8Array.of(value & 0xff, value >> 8),
  decode: (bytes) => bytes[0] | (bytes[1] << 8),
};
