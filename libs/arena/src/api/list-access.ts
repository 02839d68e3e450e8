import { ArenaError, quote } from '../errors';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
} from '../memory/address';
import { prefetchPage } from '../prefetch/prefetch-page';
import { chainOfList, elementOfLink, Extras, linkOfElement, ListField } from '../store/records';
import type { Store } from '../store/store';
import { requireElement, requireInteger } from './checks';
import type { ElementSink } from './element-view';
import type { Named } from './named';
import type { PlainPosition } from './types';

/** A caller's `Position`, with as much of a cursor as it takes to find its gap. */
type Gap =
  | PlainPosition
  | { readonly cursor: { readonly id: bigint; readonly store: Store; readonly record: Address } };

/** A long read goes page by page, so that what was prefetched is still in the cache when it is read. */
const PAGE_LINKS: number = 1024;

/** Two gaps of a list, with the number of links before each. */
export interface Gaps {
  readonly start: LinkAddress;
  readonly stop: LinkAddress;
  readonly startIndex: number;
  readonly stopIndex: number;
}

/**
 * Turns a caller's handles and positions into one list's links and gaps, or refuses them.
 * It changes nothing. Each `field` is the name of the caller's argument, for the error.
 */
export class ListAccess {
  readonly store: Store;

  constructor(readonly named: Named) {
    this.store = named.store;
  }

  get record(): Address {
    return this.named.record;
  }

  get chain(): ChainAddress {
    return chainOfList(this.named.record);
  }

  get className(): string {
    return this.named.scope.classes.nameOf(this.field(ListField.Class) as Address);
  }

  get linkName(): string {
    const links: readonly string[] = this.store.linkNames.of(
      this.field(ListField.Class) as Address,
    );
    return links[this.field(ListField.LinkIndex)];
  }

  get isCircular(): boolean {
    return (this.field(ListField.Extras) & Extras.Circular) !== 0;
  }

  field(field: ListField): number {
    return this.store.memory.get(this.named.record, field);
  }

  linkOf(element: ElementAddress): LinkAddress {
    return linkOfElement(element, this.field(ListField.LinkOffset));
  }

  /** `container_of`. */
  elementOf(link: LinkAddress): ElementAddress {
    return elementOfLink(link, this.field(ListField.LinkOffset));
  }

  /** The link that follows `gap` in the given direction; NIL at the end. */
  linkFrom(gap: LinkAddress, reverse: boolean): LinkAddress {
    return reverse ? gap : this.store.chains.after(this.chain, gap);
  }

  /** The gap that one is in after passing `link`. */
  gapPast(link: LinkAddress, reverse: boolean): LinkAddress {
    return reverse ? this.store.chains.before(this.chain, link) : link;
  }

  /** @internal Gives `sink` up to `limit` elements from `gap` on. Returns the links of those that it took. */
  readInto(gap: LinkAddress, limit: number, reverse: boolean, sink: ElementSink): LinkAddress[] {
    const { store, chain } = this;
    const linkOffset: number = this.field(ListField.LinkOffset);
    let taken: LinkAddress[] | undefined;
    for (let from: LinkAddress = gap, left: number = limit; ; left -= PAGE_LINKS) {
      const links: LinkAddress[] = store.stretches.gather(
        chain,
        from,
        Math.min(left, PAGE_LINKS),
        reverse,
      );
      if (links.length > 1) prefetchPage(store, links, linkOffset, sink.readsValues);
      let count: number = 0;
      while (count < links.length && sink.add(elementOfLink(links[count], linkOffset))) count++;
      if (count < links.length) links.length = count;
      if (taken === undefined) taken = links;
      else taken.push(...links);
      if (count < PAGE_LINKS) return taken;
      from = this.gapPast(links[count - 1], reverse);
    }
  }

  holds(element: ElementAddress): boolean {
    return (
      this.store.elements.classOf(element) === this.field(ListField.Class) &&
      this.store.chains.chainOf(this.linkOf(element)) === this.chain
    );
  }

  /** The link of an element that is on this list. */
  memberLink(handle: bigint, field: string): LinkAddress {
    const element: ElementAddress = requireElement(this.store, handle, field);
    if (!this.holds(element)) throw this.notInList(field, `element ${handle}`);
    return this.linkOf(element);
  }

  /** The link of an element that could be on this list. */
  suitableLink(handle: bigint, field: string): LinkAddress {
    const element: ElementAddress = requireElement(this.store, handle, field);
    if (this.store.elements.classOf(element) !== this.field(ListField.Class)) {
      throw this.wrongClass(element, field);
    }
    return this.linkOf(element);
  }

  requireSameKind(other: ListAccess, field: string): void {
    if (other.store !== this.store) {
      throw new ArenaError('INVALID_ARGUMENT', `${field}: that list is in another arena`);
    }
    if (
      other.field(ListField.Class) !== this.field(ListField.Class) ||
      other.field(ListField.LinkIndex) !== this.field(ListField.LinkIndex)
    ) {
      throw new ArenaError(
        'CLASS_MISMATCH',
        `${field}: ${other.describe()}, but ${this.describe()}`,
      );
    }
  }

  gapAt(position: Gap, field: string): LinkAddress {
    if (position === 'back') return this.store.chains.last(this.chain);
    return position === 'front' ? NIL : this.innerGapAt(position, field);
  }

  gapsOf({ start = 'front', stop = 'back' }: { start?: Gap; stop?: Gap }): Gaps {
    const { chains } = this.store;
    const startGap: LinkAddress = this.gapAt(start, 'start');
    const stopGap: LinkAddress = this.gapAt(stop, 'stop');
    const startIndex: number = chains.indexOfGap(this.chain, startGap);
    const stopIndex: number = chains.indexOfGap(this.chain, stopGap);
    if (startIndex > stopIndex) {
      const order: string = `start (index ${startIndex}) comes after stop (index ${stopIndex})`;
      throw new ArenaError('INVALID_ARGUMENT', order);
    }
    return { start: startGap, stop: stopGap, startIndex, stopIndex };
  }

  private innerGapAt(position: Exclude<Gap, string>, field: string): LinkAddress {
    const { chains, cursors } = this.store;
    if (typeof position === 'object') {
      if ('after' in position) return this.memberLink(position.after, field);
      if ('before' in position) {
        return chains.before(this.chain, this.memberLink(position.before, field));
      }
      if ('index' in position) return this.gapAtIndex(position.index, field);
      if ('cursor' in position) {
        const cursor: Address = position.cursor.record;
        if (position.cursor.store === this.store && cursors.listOf(cursor) === this.record) {
          return cursors.gapOf(cursor);
        }
        throw this.notInList(field, `cursor ${position.cursor.id}`);
      }
    }
    const forms: string = `'front', 'back', {before}, {after}, {index} or {cursor}`;
    throw new ArenaError('INVALID_ARGUMENT', `${field} must be ${forms}`);
  }

  private gapAtIndex(index: number, field: string): LinkAddress {
    requireInteger(index, `${field}.index`);
    const length: number = this.store.chains.lengthOf(this.chain);
    if (Math.abs(index) > length) {
      const list: string = `list ${quote(this.named.name)}, whose length is ${length}`;
      throw new ArenaError('OUT_OF_RANGE', `${field}: index ${index} is outside ${list}`);
    }
    return this.store.chains.gapAt(this.chain, index < 0 ? length + index : index);
  }

  private describe(): string {
    const kind: string = `link ${quote(this.linkName)} of class ${quote(this.className)}`;
    return `list ${quote(this.named.name)} uses ${kind}`;
  }

  private wrongClass(element: ElementAddress, field: string): ArenaError {
    const name: string = this.named.scope.classes.nameOf(this.store.elements.classOf(element));
    const cause: string = `the element is of class ${quote(name)}, but ${this.describe()}`;
    return new ArenaError('CLASS_MISMATCH', `${field}: ${cause}`);
  }

  private notInList(field: string, what: string): ArenaError {
    const list: string = quote(this.named.name);
    return new ArenaError('NOT_IN_LIST', `${field}: ${what} is not on list ${list}`);
  }
}
