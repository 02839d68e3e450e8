import { Chain } from '../chain/records';
import { HashIndex } from '../hash/hash-indexes';
import { type Address, type LinkAddress, NIL, Size } from '../memory/address';
import { ROOT, Root } from '../memory/roots';
import { Slab, SlabFlag, SlotKind } from '../memory/slab';
import type { Directory } from '../store/directory';
import { type Layout, LAYOUTS, ListField, Shape, TableField } from '../store/records';
import type { Store } from '../store/store';
import { DEFAULT_CLASS } from './classes';
import { straddles } from './layout-report';

/** @internal */
export interface LayoutUse {
  readonly layout: Layout;
  slabs: number;
  elements: number;
  /** Takes the freed slots of a slab to straddle as often as its live ones. */
  straddling: number;
}

/** @internal Gets a list's length or a table's size, and a way to its name. */
export type SizeVisitor = (size: number, name: () => string) => void;

/** @internal What a host's metrics read. None of it changes the arena. */
export class Statistics {
  constructor(private readonly store: Store) {}

  /** Buckets that were split and merged, in tables and in the arena's own indexes. */
  get resizes(): { readonly splits: number; readonly merges: number } {
    return this.store.indexes;
  }

  /** From the slabs' records, in O(slabs). */
  layouts(): LayoutUse[] {
    const { memory, slabs, internal } = this.store;
    const hostClass: Address = internal.classes.require(DEFAULT_CLASS);
    const uses: LayoutUse[] = LAYOUTS.map((layout) => ({
      layout,
      slabs: 0,
      elements: 0,
      straddling: 0,
    }));
    for (const slab of slabs.inUse()) {
      const tag: number = memory.get(slab, Slab.Tag);
      const used: number = memory.get(slab, Slab.Used);
      if ((tag & SlotKind.Mask) !== SlotKind.Element || used === 0) continue;
      if (memory.pointer(slab, Slab.Owner) === hostClass) continue;
      const use: LayoutUse = uses[(tag >> Shape.LayoutShift) & Shape.LayoutMask];
      use.slabs++;
      use.elements += used;
      use.straddling +=
        used * straddlingShare(memory.get(slab, Slab.SlotWords), memory.get(slab, Slab.Carved));
    }
    for (let tag: number = 0; tag <= SlabFlag.Below; tag++) {
      const guests: number = memory.get(ROOT, Root.GuestCounts + tag);
      if (guests === 0 || (tag & SlotKind.Mask) !== SlotKind.Element) continue;
      uses[(tag >> Shape.LayoutShift) & Shape.LayoutMask].elements += guests;
    }
    return uses;
  }

  /** Visits up to `count` lists after a name. Returns the name to go on from, if there are more. */
  walkLists(after: string, count: number, visit: SizeVisitor): string | undefined {
    return this.walk(this.store.main.lists, ListField.Sequence + Chain.Length, after, count, visit);
  }

  walkTables(after: string, count: number, visit: SizeVisitor): string | undefined {
    return this.walk(
      this.store.main.tables,
      TableField.Index + HashIndex.Size,
      after,
      count,
      visit,
    );
  }

  private walk(
    directory: Directory,
    sizeField: number,
    after: string,
    count: number,
    visit: SizeVisitor,
  ): string | undefined {
    const { memory, chains } = this.store;
    const first: string | undefined = directory.names({ after, limit: 1 }).at(0);
    let record: Address = first === undefined ? NIL : directory.find(first);
    const name = (): string => directory.nameOf(record);
    for (
      let left: number = count;
      record !== NIL;
      record = chains.after(directory.sorted, record as LinkAddress)
    ) {
      visit(memory.get(record, sizeField), name);
      if (--left === 0) return name();
    }
    return undefined;
  }
}

/** The offsets of a slab's slots in their lines repeat after as many slots as a line has words. */
function straddlingShare(slotWords: number, slots: number): number {
  let count: number = 0;
  for (let index: number = 0; index < Size.LineWords; index++) {
    if (straddles((index * slotWords) as Address, slotWords)) {
      count += Math.ceil((slots - index) / Size.LineWords);
    }
  }
  return count / slots;
}
