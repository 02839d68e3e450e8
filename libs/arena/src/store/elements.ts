import { assertions, invariant } from '../assertions';
import { Link } from '../chain/records';
import { ArenaError } from '../errors';
import { HashNode } from '../hash/hash-indexes';
import { type Key, StoredKey } from '../hash/key';
import { Limit } from '../limits';
import {
  type Address,
  type ElementAddress,
  type LinkAddress,
  NIL,
  offset,
  Size,
  wordsFor,
} from '../memory/address';
import { type Blobs, Piece } from '../memory/blobs';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { sizeClassFor, Slot, slotWordsOf } from '../memory/size-classes';
import { SlotField, SlotKind } from '../memory/slab';
import type { Slabs } from '../memory/slabs';
import type { Timers } from '../timer/timers';
import { ClassField, ElementField, LayoutCode, linkOfElement, Meta, Shape } from './records';
import type { References } from './references';

/** Elements' slots and values. An element never moves, whatever happens to its value. */
export class Elements {
  constructor(
    private readonly memory: Memory,
    private readonly slabs: Slabs,
    private readonly heap: Heap,
    private readonly blobs: Blobs,
    private readonly timers: Timers,
    private readonly references: References,
  ) {}

  /** An element that nothing holds yet. It has a `key` if a table is to hold it. */
  create(
    elementClass: Address,
    layout: LayoutCode,
    key: Key | undefined,
    value: Uint8Array,
  ): ElementAddress {
    if (isInline(value.length, layout)) {
      try {
        const element: ElementAddress = this.allocate(
          elementClass,
          layout,
          key,
          wordsFor(value.length),
        );
        this.memory.set(element, ElementField.Meta, value.length);
        this.memory.writeBytes(this.payloadOf(element), value, 0, value.length);
        return element;
      } catch (error: unknown) {
        // Where no hole fits all of it, the value may still fit in pieces.
        if (!(error instanceof ArenaError)) throw error;
      }
    }
    requireStorable(value);
    return this.memory.atomically(() => {
      const element: ElementAddress = this.allocate(elementClass, layout, key, 1);
      this.memory.set(element, ElementField.Meta, 0);
      this.store(element, value, 0);
      return element;
    });
  }

  update(element: ElementAddress, value: Uint8Array): void {
    if (assertions.areCostlyOn) this.assertAllocated(element);
    requireStorable(value);
    const revision: number = this.revisionOf(element) + 1;
    // Without a blob on either side, nothing can fail.
    if (this.blobOf(element) === NIL && this.fitsSlot(element, value, revision)) {
      return this.store(element, value, revision);
    }
    this.memory.atomically(() => {
      this.freeValue(element);
      this.store(element, value, revision);
    });
  }

  /** A new revision of the same value. */
  touch(element: ElementAddress): void {
    const revision: number = this.memory.get(element, ElementField.Meta) >>> Meta.RevisionShift;
    if (revision === Meta.Revisions - 1) {
      this.slabs.pastLimit(() => this.update(element, this.valueOf(element)));
    } else {
      this.memory.add(element, ElementField.Meta, 1 << Meta.RevisionShift);
    }
  }

  /** Frees `element` unless a chain, a table or a reference still holds it. */
  freeIfUnheld(element: ElementAddress): void {
    const { memory } = this;
    if (assertions.areCostlyOn) this.assertAllocated(element);
    const shape: number = this.shapeOf(element);
    const end: number = shape >> Shape.LinksEndShift;
    for (let link: number = ElementField.Links; link < end; link += linkWordsOf(shape)) {
      if (memory.get(element, link + Link.Run) !== NIL) return;
    }
    if ((shape & Shape.Keyed) !== 0 && memory.get(element, end + HashNode.Index) !== NIL) return;
    if (this.timers.index.first(element) !== NIL) {
      if (this.references.countOf(element) > 0) return;
      this.timers.onFree(element);
    }
    this.freeValue(element);
    this.heap.free(element);
  }

  classOf(element: ElementAddress): Address {
    return this.heap.ownerOf(element);
  }

  linksOf(element: ElementAddress): LinkAddress[] {
    const shape: number = this.shapeOf(element);
    // Most elements have one, and a push onto an empty array would allocate room for 17 items.
    const links: LinkAddress[] = [linkOfElement(element, ElementField.Links)];
    const end: number = shape >> Shape.LinksEndShift;
    const step: number = linkWordsOf(shape);
    for (let link: number = ElementField.Links + step; link < end; link += step) {
      links.push(linkOfElement(element, link));
    }
    return links;
  }

  /** Which of its class's links lies that far into `element`. */
  linkIndexAt(element: ElementAddress, linkOffset: number): number {
    return (linkOffset - ElementField.Links) / linkWordsOf(this.shapeOf(element));
  }

  /** NIL for an element that no table made. */
  hashNodeOf(element: ElementAddress): Address {
    const shape: number = this.shapeOf(element);
    return (shape & Shape.Keyed) === 0 ? NIL : offset(element, shape >> Shape.LinksEndShift);
  }

  /** `container_of`, for a hash node. */
  ofHashNode(node: Address): ElementAddress {
    return offset(node, -(this.shapeOf(node) >> Shape.LinksEndShift)) as ElementAddress;
  }

  slotBytesOf(element: ElementAddress): number {
    return this.heap.wordsOf(element) * Size.WordBytes;
  }

  /** NIL if the value is in the slot. */
  blobOf(element: ElementAddress): Address {
    const length: number = this.memory.get(element, ElementField.Meta) & Meta.LengthMask;
    return length === Meta.InBlob ? this.memory.pointer(this.payloadOf(element), 0) : NIL;
  }

  valueLengthOf(element: ElementAddress): number {
    const length: number = this.memory.get(element, ElementField.Meta) & Meta.LengthMask;
    return length === Meta.InBlob ? this.blobs.lengthOf(this.blobOf(element)) : length;
  }

  /** A copy. */
  valueOf(element: ElementAddress): Buffer {
    const length: number = this.memory.get(element, ElementField.Meta) & Meta.LengthMask;
    if (length === Meta.InBlob) return this.blobs.read(this.blobOf(element));
    const value: Buffer = Buffer.allocUnsafe(length);
    this.memory.readBytes(this.payloadOf(element), value, 0, length);
    return value;
  }

  /** It may overwrite three bytes past the value's end. */
  copyValue(element: ElementAddress, target: DataView, start: number): void {
    const length: number = this.memory.get(element, ElementField.Meta) & Meta.LengthMask;
    if (length === Meta.InBlob) this.blobs.copy(this.blobOf(element), target, start);
    else this.memory.readWords(this.payloadOf(element), target, start, length);
  }

  revisionOf(element: ElementAddress): number {
    const meta: number = this.memory.get(element, ElementField.Meta);
    const low: number = meta >>> Meta.RevisionShift;
    if ((meta & Meta.Overflowed) === 0) return low;
    return low + (this.memory.get(this.blobOf(element), Piece.Spare) >>> 0) * Meta.Revisions;
  }

  /** The words of the slot that `create` would give a copy of `element` in that layout. */
  slotWordsIn(layout: LayoutCode, element: ElementAddress): number {
    const length: number = this.valueLengthOf(element);
    const payloadWords: number = isInline(length, layout) ? Math.max(1, wordsFor(length)) : 1;
    const words: number = this.payloadOf(element) - element + payloadWords;
    const alignment: number = layout === LayoutCode.Aligned ? alignmentFor(words) : 1;
    return slotWordsOf(sizeClassFor((words + alignment - 1) & -alignment));
  }

  private assertAllocated(element: ElementAddress): void {
    const isElement: boolean = (this.shapeOf(element) & SlotKind.Mask) === SlotKind.Element;
    const stamp: number = this.memory.get(element, SlotField.Stamp);
    invariant(isElement && stamp !== 0, 'an element that is changed or freed is allocated');
  }

  private shapeOf(address: Address): number {
    return this.heap.tagOf(address);
  }

  private payloadOf(element: ElementAddress): Address {
    const shape: number = this.shapeOf(element);
    const linksEnd: Address = offset(element, shape >> Shape.LinksEndShift);
    if ((shape & Shape.Keyed) === 0) return linksEnd;
    const keyBytes: number = this.memory.get(linksEnd, HashNode.Key + StoredKey.Length);
    return offset(linksEnd, HashNode.Key + StoredKey.Bytes + wordsFor(keyBytes));
  }

  private freeValue(element: ElementAddress): void {
    const blob: Address = this.blobOf(element);
    if (blob !== NIL) this.blobs.free(blob);
  }

  private fitsSlot(element: ElementAddress, value: Uint8Array, revision: number): boolean {
    const room: number =
      this.slotBytesOf(element) - (this.payloadOf(element) - element) * Size.WordBytes;
    return value.length <= Math.min(room, Meta.InBlob - 1) && revision < Meta.Revisions;
  }

  private store(element: ElementAddress, value: Uint8Array, revision: number): void {
    const { memory } = this;
    const payload: Address = this.payloadOf(element);
    const overflow: number = Math.floor(revision / Meta.Revisions);
    const fits: boolean = this.fitsSlot(element, value, revision);
    if (fits) memory.writeBytes(payload, value, 0, value.length);
    else memory.set(payload, 0, this.blobs.create(value, overflow));
    const flags: number =
      memory.get(element, ElementField.Meta) & ((1 << Meta.RevisionShift) - 1) & ~Meta.LengthMask;
    const length: number = fits ? value.length : Meta.InBlob;
    const mark: number = overflow === 0 ? 0 : Meta.Overflowed;
    memory.set(
      element,
      ElementField.Meta,
      (revision << Meta.RevisionShift) | mark | flags | length,
    );
  }

  private allocate(
    elementClass: Address,
    layout: LayoutCode,
    key: Key | undefined,
    payloadWords: number,
  ): ElementAddress {
    const { memory } = this;
    const singly: number = memory.get(elementClass, ClassField.Singly) * Shape.Singly;
    const linkWords: number = linkWordsOf(singly);
    const linksEnd: number =
      ElementField.Links + memory.get(elementClass, ClassField.LinkCount) * linkWords;
    const keyed: number = key === undefined ? 0 : 1;
    const words: number =
      linksEnd +
      (key === undefined ? 0 : HashNode.Key + key.storedWords) +
      Math.max(1, payloadWords);
    const alignment: number = layout === LayoutCode.Aligned ? alignmentFor(words) : 1;
    const element: ElementAddress = this.heap.allocateStamped(
      offset(elementClass, ClassField.Pools + (layout * 2 + keyed) * Slot.PoolWords),
      (words + alignment - 1) & -alignment,
      SlotKind.Element |
        (keyed * Shape.Keyed) |
        singly |
        (layout << Shape.LayoutShift) |
        (linksEnd << Shape.LinksEndShift),
      elementClass,
      alignment,
    ) as ElementAddress;
    for (let link: number = ElementField.Links; link < linksEnd; link += linkWords) {
      memory.set(element, link + Link.Run, NIL);
    }
    key?.store(offset(element, linksEnd + HashNode.Key));
    return element;
  }
}

export function requireStorable(value: Uint8Array): void {
  if (value.length > Limit.ValueBytes) {
    const sizes: string = `${value.length} bytes; the limit is ${Limit.ValueBytes}`;
    throw new ArenaError('TOO_LARGE', `the value has ${sizes}`);
  }
}

/** Whether a new element's slot is made large enough for its value. */
export function isInline(valueBytes: number, layout: LayoutCode): boolean {
  return valueBytes < Meta.InBlob && layout !== LayoutCode.Split;
}

function linkWordsOf(shape: number): number {
  return (shape & Shape.Singly) === 0 ? Link.DoublyWords : Link.SinglyWords;
}

/** Half a cache line, or a whole one. */
function alignmentFor(words: number): number {
  return words <= Size.LineWords / 2 ? Size.LineWords / 2 : Size.LineWords;
}
