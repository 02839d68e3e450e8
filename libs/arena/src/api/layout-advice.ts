import { type ElementAddress, Size } from '../memory/address';
import { slabOf } from '../memory/slab';
import { type Layout, LayoutCode } from '../store/records';
import type { ListAccess } from './list-access';

/** The figures behind these are on the performance page. */
const enum Least {
  /** A smaller list stays in the processor's cache, whatever its layout. */
  ListBytes = 4 * 1024 * 1024,
  SplitSlotBytes = 256,
}

/** Only a large, shuffled list waits for memory. Its links are best kept apart from large values. */
export function recommendLayout(access: ListAccess, sample: readonly ElementAddress[]): Layout {
  const { elements, chains } = access.store;
  let words: number = 0;
  let farSteps: number = 0;
  sample.forEach((element, index) => {
    words += elements.slotWordsIn(LayoutCode.Packed, element);
    if (index > 0 && slabOf(element) !== slabOf(sample[index - 1])) farSteps++;
  });
  const slotBytes: number = (words * Size.WordBytes) / Math.max(1, sample.length);
  const isLarge: boolean = slotBytes * chains.lengthOf(access.chain) >= Least.ListBytes;
  const isShuffled: boolean = farSteps > sample.length / 2;
  return isLarge && isShuffled && slotBytes >= Least.SplitSlotBytes ? 'split' : 'packed';
}
