import { assertions, broken, invariant } from '../assertions';
import {
  type BranchAddress,
  type ChainAddress,
  type LinkAddress,
  NIL,
  type NodeAddress,
  type RunAddress,
} from '../memory/address';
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

  lengthOf(chain: ChainAddress): number {
    return this.memory.get(chain, Chain.Length);
  }

  last(chain: ChainAddress): LinkAddress {
    return this.memory.pointer(chain, Chain.Last);
  }

  /** The link after `gap`; NIL at the back. */
  after(chain: ChainAddress, gap: LinkAddress): LinkAddress {
    return gap === NIL
      ? this.memory.pointer(chain, Chain.First)
      : this.memory.pointer(gap, Link.Next);
  }

  /** The link before `link`, which is also the name of the gap before it. */
  before(chain: ChainAddress, link: LinkAddress): LinkAddress {
    return this.memory.get(chain, Chain.Singly) === 0
      ? this.memory.pointer(link, Link.Prev)
      : this.searchBefore(chain, link);
  }

  /** NIL for a link that is on no chain. */
  chainOf(link: LinkAddress): ChainAddress {
    const run: RunAddress = this.memory.pointer(link, Link.Run);
    return run === NIL ? NIL : this.tree.chainOf(run);
  }

  /** Makes two links neighbours. NIL stands for the chain's end. */
  connect(chain: ChainAddress, left: LinkAddress, right: LinkAddress): void {
    const { memory } = this;
    if (left === NIL) memory.set(chain, Chain.First, right);
    else memory.set(left, Link.Next, right);
    if (right === NIL) memory.set(chain, Chain.Last, left);
    else if (memory.get(chain, Chain.Singly) === 0) memory.set(right, Link.Prev, left);
  }

  /** Puts `link`, which is on no chain, into `gap`. */
  insert(chain: ChainAddress, gap: LinkAddress, link: LinkAddress): void {
    const { memory } = this;
    if (assertions.areCostlyOn) this.assertOn(chain, gap);
    const next: LinkAddress = this.after(chain, gap);
    const run: RunAddress = this.runWithRoom(chain, gap, next);
    const last: LinkAddress = memory.pointer(run, Run.Last);
    if (last === NIL || gap === NIL) memory.set(run, Run.First, link);
    if (last === NIL || last === gap) memory.set(run, Run.Last, link);
    memory.set(link, Link.Run, run);
    this.connect(chain, gap, link);
    this.connect(chain, link, next);
    this.runs.resize(run, 1);
  }

  /** Takes `link` off `chain`, which it must be on. */
  remove(chain: ChainAddress, link: LinkAddress): void {
    const { memory } = this;
    const run: RunAddress = memory.pointer(link, Link.Run);
    if (run === NIL) throw broken('a link that is removed is on a chain');
    if (assertions.areCostlyOn) this.assertOn(chain, link);
    const previous: LinkAddress = this.before(chain, link);
    const next: LinkAddress = memory.pointer(link, Link.Next);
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
  indexOfGap(chain: ChainAddress, gap: LinkAddress): number {
    if (gap === NIL) return 0;
    if (gap === this.last(chain)) return this.lengthOf(chain);
    const run: RunAddress = this.memory.pointer(gap, Link.Run);
    return this.tree.weightBefore(run) + this.indexInRun(chain, run, gap) + 1;
  }

  /** The gap that has `index` links before it, from 0 to the length. */
  gapAt(chain: ChainAddress, index: number): LinkAddress {
    if (index === 0) return NIL;
    if (index === this.lengthOf(chain)) return this.last(chain);
    const run: RunAddress = this.tree.runAt(chain, index - 1);
    return this.runs.linkAt(run, index - 1 - this.tree.weightBefore(run));
  }

  /** In a sorted chain, the gap after the last link that `precedes` what is sought. */
  search(chain: ChainAddress, precedes: (link: LinkAddress) => boolean): LinkAddress {
    const { memory, tree } = this;
    const last: LinkAddress = this.last(chain);
    if (last === NIL || precedes(last)) return last;
    let branch: BranchAddress = memory.pointer(chain, Chain.Root);
    for (let height: number = memory.get(chain, Chain.Height) - 1; height >= 0; height--) {
      const node: NodeAddress = branch as NodeAddress;
      let low: number = 0;
      for (let high: number = tree.sizeOf(node) - 1; low < high;) {
        const middle: number = (low + high + 1) >> 1;
        if (precedes(this.firstUnder(tree.childAt(node, middle), height))) low = middle;
        else high = middle - 1;
      }
      branch = tree.childAt(node, low);
    }
    let gap: LinkAddress = NIL;
    let link: LinkAddress = memory.pointer(branch as RunAddress, Run.First);
    for (; precedes(link); link = memory.pointer(link, Link.Next)) gap = link;
    return gap;
  }

  /** The run that a link in the gap between `gap` and `next` would join. It may be new, and empty. */
  runWithRoom(chain: ChainAddress, gap: LinkAddress, next: LinkAddress): RunAddress {
    const { memory, runs } = this;
    const neighbour: LinkAddress = gap === NIL ? next : gap;
    if (neighbour === NIL) return runs.plant(chain);
    const run: RunAddress = memory.pointer(neighbour, Link.Run);
    if (memory.get(run, Branch.Size) < Run.MaxSize) return run;
    // At either end a new run starts, so that a queue's runs stay full.
    if (gap === NIL) return runs.addBeside(run, Side.Before);
    if (next === NIL) return runs.addBeside(run, Side.After);
    runs.splitAfter(runs.linkAt(run, Run.MaxSize / 2 - 1));
    return memory.pointer(gap, Link.Run);
  }

  /** A costly assertion, for a link or a gap. */
  assertOn(chain: ChainAddress, gap: LinkAddress): void {
    invariant(gap === NIL || this.chainOf(gap) === chain, 'a link or a gap is on the chain named');
  }

  private firstUnder(branch: BranchAddress, height: number): LinkAddress {
    return height === 0
      ? this.memory.pointer(branch as RunAddress, Run.First)
      : this.firstUnder(this.tree.childAt(branch as NodeAddress, 0), height - 1);
  }

  /** Walks both ways at once where it can: the two cache misses overlap, and the nearer end wins. */
  private indexInRun(chain: ChainAddress, run: RunAddress, link: LinkAddress): number {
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

  private searchBefore(chain: ChainAddress, link: LinkAddress): LinkAddress {
    const { memory, tree } = this;
    if (link === memory.pointer(chain, Chain.First)) return NIL;
    const run: RunAddress = memory.pointer(link, Link.Run);
    let previous: LinkAddress = memory.pointer(run, Run.First);
    if (previous === link) {
      return memory.pointer(tree.runAt(chain, tree.weightBefore(run) - 1), Run.Last);
    }
    while (memory.get(previous, Link.Next) !== link) previous = memory.pointer(previous, Link.Next);
    return previous;
  }
}
