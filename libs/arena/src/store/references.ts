import { broken } from '../assertions';
import { ArenaError } from '../errors';
import { Limit } from '../limits';
import { type Address, type ElementAddress, NIL } from '../memory/address';
import type { Memory } from '../memory/memory';
import { ReferencesField, TimerKind } from '../timer/records';
import type { Timers } from '../timer/timers';

/**
 * Counts the references that keep an element alive while no list or table holds it.
 *
 * A slot has no room for a count. So an element with references has a record in the index of timers,
 * which must be asked before a slot is freed in any case. Other elements have no record.
 */
export class References {
  constructor(
    private readonly memory: Memory,
    private readonly timers: Timers,
  ) {}

  countOf(element: ElementAddress): number {
    const record: Address = this.recordOf(element);
    return record === NIL ? 0 : this.memory.get(record, ReferencesField.Count);
  }

  /** Returns the new count. The first reference takes room, and may be refused. */
  add(element: ElementAddress): number {
    const record: Address = this.recordOf(element);
    if (record === NIL) {
      this.memory.set(this.timers.create(element, TimerKind.References), ReferencesField.Count, 1);
      return 1;
    }
    const count: number = this.memory.get(record, ReferencesField.Count);
    if (count === Limit.ReferencesPerElement) {
      throw new ArenaError('TOO_MANY', `an element can have ${count} references`);
    }
    this.memory.set(record, ReferencesField.Count, count + 1);
    return count + 1;
  }

  /** `element` must have a reference. Returns the new count, and leaves the element allocated. */
  remove(element: ElementAddress): number {
    const record: Address = this.recordOf(element);
    if (record === NIL) throw broken('an element that loses a reference has one');
    const count: number = this.memory.get(record, ReferencesField.Count) - 1;
    if (count === 0) this.timers.end(record);
    else this.memory.set(record, ReferencesField.Count, count);
    return count;
  }

  private recordOf(element: ElementAddress): Address {
    return this.timers.find(element, TimerKind.References);
  }
}
