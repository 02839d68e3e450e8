import type { List } from '../api/list';
import type { Lists } from '../api/lists';
import type { End } from '../api/types';
import { type Address, NIL } from '../memory/address';
import { ROOT, Root, Tally } from '../memory/roots';
import { ExtensionField, Rule } from '../store/records';
import type { Store } from '../store/store';
import { TimerKind } from '../timer/records';

/** @internal */
export interface Rules {
  /** 0 for none. */
  readonly maxLength: number;
  /** The end at which a list over its cap loses elements. With none, it refuses them. */
  readonly dropEnd: End | undefined;
  readonly deleteDropped: boolean;
  readonly dropForMemory: boolean;
  /** 0 for none. */
  readonly maxAttempts: number;
  readonly paused: boolean;
}

const NO_RULES: Rules = rulesOf(0, 0, 0);

function rulesOf(maxLength: number, maxAttempts: number, flags: number): Rules {
  return {
    maxLength,
    dropEnd: flags & Rule.DropFront ? 'front' : flags & Rule.DropBack ? 'back' : undefined,
    deleteDropped: (flags & Rule.DeleteDropped) !== 0,
    dropForMemory: (flags & Rule.DropForMemory) !== 0,
    maxAttempts,
    paused: (flags & Rule.Paused) !== 0,
  };
}

function flagsOf({ dropEnd, deleteDropped, dropForMemory, paused }: Rules): number {
  return (
    (dropEnd === 'front' ? Rule.DropFront : dropEnd === 'back' ? Rule.DropBack : 0) |
    (deleteDropped ? Rule.DeleteDropped : 0) |
    (dropForMemory ? Rule.DropForMemory : 0) |
    (paused ? Rule.Paused : 0)
  );
}

/** @internal Keeps each list's rules in its extension. The host enforces them. */
export class ListRules {
  constructor(
    private readonly store: Store,
    private readonly lists: Lists,
  ) {}

  of({ access }: List<unknown>): Rules {
    const { memory, extensions } = this.store;
    const extension: Address = extensions.find(access.record);
    if (extension === NIL) return NO_RULES;
    return rulesOf(
      memory.get(extension, ExtensionField.MaxLength) >>> 0,
      memory.get(extension, ExtensionField.MaxAttempts) >>> 0,
      memory.get(extension, ExtensionField.Rules),
    );
  }

  set({ access }: List<unknown>, rules: Rules): void {
    const { memory, extensions, changes } = this.store;
    const extension: Address = extensions.ensure(access.record);
    memory.set(extension, ExtensionField.MaxLength, rules.maxLength);
    memory.set(extension, ExtensionField.MaxAttempts, rules.maxAttempts);
    memory.set(extension, ExtensionField.Rules, flagsOf(rules));
    changes.note(access.record);
  }

  /** Undefined unless one was named. */
  deadListOf({ access }: List<unknown>): string | undefined {
    const { memory, extensions, blobs } = this.store;
    const extension: Address = extensions.find(access.record);
    const name: Address =
      extension === NIL ? NIL : memory.pointer(extension, ExtensionField.DeadList);
    return name === NIL ? undefined : blobs.read(name).toString();
  }

  setDeadList({ access }: List<unknown>, name: string | undefined): void {
    const { memory, extensions, blobs } = this.store;
    const extension: Address = extensions.ensure(access.record);
    blobs.free(memory.pointer(extension, ExtensionField.DeadList));
    memory.set(
      extension,
      ExtensionField.DeadList,
      name === undefined ? NIL : blobs.create(Buffer.from(name), 0),
    );
  }

  /** Takes up to `count` elements off the end that the rules name, unread. Returns how many. */
  drop(list: List<unknown>, { dropEnd = 'front', deleteDropped }: Rules, count: number): number {
    const dropped: number = list.discard(count, dropEnd, deleteDropped);
    this.store.memory.add(ROOT, Root.Tallies + Tally.Dropped, dropped);
    return dropped;
  }

  /** As `drop`, and the room that it frees can serve any size at once. */
  dropForAnySize(list: List<unknown>, rules: Rules, count: number): number {
    return this.store.heap.offeringFreed(() => this.drop(list, rules, count));
  }

  /** Whether `firstToTrim` finds the list from now on. */
  setTrimming({ access }: List<unknown>, isTrimming: boolean): void {
    const { timers, slabs } = this.store;
    if (!isTrimming) timers.end(timers.find(access.record, TimerKind.Trim));
    else slabs.pastLimit(() => timers.set(access.record, TimerKind.Trim, timers.nowMs));
  }

  firstToTrim(): List | undefined {
    const { timers, main } = this.store;
    const timer: Address = timers.firstDue(TimerKind.Trim);
    return timer === NIL ? undefined : this.lists.get(main.lists.nameOf(timers.subjectOf(timer)));
  }
}
