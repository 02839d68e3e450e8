import type { Arena, List } from '@pinlist/arena';
import type { DeadList } from '@pinlist/protocol';
import { isListName } from './list-name';

/** The queues' dead lists that are not empty, the longest first. */
export function deadListsOf(arena: Arena, queues: Iterable<string>): DeadList[] {
  const found: DeadList[] = [];
  for (const queue of queues) {
    const source: List | undefined = arena.lists.find(queue);
    const list: string = (source && arena.host.rules.deadListOf(source)) ?? `${queue}:dead`;
    const length: number = isListName(arena, list) ? (arena.lists.find(list)?.length ?? 0) : 0;
    if (length > 0) found.push({ list, queue, length });
  }
  return found.sort((a, b) => b.length - a.length);
}
