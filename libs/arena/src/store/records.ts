import { Chain, Link } from '../chain/records';
import { HashIndex } from '../hash/hash-indexes';
import type { Address, ChainAddress, ElementAddress, LinkAddress } from '../memory/address';
import { Slot } from '../memory/size-classes';

export const LAYOUTS = ['packed', 'aligned', 'split'] as const;

/** How a list or table allocates new elements. */
export type Layout = (typeof LAYOUTS)[number];

export const enum LayoutCode {
  Packed = 0,
  Aligned = 1,
  Split = 2,
  Count = 3,
}

/**
 * An element's slot:
 *
 *   stamp | meta | link × 1 to 4 | hash node and key, if made by a table | payload
 *
 * The payload is the value if that fits, and otherwise points at a blob.
 *
 * Invariants:
 * - The slot never moves, and its stamp is not zero.
 * - It is allocated exactly as long as a chain, a table or a reference holds it.
 * - Each link is on no chain, on a doomed one, or on a list of the element's class and that link.
 */
export const enum ElementField {
  Meta = 1,
  Links = 2,
}

export const enum Meta {
  /** The length of a value that is in the slot. */
  LengthMask = 0x1ff,
  InBlob = LengthMask,
  /** One bit for each link: a cursor may be stuck to it. */
  Anchored = 1 << 9,
  /** The revision has overflowed. Without this mark, reading a version would have to touch the blob. */
  Overflowed = 1 << 13,
  /** Counts changes. What overflows is kept in the blob's spare word. */
  RevisionShift = 14,
  Revisions = 1 << (32 - RevisionShift),
}

/** What all elements of a slab share, kept in the slab's tag. The slab's owner is their class. */
export const enum Shape {
  Keyed = 1 << 3,
  Singly = 1 << 4,
  LayoutShift = 5,
  LayoutMask = 3,
  LinksEndShift = 8,
}

/* A named record starts with its link in the directory, and ends with a hash node and its name. */

/** Invariant: a class is never changed or freed, so lists, tables and slabs may point at it. */
export const enum ClassField {
  LinkCount = Link.DoublyWords,
  Singly = LinkCount + 1,
  /** A blob of the names, one to a line. */
  LinkNames = Singly + 1,
  /** For each layout, with and without a key, one pool for each size class. */
  Pools = LinkNames + 1,
  End = Pools + LayoutCode.Count * 2 * Slot.PoolWords,
}

/**
 * Invariants:
 * - `Class`, `LinkIndex` and `LinkOffset` never change, and its chain has the linkage of its class.
 * - `CursorCount` counts the cursors on `Cursors`.
 * - A deleted list is empty and in no directory. Its record stays only while it has pins.
 */
export const enum ListField {
  Sequence = Link.DoublyWords,
  Class = Sequence + Chain.Words,
  LinkIndex = Class + 1,
  /** From an element to the link that this list uses. */
  LinkOffset = LinkIndex + 1,
  Layout = LinkOffset + 1,
  Extras = Layout + 1,
  /** An hlist head. */
  Cursors = Extras + 1,
  CursorCount = Cursors + 1,
  End = CursorCount + 1,
}

export const enum Extras {
  Circular = 1,
  /** The bits from here up point at the list's extension, if it has one. */
  ExtensionShift = 1,
}

/**
 * What only a server's queues and caches need. See `list-extensions.ts`.
 *
 * Invariant: `Pins` counts how often leases and delays name the list.
 */
export const enum ExtensionField {
  MaxLength = 0,
  MaxAttempts = 1,
  /** Each `Rule` that it has. */
  Rules = 2,
  /** A blob of its name, or NIL. */
  DeadList = 3,
  Pins = 4,
  /** The handle of the element that a timer last moved to its front, and in which sweep. */
  LastArrival = 5, // 2 words
  Sweep = 7,
  Words = 8,
}

export const enum Rule {
  DropFront = 1 << 0,
  DropBack = 1 << 1,
  DeleteDropped = 1 << 2,
  DropForMemory = 1 << 3,
  Paused = 1 << 4,
}

/**
 * Invariants:
 * - Each element in `Index` is of its `Class`, and no two have the same key.
 * - It is in its directory, or else it is `Doomed` and on `Root.DoomedTables`.
 */
export const enum TableField {
  Index = Link.DoublyWords,
  Class = Index + HashIndex.Words,
  Layout = Class + 1,
  /** Deleted, and waiting to be reclaimed. */
  Doomed = Layout + 1,
  NextDoomed = Doomed + 1,
  End = NextDoomed + 1,
}

/**
 * Links that were cleared from a list, waiting to be reclaimed. It starts with their chain.
 *
 * Invariant: the chains on `Root.DoomedChains`, and no others, are marked `Chain.Doomed`.
 */
export const enum DoomedField {
  LinkOffset = Chain.Words,
  Next = LinkOffset + 1,
  Words = Next + 1,
}

/**
 * Invariants:
 * - It is on the `Cursors` of its `List`, which is not deleted.
 * - Its `Anchor` is NIL or on that list, and the anchor's element is marked `Meta.Anchored`.
 */
export const enum CursorField {
  /** An hlist node, on the list's cursors. */
  Node = 1,
  List = 3,
  /** The link that the cursor sticks to, or NIL for an end of the list. */
  Anchor = 4,
  /** The cursor's side of its anchor. After NIL is the front, before NIL the back. */
  Side = 5,
  Words = 6,
}

export function chainOfList(list: Address): ChainAddress {
  return (list + ListField.Sequence) as ChainAddress;
}

export function linkOfElement(element: ElementAddress, linkOffset: number): LinkAddress {
  return (element + linkOffset) as LinkAddress;
}

/** As `container_of` in C. */
export function elementOfLink(link: LinkAddress, linkOffset: number): ElementAddress {
  return (link - linkOffset) as ElementAddress;
}
