/** The index of a 32-bit word in the arena. Always below 2^30, so V8 never boxes one. */
export type Address = number & { readonly __brand: 'Address' };

export const NIL: Address = 0 as Address;

export const enum Size {
  WordBytes = 4,
  LineWords = 16,
  SlabShift = 13,
  SlabWords = 1 << SlabShift,
  SlabBytes = SlabWords * WordBytes,
  /** 4 GiB in all. */
  MaxSlabs = 1 << 17,
}

export function offset(base: Address, words: number): Address {
  return (base + words) as Address;
}

export function wordsFor(bytes: number): number {
  return (bytes + 3) >> 2;
}
