import { Chain, Link } from '../chain/records';
import { invariant } from '../errors';
import { HashNode } from '../hash/hash-indexes';
import { type Address, NIL, offset, Size } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { Slab, slabOf, SlotField, SlotKind } from '../memory/slab';
import type { Directory } from '../store/directory';
import { ClassField, CursorField, DoomedField, ListField, TableField } from '../store/records';
import type { Store } from '../store/store';
import { Census } from './census';
import { verifyChain } from './verify-chain';

export function verify(store: Store): void {
  new Verifier(store).run();
}

/** Walks all that the roots reach. */
class Verifier {
  private readonly census: Census;
  /** The holds that elements claim, less those that lists and tables were seen to have. */
  private unmatchedHolds: number = 0;

  constructor(private readonly store: Store) {
    this.census = new Census(store);
  }

  run(): void {
    const { memory, main, internal } = this.store;
    for (const { classes, lists, tables } of [main, internal]) {
      this.directory(classes, (record) => this.blob(memory.pointer(record, ClassField.LinkNames)));
      this.directory(lists, (list) => this.list(list));
      this.directory(tables, (table) => this.table(table, false));
    }
    let chain: Address = memory.pointer(ROOT, Root.DoomedChains);
    for (; chain !== NIL; chain = memory.pointer(chain, DoomedField.Next)) {
      this.census.claim(chain);
      this.elementChain(chain, memory.get(chain, DoomedField.LinkOffset), NIL);
    }
    let table: Address = memory.pointer(ROOT, Root.DoomedTables);
    for (; table !== NIL; table = memory.pointer(table, TableField.NextDoomed)) {
      this.census.claim(table);
      this.table(table, true);
    }
    for (const scratch of [Root.RangeChain, Root.TailChain]) {
      invariant(memory.get(ROOT, scratch + Chain.Root) === NIL, 'no splice is half done');
    }
    invariant(this.unmatchedHolds === 0, 'what an element takes for its holder does hold it');
    this.census.checkSlabs();
  }

  private directory(directory: Directory, check: (record: Address) => void): void {
    let previous: Buffer = Buffer.alloc(0);
    verifyChain(this.store, this.census, directory.sorted, (record) => {
      this.census.claim(record);
      const name: string = directory.nameOf(record);
      invariant(previous.compare(Buffer.from(name)) < 0, 'names are sorted');
      invariant(directory.find(name) === record, 'a name finds its record');
      previous = Buffer.from(name);
      check(record);
    });
    invariant(this.hashNodes(directory.index).length === directory.size, 'each name is hashed');
  }

  private list(list: Address): void {
    const { memory, holders, cursors } = this.store;
    const elementClass: Address = memory.pointer(list, ListField.Class);
    const linkOffset: number = memory.get(list, ListField.LinkOffset);
    this.elementChain(offset(list, ListField.Sequence), linkOffset, elementClass);
    let count: number = 0;
    for (const node of this.census.hlist(offset(list, ListField.Cursors))) {
      const cursor: Address = offset(node, -CursorField.Node);
      invariant(this.census.visit(cursor, SlotKind.Cursor), 'a cursor is on one list');
      invariant(cursors.listOf(cursor) === list, 'a cursor names its list');
      const anchor: Address = memory.pointer(cursor, CursorField.Anchor);
      invariant(
        anchor === NIL || (holders.listOf(anchor) === list && cursors.isMarked(list, anchor)),
        "a cursor's anchor is on its list, and marked",
      );
      count++;
    }
    invariant(count === memory.get(list, ListField.CursorCount), 'cursors are counted');
  }

  /** `elementClass` is NIL for a doomed chain. */
  private elementChain(chain: Address, linkOffset: number, elementClass: Address): void {
    const doomed: boolean = this.store.memory.get(chain, Chain.Doomed) !== 0;
    invariant(doomed === (elementClass === NIL), 'only a doomed chain is marked so');
    verifyChain(this.store, this.census, chain, (link) =>
      this.element(offset(link, -linkOffset), elementClass),
    );
  }

  private table(table: Address, doomed: boolean): void {
    const { memory, elements } = this.store;
    invariant(doomed === (memory.get(table, TableField.Doomed) !== 0), 'a doomed table is marked');
    for (const node of this.hashNodes(offset(table, TableField.Index), doomed)) {
      this.element(elements.ofHashNode(node), memory.pointer(table, TableField.Class));
    }
  }

  private hashNodes(index: Address, doomed: boolean = false): Address[] {
    const { memory, arrays, indexes, key } = this.store;
    for (const page of arrays.pages(index)) this.census.claim(page);
    const nodes: Address[] = [];
    for (let bucket: number = 0; bucket < indexes.bucketCountOf(index); bucket++) {
      const head: Address = arrays.addressOf(index, bucket);
      for (const node of this.census.hlist(head)) {
        invariant(memory.get(node, HashNode.Index) === index, 'a node names its index');
        const hash: number = key.hashOfStored(offset(node, HashNode.Key));
        invariant(doomed || indexes.headFor(index, hash) === head, 'a key is in its bucket');
        nodes.push(node);
      }
    }
    invariant(nodes.length === indexes.sizeOf(index), 'a table knows its size');
    return nodes;
  }

  private element(element: Address, elementClass: Address): void {
    const { memory, elements } = this.store;
    this.unmatchedHolds--;
    const isFirstVisit: boolean = this.census.visit(element, SlotKind.Element);
    invariant(elementClass === NIL || elements.classOf(element) === elementClass, 'classes agree');
    if (!isFirstVisit) return;
    const stamp: number = memory.get(element, SlotField.Stamp) >>> 0;
    const lastStamp: number = memory.get(slabOf(element), Slab.Stamp) >>> 0;
    invariant(stamp !== 0 && stamp <= lastStamp, 'a stamp was issued by its slab');
    for (const link of elements.linksOf(element)) {
      if (memory.get(link, Link.Run) !== NIL) this.unmatchedHolds++;
    }
    const node: Address = elements.hashNodeOf(element);
    if (node !== NIL && memory.get(node, HashNode.Index) !== NIL) this.unmatchedHolds++;
    if (elements.blobOf(element) !== NIL) this.blob(elements.blobOf(element));
  }

  private blob(blob: Address): void {
    const { memory, blobs } = this.store;
    let bytes: number = 0;
    for (const piece of blobs.pieces(blob)) {
      this.census.claim(piece);
      bytes += memory.get(slabOf(piece), Slab.SlotWords) * Size.WordBytes;
    }
    invariant(bytes === blobs.footprintOf(blob), 'a blob has the pieces that its length needs');
  }
}
