/** The index of a 32-bit word in the arena. Always below 2^30, so V8 never boxes one. */
export type Address = number & { readonly __brand: 'Address' };

/**
 * The address of one kind of record. It passes for an `Address`, but not for another kind. The
 * brand exists only for the compiler. `chain/fields.ts` says which kind each pointer holds.
 */
type AddressOf<Kind> = Address & { readonly __kind: Kind };

export type LinkAddress = AddressOf<'link'>;
export type RunAddress = AddressOf<'run'>;
export type NodeAddress = AddressOf<'node'>;
export type ChainAddress = AddressOf<'chain'>;
export type ElementAddress = AddressOf<'element'>;

/** Only its height in the tree says which of the two a branch is. */
export type BranchAddress = RunAddress | NodeAddress;

/** Points at nothing, and so passes for every kind. */
export const NIL: AddressOf<never> = 0 as AddressOf<never>;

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
