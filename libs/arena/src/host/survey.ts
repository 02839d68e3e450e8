import type { Codec } from '../api/codecs';
import type { List } from '../api/list';
import { readSizeOf } from '../api/read-element';
import { type ElementAddress, type LinkAddress, NIL } from '../memory/address';
import { SlotField } from '../memory/slab';

/** @internal Tells apart the elements of a stretch of a list, and their states, without copying them. */
export interface Survey {
  /** Each element's slot. No two elements of one survey share one. */
  readonly slots: Int32Array;
  /** Two words for each element. They change with its slot's owner, its version and its key. */
  readonly states: Int32Array;
  /** What reading all of them would copy. */
  readonly bytes: number;
}

/** @internal Up to `limit` elements, from `offset` places after the front, or before the back. */
export function survey(
  list: List<unknown>,
  codec: Codec<unknown>,
  offset: number,
  limit: number,
  reverse: boolean,
): Survey {
  const { access, length } = list;
  const { store } = access;
  const count: number = Math.max(0, Math.min(limit, length - offset));
  const slots: Int32Array = new Int32Array(count);
  const states: Int32Array = new Int32Array(2 * count);
  let bytes: number = 0;
  let gap: LinkAddress =
    count === 0 ? NIL : store.chains.gapAt(access.chain, reverse ? length - offset : offset);
  for (let index: number = 0; index < count; index++) {
    const link: LinkAddress = access.linkFrom(gap, reverse);
    const element: ElementAddress = access.elementOf(link);
    const hasKey: boolean = store.holders.tableOf(element) !== NIL;
    slots[index] = element;
    states[2 * index] = store.memory.get(element, SlotField.Stamp);
    states[2 * index + 1] = 2 * store.elements.revisionOf(element) + (hasKey ? 1 : 0);
    bytes += readSizeOf(store, element, codec);
    gap = access.gapPast(link, reverse);
  }
  return { slots, states, bytes };
}
