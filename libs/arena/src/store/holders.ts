import { assertions, invariant } from '../assertions';
import type { Chains } from '../chain/chains';
import { Chain } from '../chain/records';
import type { Stretches } from '../chain/stretches';
import { type HashIndexes, HashNode } from '../hash/hash-indexes';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
} from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root, Tally } from '../memory/roots';
import type { Timers } from '../timer/timers';
import type { Cursors } from './cursors';
import type { Elements } from './elements';
import type { ListChanges } from './list-changes';
import { chainOfList, elementOfLink, ListField, TableField } from './records';
import type { References } from './references';

/** Which lists and table hold an element, and giving it to them or taking it away. */
export class Holders {
  constructor(
    private readonly memory: Memory,
    private readonly chains: Chains,
    private readonly stretches: Stretches,
    private readonly indexes: HashIndexes,
    private readonly elements: Elements,
    private readonly cursors: Cursors,
    private readonly timers: Timers,
    private readonly references: References,
    private readonly changes: ListChanges,
  ) {}

  /** NIL if the link is free, or waits to be reclaimed. */
  listOf(link: LinkAddress): Address {
    const chain: ChainAddress = this.chains.chainOf(link);
    return chain === NIL || this.memory.get(chain, Chain.Doomed) !== 0
      ? NIL
      : offset(chain, -ListField.Sequence);
  }

  /** NIL if the element is in no table, or in a deleted one. */
  tableOf(element: ElementAddress): Address {
    const node: Address = this.elements.hashNodeOf(element);
    const index: Address = node === NIL ? NIL : this.memory.pointer(node, HashNode.Index);
    if (index === NIL) return NIL;
    const table: Address = offset(index, -TableField.Index);
    return this.memory.get(table, TableField.Doomed) === 0 ? table : NIL;
  }

  /** An element that only doomed chains and tables hold still has its slot, but is gone. */
  isAlive(element: ElementAddress): boolean {
    const { memory } = this;
    return (
      (memory.get(ROOT, Root.DoomedChains) | memory.get(ROOT, Root.DoomedTables)) === NIL ||
      this.hasLiveHolder(element)
    );
  }

  /** Puts `link`, which is on no chain, into a gap of `list`. */
  link(list: Address, gap: LinkAddress, link: LinkAddress): void {
    if (assertions.areCostlyOn) this.assertLinkable(list, link);
    this.changes.note(list);
    this.chains.insert(chainOfList(list), gap, link);
  }

  /** Takes `link` off `list`, which it must be on, and frees an element that nothing else holds. */
  remove(list: Address, link: LinkAddress): void {
    const element: ElementAddress = elementOfLink(
      link,
      this.memory.get(list, ListField.LinkOffset),
    );
    this.unlink(list, link);
    this.timers.onLeave(element, this.memory.get(list, ListField.LinkIndex), NIL);
    this.elements.freeIfUnheld(element);
  }

  /** As `link`, for many. */
  linkAll(list: Address, gap: LinkAddress, links: readonly LinkAddress[]): void {
    if (assertions.areCostlyOn) for (const link of links) this.assertLinkable(list, link);
    this.changes.note(list);
    this.stretches.insert(chainOfList(list), gap, links);
  }

  /** As `remove`, for a stretch in the list's order. */
  removeAll(list: Address, links: readonly LinkAddress[]): void {
    if (links.length < 2) return links.forEach((link) => this.remove(list, link));
    const linkOffset: number = this.memory.get(list, ListField.LinkOffset);
    const linkIndex: number = this.memory.get(list, ListField.LinkIndex);
    this.changes.note(list);
    this.cursors.leaveLinks(list, links);
    this.stretches.remove(chainOfList(list), links);
    for (const link of links) {
      this.timers.onLeave(elementOfLink(link, linkOffset), linkIndex, NIL);
      this.elements.freeIfUnheld(elementOfLink(link, linkOffset));
    }
  }

  /** Takes `link` off whatever chain it is on, and puts it into a gap of `list`. */
  move(list: Address, gap: LinkAddress, link: LinkAddress): void {
    const element: ElementAddress = elementOfLink(
      link,
      this.memory.get(list, ListField.LinkOffset),
    );
    this.detach(link);
    this.link(list, gap, link);
    this.timers.onLeave(element, this.memory.get(list, ListField.LinkIndex), list);
  }

  /** Takes `link` off `list`, which it must be on. The element and its timers stay. */
  unlink(list: Address, link: LinkAddress): void {
    this.changes.note(list);
    this.cursors.leaveLink(list, link);
    this.chains.remove(chainOfList(list), link);
  }

  /** Takes `link` off whatever chain it is on, if any. The element stays allocated. */
  detach(link: LinkAddress): void {
    const chain: ChainAddress = this.chains.chainOf(link);
    if (chain === NIL) return;
    if (this.memory.get(chain, Chain.Doomed) !== 0) this.chains.remove(chain, link);
    else this.unlink(offset(chain, -ListField.Sequence), link);
  }

  /** Takes the element off every list and out of its table, and frees it unless it is retained. */
  destroy(element: ElementAddress): void {
    for (const link of this.elements.linksOf(element)) this.detach(link);
    const node: Address = this.elements.hashNodeOf(element);
    if (this.tableOf(element) !== NIL) this.indexes.remove(node);
    else if (node !== NIL && this.memory.get(node, HashNode.Index) !== NIL) {
      this.indexes.unhash(node);
    }
    this.elements.freeIfUnheld(element);
  }

  /** Gives the element a new version, and with `value` a new value. */
  revise(element: ElementAddress, value?: Uint8Array): void {
    if (value === undefined) this.elements.touch(element);
    else this.elements.update(element, value);
    if (!this.changes.isHeard) return;
    for (const link of this.elements.linksOf(element)) {
      const list: Address = this.listOf(link);
      if (list !== NIL) this.changes.note(list);
    }
  }

  /** Destroys an element whose expiry has passed. */
  expire(element: ElementAddress): void {
    if (this.isAlive(element)) this.memory.add(ROOT, Root.Tallies + Tally.Expired, 1);
    this.destroy(element);
  }

  private assertLinkable(list: Address, link: LinkAddress): void {
    const { memory } = this;
    const element: ElementAddress = elementOfLink(link, memory.get(list, ListField.LinkOffset));
    const isOfClass: boolean = this.elements.classOf(element) === memory.get(list, ListField.Class);
    invariant(isOfClass, 'an element is linked to a list of its class');
    invariant(this.chains.chainOf(link) === NIL, 'a link that is inserted is on no chain');
  }

  private hasLiveHolder(element: ElementAddress): boolean {
    return (
      this.tableOf(element) !== NIL ||
      this.elements.linksOf(element).some((link) => this.listOf(link) !== NIL) ||
      this.references.countOf(element) > 0
    );
  }
}
