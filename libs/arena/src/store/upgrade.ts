import { ROOT, Root } from '../memory/roots';
import { Slab } from '../memory/slab';
import type { Store } from './store';

/** The format whose layout this build writes. */
export const FORMAT: number = 2;

export function isUpgraded({ memory }: Store): boolean {
  return memory.get(ROOT, Root.Format) === FORMAT;
}

/** Format 2 uses words that format 1 left zero, and only the list of sparse slabs needs filling. */
export function upgrade(store: Store): void {
  const { memory, slabs, heap } = store;
  if (isUpgraded(store)) return;
  for (const slab of slabs.inUse()) {
    if (memory.get(slab, Slab.Used) > 0 && heap.isSparse(slab)) heap.offer(slab);
  }
  memory.set(ROOT, Root.Format, FORMAT);
}
