import { type Arena, codecs, type Element, type List } from '@pinlist/arena';
import type { End, QueueFront } from '@pinlist/protocol';
import { isListName } from './list-name';

export const enum Queues {
  /** Looking at this many takes a millisecond or two. */
  Most = 4000,
  /** A look keeps this many, which leaves room for new ones. */
  Kept = 3000,
  /** The names that one look searches for queues from before the start. */
  SearchStep = 1000,
}

/** A list with such a name shows that the one without the suffix is a queue. */
const COMPANION: RegExp = /:(working|delayed|dead)$/;

interface Queue {
  readonly name: string;
  /** Undefined until the list has been seen to exist. */
  list: List<undefined> | undefined;
  /** The end that Pop takes from. */
  end: End;
  /** What was there at the last look. */
  front: Element<undefined> | undefined;
  frontSinceMs: number;
  /** Since the last look. */
  wasPopped: boolean;
}

/**
 * Knows how long the front of each queue has been there, with no timestamp in any element: it looks
 * now and then, and notes when it first saw each front. So an age is never too high.
 */
export class QueueFronts {
  private readonly queues: Map<string, Queue> = new Map();
  /** Where the search through all names goes on. Undefined once it is through. */
  private searchedTo: string | undefined = '';

  constructor(private readonly arena: Arena) {}

  get size(): number {
    return this.queues.size;
  }

  get names(): Iterable<string> {
    return this.queues.keys();
  }

  /** A Pop has named the list, so it is a queue. Returns whether it is being followed. */
  notePop(name: string, end: End): boolean {
    const queue: Queue | undefined = this.add(name);
    if (queue === undefined) return false;
    queue.end = end;
    queue.wasPopped = true;
    return true;
  }

  /** From now on the list is a queue, if there is room. */
  add(name: string): Queue | undefined {
    let queue: Queue | undefined = this.queues.get(name);
    if (queue !== undefined || this.queues.size === Queues.Most) return queue;
    if (!isListName(this.arena, name)) return undefined;
    queue = {
      name,
      list: undefined,
      end: 'front',
      front: undefined,
      frontSinceMs: 0,
      wasPopped: false,
    };
    this.queues.set(name, queue);
    return queue;
  }

  look(nowMs: number): void {
    this.search();
    for (const queue of this.queues.values()) {
      queue.list ??= this.arena.lists.find(queue.name)?.as(codecs.none);
      const { front: before } = queue;
      const front: Element<undefined> | undefined = frontOf(queue);
      // A job that was claimed and came back has a new version. So has one that was only edited.
      const hasLeft: boolean = queue.wasPopped && front?.version !== before?.version;
      if (front?.handle !== before?.handle || hasLeft) queue.frontSinceMs = nowMs;
      queue.front = front;
      queue.wasPopped = false;
    }
    if (this.queues.size <= Queues.Kept) return;
    for (const { name } of this.byAge().slice(Queues.Kept)) this.queues.delete(name);
  }

  /** Looks, and returns the queues whose fronts are the oldest. */
  oldest(count: number, nowMs: number): QueueFront[] {
    this.look(nowMs);
    return this.byAge()
      .filter(({ front }) => front !== undefined)
      .slice(0, count)
      .map(({ name, frontSinceMs }) => {
        const list: List = this.arena.lists.get(name);
        const { paused } = this.arena.host.rules.of(list);
        return { list: name, frontAgeMs: nowMs - frontSinceMs, length: list.length, paused };
      });
  }

  /** The empty ones come last. */
  private byAge(): Queue[] {
    const since = ({ front, frontSinceMs }: Queue): number =>
      front === undefined ? Number.MAX_VALUE : frontSinceMs;
    return [...this.queues.values()].sort((a, b) => since(a) - since(b));
  }

  /** The workers of a queue may have died before this process began, so that no Pop will name it. */
  private search(): void {
    const { arena, searchedTo: after } = this;
    if (after === undefined) return;
    const names: string[] = arena.lists.names({ after, limit: Queues.SearchStep });
    this.searchedTo = names.at(Queues.SearchStep - 1);
    for (const name of names) {
      const { maxAttempts, paused } = arena.host.rules.of(arena.lists.get(name));
      if (maxAttempts > 0 || paused) this.add(name);
      if (COMPANION.test(name)) this.add(name.replace(COMPANION, ''));
    }
  }
}

function frontOf({ list, end }: Queue): Element<undefined> | undefined {
  if (list?.exists !== true) return undefined;
  return end === 'front' ? list.first() : list.last();
}
