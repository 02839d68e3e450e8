import { invariant } from '../assertions';
import { Chain, Link } from '../chain/records';
import { HashNode } from '../hash/hash-indexes';
import {
  type Address,
  type ChainAddress,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
  Size,
} from '../memory/address';
import { Piece } from '../memory/blobs';
import { ROOT, Root } from '../memory/roots';
import { Slab, slabOf, SlotField, SlotKind } from '../memory/slab';
import type { Directory } from '../store/directory';
import {
  chainOfList,
  ClassField,
  CursorField,
  DoomedField,
  elementOfLink,
  ListField,
  TableField,
} from '../store/records';
import type { Store } from '../store/store';
import { Census } from './census';
import { verifyChain } from './verify-chain';
import { verifyIndex } from './verify-index';
import { verifySlabRecords } from './verify-slab-records';
import { verifySlabs } from './verify-slabs';
import { verifyTimers } from './verify-timers';

export function verify(store: Store): void {
  new Verifier(store).run();
}

/** Walks all that the roots reach. Any word may be wrong, so no walk relies on an unchecked one. */
class Verifier {
  private readonly census: Census;
  private readonly lists: Set<Address> = new Set();
  /** The holds that elements claim, less those that lists and tables were seen to have. */
  private unmatchedHolds: number = 0;

  constructor(private readonly store: Store) {
    this.census = new Census(store);
  }

  run(): void {
    const { memory, main, internal } = this.store;
    verifySlabRecords(this.store);
    for (const { classes, lists, tables } of [main, internal]) {
      this.directory(classes, (record) => this.blob(memory.pointer(record, ClassField.LinkNames)));
      this.directory(lists, (list) => this.list(list));
      this.directory(tables, (table) => this.table(table, false));
    }
    let chain: ChainAddress = memory.pointer(ROOT, Root.DoomedChains) as ChainAddress;
    for (; chain !== NIL; chain = memory.pointer(chain, DoomedField.Next) as ChainAddress) {
      this.census.claim(chain);
      const linkOffset: number = memory.get(chain, DoomedField.LinkOffset);
      this.elementChain(chain, true, (link) => this.element(elementOfLink(link, linkOffset)));
    }
    let table: Address = memory.pointer(ROOT, Root.DoomedTables);
    for (; table !== NIL; table = memory.pointer(table, TableField.NextDoomed)) {
      this.census.claim(table);
      this.table(table, true);
    }
    for (const node of verifyIndex(this.store, this.census, offset(ROOT, Root.AnswerIndex))) {
      this.element(this.store.elements.ofHashNode(node));
    }
    verifyTimers(
      this.store,
      this.census,
      this.lists,
      (blob) => this.blob(blob),
      (element) => this.retained(element),
    );
    for (const scratch of [Root.RangeChain, Root.TailChain]) {
      invariant(memory.get(ROOT, scratch + Chain.Root) === NIL, 'no splice is half done');
    }
    invariant(this.unmatchedHolds === 0, 'what an element takes for its holder does hold it');
    verifySlabs(this.store, this.census);
  }

  private directory(directory: Directory, check: (record: Address) => void): void {
    const nodes: Address[] = verifyIndex(this.store, this.census, directory.index);
    invariant(nodes.length === directory.size, 'each name is hashed');
    let previous: Buffer = Buffer.alloc(0);
    verifyChain(this.store, this.census, directory.sorted, (record) => {
      this.census.claim(record);
      const name: string = directory.nameOf(record);
      invariant(previous.compare(Buffer.from(name)) < 0, 'names are sorted');
      invariant(directory.find(name) === record, 'a name finds its record');
      previous = Buffer.from(name);
      check(record);
    });
  }

  private list(list: Address): void {
    const { memory, cursors } = this.store;
    const elementClass: Address = memory.pointer(list, ListField.Class);
    const linkOffset: number = memory.get(list, ListField.LinkOffset);
    this.lists.add(list);
    const anchors: Set<Address> = this.anchorsOn(list);
    this.elementChain(chainOfList(list), false, (link) => {
      this.element(elementOfLink(link, linkOffset), elementClass);
      if (anchors.delete(link)) invariant(cursors.isMarked(list, link), 'an anchor is marked');
    });
    invariant(anchors.size === 0, "a cursor's anchor is on its list");
  }

  private anchorsOn(list: Address): Set<Address> {
    const { memory, cursors } = this.store;
    const anchors: Set<Address> = new Set();
    let count: number = 0;
    for (const node of this.census.hlist(offset(list, ListField.Cursors))) {
      const cursor: Address = offset(node, -CursorField.Node);
      invariant(this.census.visit(cursor, SlotKind.Cursor), 'a cursor is on one list');
      invariant(cursors.listOf(cursor) === list, 'a cursor names its list');
      this.stamp(cursor);
      anchors.add(memory.pointer(cursor, CursorField.Anchor));
      count++;
    }
    invariant(count === memory.get(list, ListField.CursorCount), 'cursors are counted');
    anchors.delete(NIL);
    return anchors;
  }

  private elementChain(
    chain: ChainAddress,
    doomed: boolean,
    visit: (link: LinkAddress) => void,
  ): void {
    const isMarked: boolean = this.store.memory.get(chain, Chain.Doomed) !== 0;
    invariant(doomed === isMarked, 'only a doomed chain is marked so');
    verifyChain(this.store, this.census, chain, visit);
  }

  private table(table: Address, doomed: boolean): void {
    const { memory, elements } = this.store;
    invariant(doomed === (memory.get(table, TableField.Doomed) !== 0), 'a doomed table is marked');
    const index: Address = offset(table, TableField.Index);
    for (const node of verifyIndex(this.store, this.census, index, doomed)) {
      this.element(elements.ofHashNode(node), memory.pointer(table, TableField.Class));
    }
  }

  /** A reference is a hold of which the element's own slot says nothing. */
  private retained(element: ElementAddress): void {
    this.unmatchedHolds++;
    this.element(element);
  }

  /** `elementClass` is undefined where the holder does not know it. */
  private element(element: ElementAddress, elementClass?: Address): void {
    const { memory, elements } = this.store;
    this.unmatchedHolds--;
    const isFirstVisit: boolean = this.census.visit(element, SlotKind.Element);
    const ownClass: Address = elements.classOf(element);
    invariant(ownClass === (elementClass ?? ownClass), 'classes agree');
    if (!isFirstVisit) return;
    this.stamp(element);
    for (const link of elements.linksOf(element)) {
      if (memory.get(link, Link.Run) !== NIL) this.unmatchedHolds++;
    }
    const node: Address = elements.hashNodeOf(element);
    if (node !== NIL && memory.get(node, HashNode.Index) !== NIL) this.unmatchedHolds++;
    if (elements.blobOf(element) !== NIL) this.blob(elements.blobOf(element));
  }

  private stamp(slot: Address): void {
    const { memory } = this.store;
    const stamp: number = memory.get(slot, SlotField.Stamp) >>> 0;
    const lastStamp: number = memory.get(slabOf(slot), Slab.Stamp) >>> 0;
    invariant(stamp !== 0 && stamp <= lastStamp, 'a stamp was issued by its slab');
  }

  private blob(blob: Address): void {
    const { heap, blobs } = this.store;
    for (const piece of blobs.pieces(blob)) {
      this.census.claim(piece);
      const room: number = (heap.wordsOf(piece) - Piece.Bytes) * Size.WordBytes;
      invariant(blobs.ownLengthOf(piece) >>> 0 <= room, 'a piece has room for its bytes');
    }
  }
}
