/*
 * A chain is a sequence of intrusive links that also knows its length, and each link's position.
 *
 *   chain ──▶ node [ 32 | 19 | 27 ]         each node counts the links under each child
 *                    │    │    │
 *                   run  run  run           a run is up to 32 neighbours
 *                    ▲    ▲    ▲
 *        link ⇄ link ⇄ … ⇄ link ⇄ link      each link names its run
 *
 * A link finds its chain by climbing, so a splice moves subtrees and relabels almost no links.
 * A chain of one run has no nodes.
 *
 * A gap is named by the link before it; NIL is the gap at the front.
 *
 * The invariants below hold between any two calls into this folder. `verify-chain.ts` checks them.
 */

/**
 * Invariants:
 * - `Run` is NIL exactly while the link is on no chain. The other fields then mean nothing.
 * - `Next` and `Prev` are its neighbours, also across runs, and NIL at the ends of the chain.
 */
export const enum Link {
  Next = 0,
  Run = 1,
  /** Absent from a singly linked link. */
  Prev = 2,
  SinglyWords = 2,
  DoublyWords = 3,
}

/**
 * Invariants:
 * - `Length` counts the links from `First` to `Last`.
 * - An empty chain has no `Root`, `First` or `Last`. So a record of zeros is an empty chain.
 * - Every run lies `Height` nodes below the chain, and the runs are in the order of their links.
 */
export const enum Chain {
  Length = 0,
  Root = 1,
  Height = 2,
  First = 3,
  Last = 4,
  /** The fields above move with the links; those below stay with the record. */
  ContentWords = 5,
  Singly = 5,
  /** Cleared or deleted, and waiting to be reclaimed. */
  Doomed = 6,
  Words = 7,
}

/** What runs and nodes share. */
export const enum Branch {
  /** The address of the parent's weight for this branch; in a root, `~chain`. */
  Up = 0,
  /** Links in a run, children in a node. */
  Size = 1,
}

/**
 * Invariants:
 * - It has 1 to `MaxSize` links, which are the neighbours from `First` to `Last`.
 * - Those links, and no others, name it as their `Run`.
 */
export const enum Run {
  First = 2,
  Last = 3,
  Words = 4,
  MaxSize = 32,
  /** A run this small joins a neighbour that has room. */
  SmallSize = 6,
}

/**
 * Invariants:
 * - It has `MinSize` to `MaxSize` children. A root may have as few as two.
 * - Each child has a weight here, which counts the links under it. The child's `Up` points at that.
 * - It is aligned to its size, so the address of a weight also names its node.
 */
export const enum Node {
  Weights = 2,
  MaxSize = 31,
  MinSize = 8,
  /** From a weight to the pointer to its child. */
  ToChild = MaxSize,
  Words = 64,
}

export const enum Side {
  Before = 0,
  After = 1,
}
