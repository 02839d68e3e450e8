import type { Address } from '../memory/address';

/** Gets the name of a list that has changed, or nothing if any may have. */
export type ListListener = (list: string | undefined) => void;

/**
 * The one place that learns which lists have changed: their elements, order, rules or cursors. A
 * change that is undone still counts, so a listener must look at the list itself, and only later.
 */
export class ListChanges {
  /** While there are none, a change costs nothing. */
  private listeners: readonly ListListener[] = [];

  constructor(private readonly nameOf: (list: Address) => string) {}

  get isHeard(): boolean {
    return this.listeners.length > 0;
  }

  listen(listener: ListListener): void {
    if (!this.listeners.includes(listener)) this.listeners = [...this.listeners, listener];
  }

  unlisten(listener: ListListener): void {
    this.listeners = this.listeners.filter((other) => other !== listener);
  }

  /** Without a list, any may have changed. */
  note(list?: Address): void {
    if (this.isHeard) this.tell(list === undefined ? undefined : this.nameOf(list));
  }

  private tell(name: string | undefined): void {
    for (const listener of this.listeners) listener(name);
  }
}
