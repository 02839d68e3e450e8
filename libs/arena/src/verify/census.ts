import { invariant } from '../errors';
import { type Address, NIL, offset, Size } from '../memory/address';
import { Hlist, hlistIsLinked, hlistNodes } from '../memory/hlist';
import { ROOT, Root } from '../memory/roots';
import { firstSlotOf, Slab, slabOf, SlotField, SlotKind } from '../memory/slab';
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
    const { memory } = this.store;
    const slab: Address = slabOf(slot);
    invariant(slot >= Slab.First * Size.SlabWords, 'a pointer points into a slab');
    const index: number = (slot - firstSlotOf(slab)) / memory.get(slab, Slab.SlotWords);
    invariant(
      Number.isInteger(index) && index < memory.get(slab, Slab.Carved),
      'a pointer points at a slot',
    );
    invariant((memory.get(slab, Slab.Tag) & SlotKind.Mask) === kind, 'a slot is of its kind');
    const marks: Uint8Array = this.marksOf(slab);
    const isFirst: boolean = marks[index] === 0;
    marks[index] = 1;
    return isFirst;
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

  /** Call once everything was visited. */
  checkSlabs(): void {
    const { memory, heap } = this.store;
    let inUse: number = 0;
    for (const slab of heap.slabsInUse()) {
      this.checkSlab(slab);
      inUse++;
    }
    const free: number = [...this.hlist(offset(ROOT, Root.FreeSlabs))].length;
    invariant(inUse === memory.get(ROOT, Root.SlabsInUse), 'the slabs in use are counted');
    invariant(inUse + free === memory.get(ROOT, Root.SlabTop) - Slab.First, 'no slab is lost');
  }

  private checkSlab(slab: Address): void {
    const { memory } = this.store;
    const used: number = memory.get(slab, Slab.Used);
    const carved: number = memory.get(slab, Slab.Carved);
    const kind: SlotKind = memory.get(slab, Slab.Tag) & SlotKind.Mask;
    const reached: number = this.marksOf(slab).reduce((sum, mark) => sum + mark, 0);
    invariant(reached === used, 'every used slot can be reached');
    let free: number = 0;
    let slot: Address = carved === 0 ? NIL : memory.pointer(slab, Slab.FreeSlots);
    for (; slot !== NIL; slot = memory.pointer(slot, SlotField.NextFree)) {
      invariant(slabOf(slot) === slab && this.visit(slot, kind), 'a free slot is not in use');
      invariant(memory.get(slot, SlotField.Stamp) === 0, 'a free slot has no stamp');
      free++;
    }
    invariant(used + free === carved, 'a carved slot is used or free');
    const hasRoom: boolean = used < memory.get(slab, Slab.Capacity);
    invariant(
      hlistIsLinked(memory, slab) === (hasRoom && !this.store.heap.isExhausted(slab)),
      'a slab is on its pool while it has room and stamps',
    );
  }

  private marksOf(slab: Address): Uint8Array {
    let marks: Uint8Array | undefined = this.reached.get(slab);
    if (marks === undefined) {
      marks = new Uint8Array(this.store.memory.get(slab, Slab.Carved));
      this.reached.set(slab, marks);
    }
    return marks;
  }
}
