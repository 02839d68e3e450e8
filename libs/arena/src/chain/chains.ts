import { type Address, NIL } from '../memory/address';
import type { Memory } from '../memory/memory';
import { Branch, Chain, Link, Run, Side } from './records';
import type { Runs } from './runs';
import type { Tree } from './tree';

/** Single links: adding, removing and finding them. `records.ts` shows the structure. */
export class Chains {
  constructor(
    private readonly memory: Memory,
    private readonly tree: Tree,
    private readonly runs: Runs,
  ) {}

  lengthOf(chain: Address): number {
    return this.memory.get(chain, Chain.Length);
  }

  last(chain: Address): Address {
    return this.memory.pointer(chain, Chain.Last);
  }

  /** The link after `gap`; NIL at the back. */
  after(chain: Address, gap: Address): Address {
    return gap === NIL
      ? this.memory.pointer(chain, Chain.First)
      : this.memory.pointer(gap, Link.Next);
  }

  /** The link before `link`, which is also the name of the gap before it. */
  before(chain: Address, link: Address): Address {
    return this.memory.get(chain, Chain.Singly) === 0
      ? this.memory.pointer(link, Link.Prev)
      : this.searchBefore(chain, link);
  }

  /** NIL for a link that is on no chain. */
  chainOf(link: Address): Address {
    const run: Address = this.memory.pointer(link, Link.Run);
    return run === NIL ? NIL : this.tree.chainOf(run);
  }

  /** Makes two links neighbours. NIL stands for the chain's end. */
  connect(chain: Address, left: Address, right: Address): void {
    const { memory } = this;
    if (left === NIL) memory.set(chain, Chain.First, right);
    else memory.set(left, Link.Next, right);
    if (right === NIL) memory.set(chain, Chain.Last, left);
    else if (memory.get(chain, Chain.Singly) === 0) memory.set(right, Link.Prev, left);
  }

  /** Puts `link`, which is on no chain, into `gap`. */
  insert(chain: Address, gap: Address, link: Address): void {
    const { memory } = this;
    const next: Address = this.after(chain, gap);
    const run: Address = this.runWithRoom(chain, gap, next);
    const last: Address = memory.pointer(run, Run.Last);
    if (last === NIL || gap === NIL) memory.set(run, Run.First, link);
    if (last === NIL || last === gap) memory.set(run, Run.Last, link);
    memory.set(link, Link.Run, run);
    this.connect(chain, gap, link);
    this.connect(chain, link, next);
    this.runs.resize(run, 1);
  }

  /** Takes `link` off `chain`, which it must be on. */
  remove(chain: Address, link: Address): void {
    const { memory } = this;
    const run: Address = memory.pointer(link, Link.Run);
    const previous: Address = this.before(chain, link);
    const next: Address = memory.pointer(link, Link.Next);
    this.connect(chain, previous, next);
    memory.set(link, Link.Run, NIL);
    this.runs.resize(run, -1);
    if (memory.get(run, Run.First) === link) memory.set(run, Run.First, next);
    if (memory.get(run, Run.Last) === link) memory.set(run, Run.Last, previous);
    const size: number = memory.get(run, Branch.Size);
    if (size === 0) this.tree.remove(run);
    else if (size <= Run.SmallSize) this.runs.mergeIfSmall(run);
  }

  /** How many links come before `gap`. */
  indexOfGap(chain: Address, gap: Address): number {
    if (gap === NIL) return 0;
    if (gap === this.last(chain)) return this.lengthOf(chain);
    const run: Address = this.memory.pointer(gap, Link.Run);
    return this.tree.weightBefore(run) + this.indexInRun(chain, run, gap) + 1;
  }

  /** The gap that has `index` links before it, from 0 to the length. */
  gapAt(chain: Address, index: number): Address {
    if (index === 0) return NIL;
    if (index === this.lengthOf(chain)) return this.last(chain);
    const run: Address = this.tree.runAt(chain, index - 1);
    return this.runs.linkAt(run, index - 1 - this.tree.weightBefore(run));
  }

  /** In a sorted chain, the gap after the last link that `precedes` what is sought. */
  search(chain: Address, precedes: (link: Address) => boolean): Address {
    const { memory, tree } = this;
    const last: Address = this.last(chain);
    if (last === NIL || precedes(last)) return last;
    let branch: Address = memory.pointer(chain, Chain.Root);
    for (let height: number = memory.get(chain, Chain.Height) - 1; height >= 0; height--) {
      let low: number = 0;
      for (let high: number = tree.sizeOf(branch) - 1; low < high;) {
        const middle: number = (low + high + 1) >> 1;
        if (precedes(this.firstUnder(tree.childAt(branch, middle), height))) low = middle;
        else high = middle - 1;
      }
      branch = tree.childAt(branch, low);
    }
    let gap: Address = NIL;
    let link: Address = memory.pointer(branch, Run.First);
    for (; precedes(link); link = memory.pointer(link, Link.Next)) gap = link;
    return gap;
  }

  /** The run that a link in the gap between `gap` and `next` would join. It may be new, and empty. */
  runWithRoom(chain: Address, gap: Address, next: Address): Address {
    const { memory, runs } = this;
    const neighbour: Address = gap === NIL ? next : gap;
    if (neighbour === NIL) return runs.plant(chain);
    const run: Address = memory.pointer(neighbour, Link.Run);
    if (memory.get(run, Branch.Size) < Run.MaxSize) return run;
    // At either end a new run starts, so that a queue's runs stay full.
    if (gap === NIL) return runs.addBeside(run, Side.Before);
    if (next === NIL) return runs.addBeside(run, Side.After);
    runs.splitAfter(runs.linkAt(run, Run.MaxSize / 2 - 1));
    return memory.pointer(gap, Link.Run);
  }

  private firstUnder(branch: Address, height: number): Address {
    return height === 0
      ? this.memory.pointer(branch, Run.First)
      : this.firstUnder(this.tree.childAt(branch, 0), height - 1);
  }

  /** Walks both ways at once where it can: the two cache misses overlap, and the nearer end wins. */
  private indexInRun(chain: Address, run: Address, link: Address): number {
    const words: Int32Array = this.memory.words;
    const first: number = words[run + Run.First];
    const last: number = words[run + Run.Last];
    const doubly: boolean = words[chain + Chain.Singly] === 0;
    let ahead: number = link;
    let behind: number = link;
    for (let steps: number = 0; ; steps++) {
      if (behind === first) return steps;
      if (ahead === last) return words[run + Branch.Size] - 1 - steps;
      ahead = words[ahead + Link.Next];
      if (doubly) behind = words[behind + Link.Prev];
    }
  }

  private searchBefore(chain: Address, link: Address): Address {
    const { memory, tree } = this;
    if (link === memory.pointer(chain, Chain.First)) return NIL;
    const run: Address = memory.pointer(link, Link.Run);
    let previous: Address = memory.pointer(run, Run.First);
    if (previous === link) {
      return memory.pointer(tree.runAt(chain, tree.weightBefore(run) - 1), Run.Last);
    }
    while (memory.get(previous, Link.Next) !== link) previous = memory.pointer(previous, Link.Next);
    return previous;
  }
}
