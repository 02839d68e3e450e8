import { type Address, NIL, offset, Size } from '../memory/address';
import { Piece } from '../memory/blobs';
import { Slab, slabOf } from '../memory/slab';
import type { Store } from '../store/store';

/** Keeps the compiler from dropping the loads. */
const sink: Int32Array = new Int32Array(1);

/** Loads the elements of `links` in tight loops, where the processor overlaps their cache misses. */
export function prefetchElements(
  { memory: { words }, elements }: Store,
  links: readonly Address[],
  linkOffset: number,
  withValues: boolean,
): void {
  const last: number = words.length - 1;
  let loaded: number = 0;
  for (const link of links) {
    const element: number = link - linkOffset;
    const slotWords: number = withValues ? words[slabOf(link) + Slab.SlotWords] : 1;
    loaded ^= words[element] ^ words[Math.min(last, element + slotWords - 1)];
    if (slotWords > Size.LineWords) loaded ^= words[Math.min(last, element + Size.LineWords)];
  }
  // The values of a list mostly lie in one way, so the first speaks for all.
  if (withValues && elements.blobOf(offset(links[0], -linkOffset)) !== NIL) {
    for (const link of links) {
      loaded ^= words[elements.blobOf(offset(link, -linkOffset)) + Piece.Bytes];
    }
  }
  sink[0] = loaded;
}
