import { invariant } from '../assertions';
import { type Address, offset, Size } from '../memory/address';
import { Hlist, hlistNodes } from '../memory/hlist';
import { Header } from '../memory/mixed-slabs';
import { firstSlotOf, isMixed, Slab, slabOf, SlotKind } from '../memory/slab';
import { Cell, cellOf, Extent } from '../memory/slab-maps';
import type { Store } from '../store/store';

/** Notes each slot that is reached from the roots, to show that none is leaked or shared. */
export class Census {
  private readonly reached: Map<Address, Uint8Array> = new Map();

  constructor(private readonly store: Store) {}

  /** For a slot that has one owner. */
  claim(slot: Address): void {
    invariant(this.visit(slot, SlotKind.Plain), 'a slot has one owner');
  }

  /** Returns whether this is the first visit. */
  visit(slot: Address, kind: SlotKind): boolean {
    const { memory, heap } = this.store;
    const slab: Address = slabOf(slot);
    invariant(slot >= Slab.First * Size.SlabWords, 'a pointer points into a slab');
    const index: number = isMixed(memory, slab) ? this.cellOfSlot(slot) : this.indexOfSlot(slot);
    invariant((heap.tagOf(slot) & SlotKind.Mask) === kind, 'a slot is of its kind');
    const marks: Uint8Array = this.marksOf(slab);
    const isFirst: boolean = marks[index] === 0;
    marks[index] = 1;
    return isFirst;
  }

  /** How many of the slab's slots were visited. */
  countIn(slab: Address): number {
    return this.marksOf(slab).reduce((sum, mark) => sum + mark, 0);
  }

  /** The nodes of an hlist, whose back pointers it checks. */
  *hlist(head: Address): Generator<Address, void> {
    let place: Address = head;
    for (const node of hlistNodes(this.store.memory, head)) {
      invariant(node !== head, 'an hlist ends');
      invariant(this.store.memory.get(node, Hlist.Pprev) === place, 'pprev points back');
      place = node;
      yield node;
    }
  }

  private indexOfSlot(slot: Address): number {
    const { memory } = this.store;
    const slab: Address = slabOf(slot);
    const index: number = (slot - firstSlotOf(slab)) / memory.get(slab, Slab.SlotWords);
    invariant(
      Number.isInteger(index) && index < memory.get(slab, Slab.Carved),
      'a pointer points at a slot',
    );
    return index;
  }

  private cellOfSlot(slot: Address): number {
    const { maps } = this.store.heap.mixed;
    const start: Address = maps.startOf(slot);
    const isGuest: boolean = maps.kindAt(start) === Extent.Guest;
    if (isGuest) invariant(slot === offset(start, Header.Words), 'a pointer points at a guest');
    else invariant(maps.kindAt(slot) === Extent.Resident, 'a pointer points at a resident');
    if (!isGuest) this.indexOfSlot(slot);
    return cellOf(start);
  }

  private marksOf(slab: Address): Uint8Array {
    const { memory } = this.store;
    let marks: Uint8Array | undefined = this.reached.get(slab);
    if (marks === undefined) {
      marks = new Uint8Array(isMixed(memory, slab) ? Cell.Count : memory.get(slab, Slab.Carved));
      this.reached.set(slab, marks);
    }
    return marks;
  }
}
