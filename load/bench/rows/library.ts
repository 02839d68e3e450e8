import { join } from 'node:path';
import { Arena, codecs, type List } from '@pinlist/arena';
import { type Node, Yallist } from 'yallist';
import { VALUE } from '../contest';
import {
  alternate,
  type Figure,
  MILLION,
  randomBelow,
  syncRateOf,
  times,
  versus,
} from '../measure';
import { outputOf, scratchFolder } from '../processes';

function movesPerSecond(move: (index: number) => void): number {
  const picks: Int32Array = new Int32Array(MILLION).map(() => randomBelow(MILLION));
  return syncRateOf(MILLION, () => {
    for (let at: number = 0; at < MILLION; at++) move(picks[at]);
  });
}

function stepsPerSecond(values: Iterable<unknown>): number {
  return syncRateOf(MILLION, () => {
    let steps: number = 0;
    for (const value of values) if (value !== null) steps++;
    if (steps !== MILLION) throw new Error(`a walk has met ${steps} elements`);
  });
}

export async function library(): Promise<Figure[]> {
  const list: List = new Arena().lists.create('l');
  const handles: BigUint64Array = new BigUint64Array(MILLION).map(() => list.insert(VALUE));
  const yallist: Yallist<Buffer> = new Yallist();
  const nodes: Node<Buffer>[] = times(MILLION, () => {
    yallist.push(VALUE);
    return yallist.tail as Node<Buffer>;
  });
  const tailq: string = join(scratchFolder(), 'tailq');
  await outputOf('gcc', ['-O2', '-o', tailq, 'load/bench/tailq.c']);
  const [ours, theirs, native] = await alternate([
    () => movesPerSecond((index) => list.move(handles[index], 'front')),
    () => movesPerSecond((index) => yallist.unshiftNode(nodes[index])),
    async () => Number(await outputOf(tailq, [])),
  ]);
  // The moves have shuffled both lists.
  const bare: List<undefined> = list.as(codecs.none);
  const [withValues, withoutValues, theirWalk] = await alternate([
    () => stepsPerSecond(list),
    () => stepsPerSecond(bare),
    () => stepsPerSecond(yallist),
  ]);
  const work: string = 'move a random element to the front, list of 1M';
  return [
    versus(work, 'ops/s', 'yallist', [ours, theirs]),
    versus(work, 'ops/s', 'TAILQ in C', [ours, native]),
    versus('walk a shuffled list of 1M, copying each value', 'ops/s', 'yallist', [
      withValues,
      theirWalk,
    ]),
    versus('walk a shuffled list of 1M, reading no values', 'ops/s', 'yallist', [
      withoutValues,
      theirWalk,
    ]),
  ];
}
