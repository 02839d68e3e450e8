import { Side } from '../chain/records';
import { ArenaError } from '../errors';
import { type Address, type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import { SlotKind } from '../memory/slab';
import { prefetchPage } from '../prefetch/prefetch-page';
import { ListField } from '../store/records';
import type { Store } from '../store/store';
import { requireCount } from './checks';
import { type Codec, codecs } from './codecs';
import type { ListAccess } from './list-access';
import type { ElementSink } from './element-view';
import { Copies } from './read-element';
import type { Element, PlainPosition, ReadOptions } from './types';

/** A gap in a list: at an end, beside an element, before an index, or where a cursor is. */
export type Position<Class extends string = string> =
  PlainPosition<Class> | { readonly cursor: Cursor<unknown> };

/** All that lies between two gaps. */
export interface Span<Class extends string = string> {
  /** The front by default. */
  readonly start?: Position<Class>;
  /** The back by default. */
  readonly stop?: Position<Class>;
}

export interface CursorReadOptions extends ReadOptions {
  /** 1 by default. */
  readonly count?: number;
  readonly reverse?: boolean;
  /** Leave the cursor where it is. */
  readonly peek?: boolean;
  /** Take what is read off the list. */
  readonly remove?: boolean;
  /** Go on from the other end. By default, on a circular list. */
  readonly wrap?: boolean;
}

/**
 * A gap in a list that survives edits. It sticks to the element that it last passed, and when
 * that leaves, to the nearest survivor on the same side.
 */
export class Cursor<Value = Uint8Array, Class extends string = string> {
  /** Its slot, as found when the cursors had that `epoch`. */
  private slot: Address = NIL;
  private epoch: number = -1;

  /** @internal */
  constructor(
    /** Finds this cursor again, with `arena.cursor(id)`. */
    readonly id: bigint,
    private readonly access: ListAccess,
    private readonly codec: Codec<Value>,
  ) {}

  /** @internal */
  get store(): Store {
    return this.access.store;
  }

  /** @internal */
  get record(): Address {
    const cursor: Address = this.find();
    if (cursor === NIL) throw cursorNotFound(this.id);
    return cursor;
  }

  get isOpen(): boolean {
    return this.find() !== NIL;
  }

  /** The name of its list. */
  get list(): string {
    return this.access.named.name;
  }

  /** How many elements come before it. */
  get index(): number {
    const gap: LinkAddress = this.store.cursors.gapOf(this.record);
    return this.store.chains.indexOfGap(this.access.chain, gap);
  }

  as<Other>(codec: Codec<Other>): Cursor<Other, Class> {
    return new Cursor(this.id, this.access, codec);
  }

  /** Passes elements and returns them. One read returns no element twice. */
  read(options: CursorReadOptions = {}): Element<Value, Class>[] {
    const copies: Copies<Value, Class> = new Copies(this.store, this.codec, options);
    this.readInto(copies, options);
    return copies.elements;
  }

  /** @internal As `read`. */
  readInto(sink: ElementSink, options: CursorReadOptions): void {
    const { store, access } = this;
    const cursor: Address = this.record;
    if (options.peek === true && options.remove === true) {
      throw new ArenaError('INVALID_ARGUMENT', 'peek and remove exclude each other');
    }
    const links: LinkAddress[] = this.readFrom(store.cursors.gapOf(cursor), sink, options);
    if (links.length === 0 || options.peek === true) return;
    store.cursors.stick(
      cursor,
      links[links.length - 1],
      options.reverse ? Side.Before : Side.After,
    );
    if (options.remove === true) {
      store.cursors.leaveLinks(access.record, options.reverse ? links.toReversed() : links);
      for (const link of links) store.holders.remove(access.record, link);
    }
  }

  /** @internal Passes one element and returns it, or NIL at the end. It never wraps. */
  pass(reverse: boolean): ElementAddress {
    const { access, record } = this;
    const { cursors } = access.store;
    const link: LinkAddress = access.linkFrom(cursors.gapOf(record), reverse);
    if (link === NIL) return NIL;
    cursors.stick(record, link, reverse ? Side.Before : Side.After);
    return access.elementOf(link);
  }

  /** @internal Loads up to `count` elements ahead into the processor's cache. */
  prefetch(count: number, reverse: boolean): void {
    const { store, access } = this;
    const links: LinkAddress[] = store.stretches.gather(
      access.chain,
      store.cursors.gapOf(this.record),
      count,
      reverse,
    );
    if (links.length === 0) return;
    prefetchPage(store, links, access.field(ListField.LinkOffset), this.codec !== codecs.none);
  }

  next(): Element<Value, Class> | undefined {
    return this.read().at(0);
  }

  previous(): Element<Value, Class> | undefined {
    return this.read({ reverse: true }).at(0);
  }

  seek(to: Position<Class>): void {
    this.store.cursors.stick(this.record, this.access.gapAt(to, 'to'), Side.After);
  }

  close(): void {
    this.store.cursors.close(this.record);
  }

  /** NIL unless it is open on this list: after a rollback, its id may be issued on another. */
  private find(): Address {
    const { store, access } = this;
    if (this.slot !== NIL && this.epoch === store.cursors.epoch) return this.slot;
    const cursor: Address = store.handles.resolve(this.id, SlotKind.Cursor);
    const isHere: boolean =
      cursor !== NIL && access.named.exists && store.cursors.listOf(cursor) === access.record;
    this.epoch = store.cursors.epoch;
    return (this.slot = isHere ? cursor : NIL);
  }

  private readFrom(gap: LinkAddress, sink: ElementSink, options: CursorReadOptions): LinkAddress[] {
    const { store, access } = this;
    const { count = 1, reverse = false, wrap = access.isCircular } = options;
    requireCount(count, 'count');
    const links: LinkAddress[] = access.readInto(gap, count, reverse, sink);
    if (!wrap) return links;
    const stop: LinkAddress =
      links.length === 0 ? gap : access.gapPast(links[links.length - 1], reverse);
    if (access.linkFrom(stop, reverse) !== NIL) return links;
    const left: number = Math.min(count, store.chains.lengthOf(access.chain)) - links.length;
    const otherEnd: LinkAddress = reverse ? store.chains.last(access.chain) : NIL;
    return links.concat(access.readInto(otherEnd, left, reverse, sink));
  }
}

export function cursorNotFound(id: bigint): ArenaError {
  return new ArenaError('CURSOR_NOT_FOUND', `cursor ${id} is not open`);
}
