import { type Arena, codecs, type ElementDirectory, type Element as Stored } from '@pinlist/arena';
import type { Element, OpName, RequestOf, ResponseOf } from '@pinlist/protocol';
import { AnswerBudget, Bytes } from './answer-budget';
import { Destinations } from './destinations';
import { Effort } from './effort';
import { IdleCursors } from './idle-cursors';
import { Leases } from './leases';

/** A handler may throw at any point: the engine undoes what it wrote. */
export type Handlers = {
  readonly [Name in OpName]: (context: Context, request: RequestOf<Name>) => ResponseOf<Name>;
};

/** All that a handler can reach. */
export class Context {
  /** The engine's only clock: the time that came with the batch. */
  nowMs: number = 0;
  readonly budget: AnswerBudget = new AnswerBudget();
  readonly effort: Effort;
  readonly destinations: Destinations;
  readonly idleCursors: IdleCursors;
  readonly leases: Leases;
  private readonly withoutValues: ElementDirectory<undefined>;

  constructor(
    readonly arena: Arena,
    mayGrow: (list: string) => void,
  ) {
    this.effort = new Effort(arena);
    this.destinations = new Destinations(arena, mayGrow);
    this.leases = new Leases(arena, this.destinations);
    this.idleCursors = new IdleCursors(arena);
    this.withoutValues = arena.elements.as(codecs.none);
  }

  /** Reads an element for the answer. */
  read(handle: bigint, omitValue: boolean): Element {
    return this.charge((omitValue ? this.withoutValues : this.arena.elements).get(handle));
  }

  /** Takes the element's room in the answer. */
  charge(element: Stored<Uint8Array | undefined>): Element {
    const { value, table, key } = element;
    const names: number =
      key === undefined ? 0 : Buffer.byteLength(key) + Buffer.byteLength(table ?? '');
    this.budget.take(Bytes.Element + (value?.length ?? 0) + names);
    return element;
  }
}
