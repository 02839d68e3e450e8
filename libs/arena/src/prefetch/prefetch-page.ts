import { type LinkAddress, NIL, Size } from '../memory/address';
import { Piece } from '../memory/blobs';
import { Slab, slabOf } from '../memory/slab';
import { elementOfLink } from '../store/records';
import type { Store } from '../store/store';
import { keptLoads } from './loads';

/** Loads the elements of `links`, which a read is about to copy. See `loads.ts`. */
export function prefetchPage(
  { memory: { words }, elements }: Store,
  links: readonly LinkAddress[],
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
  // If the first value lies in a blob, the others most likely do too.
  if (withValues && elements.blobOf(elementOfLink(links[0], linkOffset)) !== NIL) {
    for (const link of links) {
      loaded ^= words[elements.blobOf(elementOfLink(link, linkOffset)) + Piece.Bytes];
    }
  }
  keptLoads[0] = loaded;
}
