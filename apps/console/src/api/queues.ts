import type { Api } from './api';
import { isRefusal } from './http';
import type { Answer, List } from './json';

export const STAGES = ['working', 'delayed', 'dead'] as const;
export type Stage = (typeof STAGES)[number];

/** A list, with those that its jobs pass through. Any of them may be missing. */
export interface Queue extends Partial<Record<Stage, List>> {
  readonly name: string;
  readonly waiting?: List;
}

/** `mail:dead` belongs to `mail`, and any other name to itself. */
export function queueNameOf(list: string): string {
  return list.replace(/(?<=[^]):(working|delayed|dead)$/, '');
}

/** Undefined if it has the usual name. */
export function ownDeadList(list: List | undefined): string | undefined {
  return list?.deadList === `${list?.name ?? ''}:dead` ? undefined : list?.deadList;
}

function stageNames(name: string, waiting: List | undefined): string[] {
  return [`${name}:working`, `${name}:delayed`, waiting?.deadList ?? `${name}:dead`];
}

function queueFrom(name: string, lists: Map<string, List>): Queue {
  const waiting: List | undefined = lists.get(name);
  const [working, delayed, dead] = stageNames(name, waiting).map((stage) => lists.get(stage));
  return { name, waiting, working, delayed, dead };
}

/** Asks for those of `names` that `lists` lacks, and adds the ones that exist. */
async function addLists(api: Api, lists: Map<string, List>, names: string[]): Promise<void> {
  const found: Map<string, List> = await api.findLists(names.filter((name) => !lists.has(name)));
  for (const [name, list] of found) lists.set(name, list);
}

/** The queue that `list` is a stage of, if it is one. `name` is the queue to try. */
export async function loadQueue(api: Api, name: string, list: string): Promise<Queue> {
  const lists: Map<string, List> = await api.findLists([name, ...stageNames(name, undefined)]);
  const deadList: string | undefined = ownDeadList(lists.get(name));
  if (deadList !== undefined) await addLists(api, lists, [deadList]);
  const queue: Queue = queueFrom(name, lists);
  const isPart: boolean = name === list || STAGES.some((stage) => queue[stage]?.name === list);
  return isPart ? queue : loadQueue(api, list, list);
}

/** Groups a page of lists into queues, and fetches the stages that lie on other pages. */
export async function queuesOn(api: Api, page: Answer<'listLists'>): Promise<Queue[]> {
  const lists: Map<string, List> = new Map(page.lists.map((list) => [list.name, list]));
  const names: string[] = [...new Set(page.lists.map(({ name }) => queueNameOf(name)))];
  // A stage sorts after its queue. It can be on the next page only if this one ends between them.
  const last: string = page.nextPageToken === '' ? '' : (page.lists.at(-1)?.name ?? '');
  const cutOff: string[] = names.filter((name) => !lists.has(name) || last.startsWith(name));
  await addLists(
    api,
    lists,
    cutOff.flatMap((name) => [name, ...stageNames(name, undefined)]),
  );
  await addLists(
    api,
    lists,
    names.flatMap((name) => ownDeadList(lists.get(name)) ?? []),
  );

  const queues: Queue[] = names.map((name) => queueFrom(name, lists));
  // `mail:dead` is a list like any other once `mail` sends its dead jobs elsewhere.
  const shown: Set<List | undefined> = new Set(
    queues.flatMap(({ waiting, working, delayed, dead }) => [waiting, working, delayed, dead]),
  );
  const others: List[] = page.lists.filter((list) => !shown.has(list));
  return [...queues, ...others.map((waiting) => ({ name: waiting.name, waiting }))];
}

export interface Retried {
  readonly moved: number;
  /** Those that did not fit the queue's cap. */
  readonly left: number;
}

const RETRY_TRIES: number = 5;

/** Moves as many dead jobs as fit to the back of their queue. */
export async function retryDead(api: Api, list: string, from: string): Promise<Retried> {
  for (let tries: number = 1; ; tries++) {
    const lists: Map<string, List> = await api.findLists([list, from]);
    const { maxLength = Infinity, length = 0 } = lists.get(list) ?? {};
    const dead: number = lists.get(from)?.length ?? 0;
    const count: number = Math.min(dead, maxLength - length);
    if (count <= 0) return { moved: 0, left: dead };
    try {
      const { moved } = await api.call('splice', { list, from, stop: { index: count } });
      return { moved, left: dead - moved };
    } catch (error: unknown) {
      // Someone has changed one of the two lists since they were counted.
      if (!isRefusal(error, 'LIST_FULL', 'OUT_OF_RANGE') || tries === RETRY_TRIES) throw error;
    }
  }
}
