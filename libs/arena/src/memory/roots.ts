import type { Address } from './address';

/** The fixed words from which all else is reached. Word 0 stays unused, for NIL. */
export const ROOT: Address = 0 as Address;

export const enum Root {
  /** The number of the first slab that was never used. */
  SlabTop = 1,
  FreeSlabs = 2,
  SlabsInUse = 3,
  /** Random; see `Heap.allocateStamped`. */
  Epoch = 4,
  HandleKey = 5, // 2 words
  HashKey = 7, // 2 words
  DoomedChains = 9,
  DoomedTables = 10,
  /** The format whose layout these words have. Format 1 left this word zero. */
  Format = 11,
  /** An hlist head; see `Heap.isSparse`. */
  SparseSlabs = 12,
  MarginSlabs = 13,

  /** Chains that hold the pieces during a splice, and are empty otherwise. */
  RangeChain = 16,
  TailChain = 24,

  Classes = 32,
  Lists = 48,
  Tables = 64,
  InternalClasses = 80,
  InternalLists = 96,
  InternalTables = 112,

  /** One pool for each size class. */
  PlainPools = 128,
  /** For the stamped slots that have no class: cursors, or the nodes of `Hlists`. */
  StampedPools = 192,
  /** The holes of mixed slabs, with one bin for each size class. */
  Holes = 256,
  /** How many guests there are, by the low bits of their tag. */
  GuestCounts = 320,

  /** A word array; see `timer/records.ts`. */
  TimerBuckets = 448,
  TimerCount = 451,
  /** The rank of the latest timed move. */
  MoveRank = 452,
  /** How often all the moves that were due have been made. */
  Sweep = 453,
  AnswerBytes = 454,
  /** A hash index of idempotency keys. */
  AnswerIndex = 456,
  /** One word for each `Tally`. */
  Tallies = 460,
  /** Eight words for each kind of timer. */
  TimerChains = 464,
  End = 512,
}

/** What has happened to elements without a caller asking for it. */
export const enum Tally {
  Expired = 0,
  Dropped = 1,
  Dead = 2,
  LapsedLeases = 3,
}
