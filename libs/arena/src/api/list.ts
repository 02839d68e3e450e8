import { ArenaError, quote } from '../errors';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
} from '../memory/address';
import { elementOfLink, linkOfElement, ListField } from '../store/records';
import { requireCount, requireInteger } from './checks';
import type { Codec } from './codecs';
import type { Position, Span } from './cursor';
import type { Gaps } from './list-access';
import { ListReader } from './list-reader';
import type { ElementSink } from './element-view';
import { Copies } from './read-element';
import type { Element, End, Handle, ReadOptions } from './types';

export interface TakeOptions extends ReadOptions {
  /** The front by default. */
  readonly end?: End;
  /** Also take the elements off every other list, and out of their table. */
  readonly delete?: boolean;
}

export interface MoveOptions<Class extends string, Link extends string> {
  /** Refuse unless the element is on this list now. */
  readonly from?: List<unknown, Class, Link>;
  /** Refuse unless the element's link is free. */
  readonly ifUnlinked?: boolean;
}

export interface SpliceOptions<Class extends string> extends Span<Class> {
  /** The back by default. */
  readonly to?: Position<Class>;
}

/**
 * A named sequence of pinned elements. No edit walks the list.
 * Each call checks all its arguments and resolves its positions before it changes anything.
 */
export class List<
  Value = Uint8Array,
  Class extends string = string,
  Link extends string = string,
> extends ListReader<Value, Class, Link> {
  /** The same list, seen through another codec. */
  as<Other>(codec: Codec<Other>): List<Other, Class, Link> {
    return new List(this.access, codec);
  }

  insert(value: Value, at: Position<Class> = 'back'): Handle<Class> {
    const bytes: Uint8Array = this.codec.encode(value);
    const { store, access } = this;
    const gap: LinkAddress = access.gapAt(at, 'at');
    const element: ElementAddress = this.create(bytes);
    store.holders.link(access.record, gap, access.linkOf(element));
    return store.handles.of(element);
  }

  /** Inserts all of `values` in their order, or none. */
  insertAll(values: readonly Value[], at: Position<Class> = 'back'): Handle<Class>[] {
    const { store, access } = this;
    if (values.length === 1) return [this.insert(values[0], at)];
    const gap: LinkAddress = access.gapAt(at, 'at');
    const linkOffset: number = access.field(ListField.LinkOffset);
    return store.memory.atomically(() => {
      const links: LinkAddress[] = values.map((value) =>
        linkOfElement(this.create(this.codec.encode(value)), linkOffset),
      );
      store.holders.linkAll(access.record, gap, links);
      return links.map((link) => store.handles.of(elementOfLink(link, linkOffset)));
    });
  }

  /** An element that nothing else holds is freed, and its handle dies. */
  remove(handle: Handle<Class>): Element<Value, Class> {
    return this.takeLink(this.access.memberLink(handle, 'element'));
  }

  /** @internal As `remove`. It returns false, and removes nothing, if the sink declines. */
  removeInto(sink: ElementSink, handle: Handle<Class>): boolean {
    const link: LinkAddress = this.access.memberLink(handle, 'element');
    if (!sink.add(this.access.elementOf(link))) return false;
    this.store.holders.remove(this.access.record, link);
    return true;
  }

  pop(end: End = 'front'): Element<Value, Class> | undefined {
    const link: LinkAddress = this.access.linkFrom(this.access.gapAt(end, 'end'), end === 'back');
    return link === NIL ? undefined : this.takeLink(link);
  }

  /** Removes up to `count` elements from one end, and returns them in the order taken. */
  take(count: number, options: TakeOptions = {}): Element<Value, Class>[] {
    const copies: Copies<Value, Class> = new Copies(this.store, this.codec, options);
    this.takeInto(copies, count, options.end ?? 'front', options.delete === true);
    return copies.elements;
  }

  /** @internal As `take`. */
  takeInto(sink: ElementSink, count: number, end: End, everywhere: boolean): void {
    const { access } = this;
    requireCount(count, 'count');
    this.dropAll(
      access.readInto(access.gapAt(end, 'end'), count, end === 'back', sink),
      end,
      everywhere,
    );
  }

  /** @internal As `take`, but it reads nothing, and returns how many it removed. */
  discard(count: number, end: End, everywhere: boolean): number {
    const { store, access } = this;
    const gap: LinkAddress = access.gapAt(end, 'end');
    const links: LinkAddress[] = store.stretches.gather(access.chain, gap, count, end === 'back');
    this.dropAll(links, end, everywhere);
    return links.length;
  }

  /** Puts an element on this list, off whichever list had the same link. */
  move(
    handle: Handle<Class>,
    to: Position<Class> = 'back',
    options?: MoveOptions<Class, Link>,
  ): void {
    const { store, access } = this;
    const link: LinkAddress = access.suitableLink(handle, 'element');
    if (options !== undefined) this.checkSource(handle, link, options);
    const gap: LinkAddress = access.gapAt(to, 'to');
    if (gap === link || access.linkFrom(gap, false) === link) return;
    store.slabs.requireReserve();
    store.holders.move(access.record, gap, link);
  }

  /** Moves a span of `from`, which may be this list, to here. Returns how many elements it has. */
  splice(from: List<unknown, Class, Link>, options: SpliceOptions<Class> = {}): number {
    const { store, access } = this;
    const source: ChainAddress = from.access.chain;
    access.requireSameKind(from.access, 'from');
    const span: Gaps = from.access.gapsOf(options);
    const gap: LinkAddress = access.gapAt(options.to ?? 'back', 'to');
    const count: number = span.stopIndex - span.startIndex;
    if (source === access.chain) {
      const index: number = store.chains.indexOfGap(source, gap);
      if (index === span.startIndex || index === span.stopIndex) return count;
      if (index > span.startIndex && index < span.stopIndex) {
        const range: string = `the range from ${span.startIndex} to ${span.stopIndex}`;
        throw new ArenaError('INVALID_ARGUMENT', `to: index ${index} is inside ${range}`);
      }
    }
    if (count === 0) return 0;
    store.slabs.requireReserve();
    for (const { record } of [from.access, access]) store.changes.note(record);
    store.cursors.leaveRange(from.access.record, span.start, span.stop);
    store.splicer.splice(source, span.start, span.stop, access.chain, gap);
    return count;
  }

  /** Removes a span, by default everything. Returns how many elements it had. */
  clear(span: Span<Class> = {}): number {
    const { start, stop, startIndex, stopIndex }: Gaps = this.access.gapsOf(span);
    if (start !== stop) this.store.reclaimer.doomRange(this.access.record, start, stop);
    return stopIndex - startIndex;
  }

  /** Moves `by` elements from the front to the back; if negative, from the back to the front. */
  rotate(by: number = 1): void {
    requireInteger(by, 'by');
    const index: number = this.length === 0 ? 0 : by % this.length;
    if (index > 0) this.splice(this, { stop: { index } });
    if (index < 0) this.splice(this, { start: { index }, to: 'front' });
  }

  /** `a`, which is on this list, and `b` trade places. If `b`'s link is free, it replaces `a`. */
  exchange(a: Handle<Class>, b: Handle<Class>): void {
    const { chains, holders, elements, slabs } = this.store;
    const { access } = this;
    const linkA: LinkAddress = access.memberLink(a, 'a');
    const linkB: LinkAddress = access.suitableLink(b, 'b');
    if (linkA === linkB) return;
    slabs.requireReserve();
    const chainB: ChainAddress = holders.listOf(linkB) === NIL ? NIL : chains.chainOf(linkB);
    const gapA: LinkAddress = chains.before(access.chain, linkA);
    const gapB: LinkAddress = chainB === NIL ? NIL : chains.before(chainB, linkB);
    holders.detach(linkA);
    holders.detach(linkB);
    // Where they were neighbours, one gap is left, and the later one goes in first.
    if (gapA === linkB) {
      chains.insert(chainB, gapB, linkA);
      chains.insert(chainB, linkA, linkB);
    } else {
      chains.insert(access.chain, gapA, linkB);
      if (chainB === NIL) elements.freeIfUnheld(access.elementOf(linkA));
      else chains.insert(chainB, gapB === linkA ? linkB : gapB, linkA);
    }
  }

  /** The two lists trade contents. Each keeps its options and its cursors. */
  swap(other: List<unknown, Class, Link>): void {
    const { store, access } = this;
    access.requireSameKind(other.access, 'with');
    if (other.access.record === access.record) return;
    for (const { record, chain } of [access, other.access]) {
      store.changes.note(record);
      store.cursors.leaveRange(record, NIL, store.chains.last(chain));
    }
    store.splicer.swap(access.chain, other.access.chain);
  }

  /** An element that the caller must link. */
  private create(value: Uint8Array): ElementAddress {
    const { store, access } = this;
    const elementClass: Address = access.field(ListField.Class) as Address;
    const layout: number = access.field(ListField.Layout);
    return store.reclaimer.createElement(elementClass, layout, undefined, value);
  }

  private takeLink(link: LinkAddress): Element<Value, Class> {
    const taken: Element<Value, Class> = this.read(link);
    this.store.holders.remove(this.access.record, link);
    return taken;
  }

  /** `links` are in the order in which one meets them from `end`. */
  private dropAll(links: LinkAddress[], end: End, everywhere: boolean): void {
    const { store, access } = this;
    if (end === 'back') links.reverse();
    if (!everywhere) return store.holders.removeAll(access.record, links);
    store.cursors.leaveLinks(access.record, links);
    for (const link of links) store.holders.destroy(access.elementOf(link));
  }

  private checkSource(handle: bigint, link: LinkAddress, options: MoveOptions<Class, Link>): void {
    if (options.from !== undefined) {
      this.access.requireSameKind(options.from.access, 'from');
      options.from.access.memberLink(handle, 'from');
    }
    const holder: Address = options.ifUnlinked === true ? this.store.holders.listOf(link) : NIL;
    if (holder !== NIL) {
      const list: string = quote(this.access.named.scope.lists.nameOf(holder));
      throw new ArenaError('ALREADY_LINKED', `ifUnlinked: element ${handle} is on list ${list}`);
    }
  }
}
