import { assertions } from '../assertions';
import type { Chains } from '../chain/chains';
import { Side } from '../chain/records';
import { ArenaError } from '../errors';
import { Limit } from '../limits';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
} from '../memory/address';
import type { Heap } from '../memory/heap';
import { hlistAdd, hlistDelete, hlistNext } from '../memory/hlist';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import { SlotKind } from '../memory/slab';
import type { Timers } from '../timer/timers';
import type { ListChanges } from './list-changes';
import { chainOfList, CursorField, ElementField, elementOfLink, ListField, Meta } from './records';

/** Keeps each cursor in its gap while links come and go. */
export class Cursors {
  visits: number = 0;
  private closings: number = 0;

  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly chains: Chains,
    private readonly timers: Timers,
    private readonly changes: ListChanges,
  ) {}

  /** While this stays the same, each open cursor stays open, in its slot and on its list. */
  get epoch(): number {
    return this.closings + this.memory.generation;
  }

  open(list: Address, gap: LinkAddress): Address {
    const { memory } = this;
    if (memory.get(list, ListField.CursorCount) === Limit.CursorsPerList) {
      throw new ArenaError('TOO_MANY', `a list can have ${Limit.CursorsPerList} open cursors`);
    }
    const pools: Address = offset(ROOT, Root.StampedPools);
    const cursor: Address = this.heap.allocateStamped(
      pools,
      CursorField.Words,
      SlotKind.Cursor,
      NIL,
    );
    memory.set(cursor, CursorField.List, list);
    memory.add(list, ListField.CursorCount, 1);
    hlistAdd(memory, offset(list, ListField.Cursors), offset(cursor, CursorField.Node));
    this.stick(cursor, gap, Side.After);
    return cursor;
  }

  close(cursor: Address): void {
    this.closings++;
    this.changes.note(this.listOf(cursor));
    this.memory.add(this.listOf(cursor), ListField.CursorCount, -1);
    hlistDelete(this.memory, offset(cursor, CursorField.Node));
    this.timers.onFree(cursor);
    this.heap.free(cursor);
  }

  listOf(cursor: Address): Address {
    return this.memory.pointer(cursor, CursorField.List);
  }

  on(list: Address): Address[] {
    const cursors: Address[] = [];
    let node: Address = this.memory.pointer(list, ListField.Cursors);
    for (; node !== NIL; node = hlistNext(this.memory, node)) {
      cursors.push(offset(node, -CursorField.Node));
    }
    this.visits += cursors.length;
    return cursors;
  }

  gapOf(cursor: Address): LinkAddress {
    const anchor: LinkAddress = this.memory.pointer(cursor, CursorField.Anchor) as LinkAddress;
    if (this.memory.get(cursor, CursorField.Side) === Side.After) return anchor;
    const chain: ChainAddress = chainOfList(this.listOf(cursor));
    return anchor === NIL ? this.chains.last(chain) : this.chains.before(chain, anchor);
  }

  stick(cursor: Address, anchor: LinkAddress, side: Side): void {
    if (assertions.areCostlyOn) this.chains.assertOn(chainOfList(this.listOf(cursor)), anchor);
    this.changes.note(this.listOf(cursor));
    this.memory.set(cursor, CursorField.Anchor, anchor);
    this.memory.set(cursor, CursorField.Side, side);
    if (anchor !== NIL) this.mark(this.listOf(cursor), anchor, true);
  }

  /** Call just before `link` leaves `list`. */
  leaveLink(list: Address, link: LinkAddress): void {
    const { memory, chains } = this;
    if (memory.get(list, ListField.Cursors) === NIL || !this.isMarked(list, link)) return;
    const chain: ChainAddress = chainOfList(list);
    this.retreat(list, chains.before(chain, link), link, (anchor) => anchor === link);
    this.mark(list, link, false);
  }

  /** Call just before the links between two gaps leave `list`. */
  leaveRange(list: Address, start: LinkAddress, stop: LinkAddress): void {
    const { chains } = this;
    if (this.memory.get(list, ListField.Cursors) === NIL) return;
    const chain: ChainAddress = chainOfList(list);
    const low: number = chains.indexOfGap(chain, start);
    const high: number = chains.indexOfGap(chain, stop);
    this.retreat(list, start, stop, (anchor) => {
      const index: number = chains.indexOfGap(chain, anchor);
      return index > low && index <= high;
    });
  }

  /**
   * Call before neighbours leave `list` one by one, so that a cursor retreats once and not from
   * each. `links` are in the list's order, and may wrap from its back to its front.
   */
  leaveLinks(list: Address, links: readonly LinkAddress[]): void {
    const { chains } = this;
    if (links.length < 2 || this.memory.get(list, ListField.Cursors) === NIL) return;
    if (!links.some((link) => this.isMarked(list, link))) return;
    const chain: ChainAddress = chainOfList(list);
    const start: LinkAddress = chains.before(chain, links[0]);
    const stop: LinkAddress = links[links.length - 1];
    const wraps: boolean = links.indexOf(chains.after(chain, NIL)) > 0;
    if (!wraps) {
      this.leaveRange(list, start, stop);
    } else if (start === stop) {
      this.leaveRange(list, NIL, chains.last(chain));
    } else {
      this.leaveRange(list, start, chains.last(chain));
      this.leaveRange(list, NIL, stop);
    }
    for (const link of links) this.mark(list, link, false);
  }

  isMarked(list: Address, link: LinkAddress): boolean {
    const meta: number = this.memory.get(this.elementOf(list, link), ElementField.Meta);
    return (meta & this.markOf(list)) !== 0;
  }

  /** Sticks each cursor whose anchor is leaving to the nearest survivor on the same side. */
  private retreat(
    list: Address,
    start: LinkAddress,
    stop: LinkAddress,
    isLeaving: (anchor: LinkAddress) => boolean,
  ): void {
    const next: LinkAddress = this.chains.after(chainOfList(list), stop);
    for (const cursor of this.on(list)) {
      const anchor: LinkAddress = this.memory.pointer(cursor, CursorField.Anchor) as LinkAddress;
      if (anchor === NIL || !isLeaving(anchor)) continue;
      const side: Side = this.memory.get(cursor, CursorField.Side);
      this.stick(cursor, side === Side.After ? start : next, side);
    }
  }

  /** Only the removal of a marked link must look at the cursors. A mark may outlast its cursor. */
  private mark(list: Address, link: LinkAddress, marked: boolean): void {
    if (this.isMarked(list, link) === marked) return;
    const element: ElementAddress = this.elementOf(list, link);
    const meta: number = this.memory.get(element, ElementField.Meta);
    this.memory.set(element, ElementField.Meta, meta ^ this.markOf(list));
  }

  private markOf(list: Address): number {
    return Meta.Anchored << this.memory.get(list, ListField.LinkIndex);
  }

  private elementOf(list: Address, link: LinkAddress): ElementAddress {
    return elementOfLink(link, this.memory.get(list, ListField.LinkOffset));
  }
}
