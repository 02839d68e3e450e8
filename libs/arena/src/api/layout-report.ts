import { type Address, type ElementAddress, type LinkAddress, NIL, Size } from '../memory/address';
import { isInline } from '../store/elements';
import { type Layout, type LayoutCode, LAYOUTS, ListField } from '../store/records';
import { recommendLayout } from './layout-advice';
import type { ListAccess } from './list-access';

export interface LayoutCost {
  readonly layout: Layout;
  readonly sampled: number;
  /** An element's slot, and its value if that lies elsewhere. */
  readonly bytesPerElement: number;
  /** The cache lines that an element's slot touches: what a move or a step of a walk loads. */
  readonly linesPerElement: number;
  /** The share of slots that touch more lines than their size needs. */
  readonly straddlingRatio: number;
}

export interface LayoutReport extends LayoutCost {
  /** The layout that suits the list as it is now: its size, its values, and how shuffled it is. */
  readonly recommended: Layout;
}

const enum Sample {
  Elements = 4096,
  /** Neighbours are taken together, as an even stride could hit one offset in the line each time. */
  Stretch = 64,
}

function linesTouched(slot: Address, slotWords: number): number {
  return Math.ceil(((slot % Size.LineWords) + slotWords) / Size.LineWords);
}

export function straddles(slot: Address, slotWords: number): boolean {
  return linesTouched(slot, slotWords) > linesTouched(NIL, slotWords);
}

export function reportLayout(access: ListAccess): LayoutReport {
  const { heap, elements, blobs } = access.store;
  const sample: ElementAddress[] = sampleElements(access);
  let bytes: number = 0;
  let lines: number = 0;
  let straddling: number = 0;
  for (const element of sample) {
    const slotWords: number = heap.wordsOf(element);
    const blob: Address = elements.blobOf(element);
    bytes += slotWords * Size.WordBytes + (blob === NIL ? 0 : blobs.footprintOf(blob));
    lines += linesTouched(element, slotWords);
    if (straddles(element, slotWords)) straddling++;
  }
  const divisor: number = Math.max(1, sample.length);
  return {
    layout: LAYOUTS[access.field(ListField.Layout)],
    sampled: sample.length,
    bytesPerElement: bytes / divisor,
    linesPerElement: lines / divisor,
    straddlingRatio: straddling / divisor,
    recommended: recommendLayout(access, sample),
  };
}

/** @internal What the list's elements would cost in each layout, if they were inserted anew. */
export function compareLayouts(access: ListAccess): LayoutCost[] {
  const { elements, blobs } = access.store;
  const sample: ElementAddress[] = sampleElements(access);
  const divisor: number = Math.max(1, sample.length);
  return LAYOUTS.map((layout, code: LayoutCode) => {
    let bytes: number = 0;
    let lines: number = 0;
    let straddling: number = 0;
    for (const [index, element] of sample.entries()) {
      const slotWords: number = elements.slotWordsIn(code, element);
      const length: number = elements.valueLengthOf(element);
      // A split slot has one word for a value that is no longer than that.
      const isInSlot: boolean = isInline(length, code) || length <= Size.WordBytes;
      // Slots of one size lie side by side, from the start of a line.
      const slot: Address = (index * slotWords) as Address;
      bytes += slotWords * Size.WordBytes + (isInSlot ? 0 : blobs.footprintFor(length));
      lines += linesTouched(slot, slotWords);
      if (straddles(slot, slotWords)) straddling++;
    }
    return {
      layout,
      sampled: sample.length,
      bytesPerElement: bytes / divisor,
      linesPerElement: lines / divisor,
      straddlingRatio: straddling / divisor,
    };
  });
}

function sampleElements(access: ListAccess): ElementAddress[] {
  const { chains } = access.store;
  const length: number = chains.lengthOf(access.chain);
  const count: number = Math.min(length, Sample.Elements);
  const sample: ElementAddress[] = [];
  for (let gap: LinkAddress = NIL; sample.length < count;) {
    if (sample.length % Sample.Stretch === 0) {
      gap = chains.gapAt(access.chain, Math.floor((sample.length * length) / count));
    }
    gap = access.linkFrom(gap, false);
    sample.push(access.elementOf(gap));
  }
  return sample;
}

/** @internal */
export interface SlotPlace {
  readonly line: number;
  readonly offset: number;
  readonly bytes: number;
}

/** @internal Where the first elements lie. */
export function placeSlots(access: ListAccess, count: number): SlotPlace[] {
  const places: SlotPlace[] = [];
  let link: LinkAddress = access.linkFrom(NIL, false);
  for (; link !== NIL && places.length < count; link = access.linkFrom(link, false)) {
    const element: ElementAddress = access.elementOf(link);
    places.push({
      line: Math.floor(element / Size.LineWords),
      offset: (element % Size.LineWords) * Size.WordBytes,
      bytes: access.store.elements.slotBytesOf(element),
    });
  }
  return places;
}
