export const enum Slot {
  MaxWords = 512,
  /** Room for one pool for each size class. */
  PoolWords = 48,
}

/** Every size up to 32 words, then four steps to each doubling. */
function listSlotWords(): number[] {
  const sizes: number[] = [];
  for (let words: number = 2; words <= Slot.MaxWords;) {
    sizes.push(words);
    words += words < 32 ? 1 : 1 << (29 - Math.clz32(words));
  }
  return sizes;
}

const SLOT_WORDS: Uint16Array = Uint16Array.from(listSlotWords());

const CLASS_BY_WORDS: Uint8Array = Uint8Array.from({ length: Slot.MaxWords + 1 }, (_, words) =>
  SLOT_WORDS.findIndex((slotWords) => slotWords >= words),
);

export const SIZE_CLASSES: number = SLOT_WORDS.length;

export function sizeClassFor(words: number): number {
  return CLASS_BY_WORDS[words];
}

/** The largest class whose slots fit into `words`, which must be two or more. */
export function sizeClassWithin(words: number): number {
  return words >= Slot.MaxWords ? SIZE_CLASSES - 1 : CLASS_BY_WORDS[words + 1] - 1;
}

export function slotWordsOf(sizeClass: number): number {
  return SLOT_WORDS[sizeClass];
}
