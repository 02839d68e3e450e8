import type { WatchResponse } from '@pinlist/protocol';
import type { Codec } from '../codecs';
import { elementOf } from '../messages';
import { unreadable } from '../transport/sender';
import type { Element } from '../types';
import type { View } from './types';

/** @internal A list to watch. */
export interface Watched {
  readonly name: string;
  readonly codec: Codec<unknown>;
}

/** @internal The views after one more message. A view that it does not change stays the same object. */
export function viewsAfter(
  { reset, changes }: WatchResponse,
  views: readonly View<unknown>[],
  lists: readonly Watched[],
): View<unknown>[] {
  const next: View<unknown>[] =
    reset === true
      ? lists.map(({ name }) => ({ list: name, elements: [], length: 0 }))
      : [...views];
  for (const { list, index, removed, elements: added, length } of changes) {
    const place: number = next.findIndex((view) => view.list === list);
    if (place === -1) throw unreadable('it changes a list that is not watched');
    const isCopy: boolean = next[place] !== views[place];
    const elements: Element<unknown>[] = isCopy
      ? (next[place].elements as Element<unknown>[])
      : [...next[place].elements];
    const { codec } = lists[place];
    elements.splice(index, removed, ...added.map((element) => elementOf(element, codec)));
    next[place] = { list, elements, length };
  }
  return next;
}
