import type { Address } from '../memory/address';

/**
 * The one place that learns which lists have changed: their elements, their order or their rules.
 * A change that is undone still counts, so a listener must look at the list itself.
 */
export class ListChanges {
  /** While there is none, a change costs nothing. */
  listener: ((list: string) => void) | undefined;

  constructor(private readonly nameOf: (list: Address) => string) {}

  note(list: Address): void {
    this.listener?.(this.nameOf(list));
  }
}
