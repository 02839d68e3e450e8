import { broken } from '../assertions';
import { type Address, NIL } from './address';
import type { Memory } from './memory';

/**
 * An hlist head is one word. A node's `Pprev` holds the address of whichever word points at it:
 * the head, or the `Next` of the node before. So a node leaves without knowing its head.
 */
export const enum Hlist {
  Next = 0,
  Pprev = 1,
  Words = 2,
}

/** The node that `place` points at. A place is a head, or a node: its `Next` is its first word. */
export function hlistNext(memory: Memory, place: Address): Address {
  return memory.pointer(place, Hlist.Next);
}

export function hlistIsLinked(memory: Memory, node: Address): boolean {
  return memory.get(node, Hlist.Pprev) !== 0;
}

/** Links `node` right after `place`: first if that is a head, behind it if it is a node. */
export function hlistAdd(memory: Memory, place: Address, node: Address): void {
  const next: Address = hlistNext(memory, place);
  memory.set(node, Hlist.Next, next);
  memory.set(node, Hlist.Pprev, place);
  if (next !== NIL) memory.set(next, Hlist.Pprev, node);
  memory.set(place, Hlist.Next, node);
}

/** `node` must be linked, and is unlinked afterwards. */
export function hlistDelete(memory: Memory, node: Address): void {
  const next: Address = hlistNext(memory, node);
  const place: Address = memory.pointer(node, Hlist.Pprev);
  if (place === NIL) throw broken('an hlist node that is deleted is linked');
  memory.set(place, Hlist.Next, next);
  if (next !== NIL) memory.set(next, Hlist.Pprev, place);
  memory.set(node, Hlist.Pprev, NIL);
}

/** The nodes after `place`. The current one may be deleted. */
export function* hlistNodes(memory: Memory, place: Address): Generator<Address, void> {
  for (let node: Address = hlistNext(memory, place); node !== NIL;) {
    const next: Address = hlistNext(memory, node);
    yield node;
    node = next;
  }
}
