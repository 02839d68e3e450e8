import { assertions, broken, invariant } from '../assertions';
import {
  type BranchAddress,
  type ChainAddress,
  type LinkAddress,
  NIL,
  offset,
  type RunAddress,
} from '../memory/address';
import type { Memory } from '../memory/memory';
import { ROOT, Root } from '../memory/roots';
import type { Chains } from './chains';
import { Branch, Chain, Link, Run, Side } from './records';
import type { Runs } from './runs';
import type { Tree } from './tree';

const RANGE: ChainAddress = offset(ROOT, Root.RangeChain) as ChainAddress;
const TAIL: ChainAddress = offset(ROOT, Root.TailChain) as ChainAddress;

/** Moves ranges of any length in O(log n). Everything is made of `cut` and `append`. */
export class Splicer {
  constructor(
    private readonly memory: Memory,
    private readonly tree: Tree,
    private readonly runs: Runs,
    private readonly chains: Chains,
  ) {}

  /**
   * Moves the links between gaps `start` and `stop` of `from` into gap `at` of `to`.
   * `start` must come before `stop`, and `at` must not lie between them or be `stop`.
   *
   * Three cuts and three appends do it, with two spare chains. To move b c between x and y:
   *
   *                          from       to           RANGE   TAIL
   *                          a b c d    x y
   *   cut at `stop`          a b c      x y                  d
   *   cut at `start`         a          x y          b c     d
   *   append TAIL            a d        x y          b c
   *   cut at `at`            a d        x            b c     y
   *   append RANGE, TAIL     a d        x b c y
   */
  splice(
    from: ChainAddress,
    start: LinkAddress,
    stop: LinkAddress,
    to: ChainAddress,
    at: LinkAddress,
  ): void {
    if (assertions.areCostlyOn) this.assertSpliceable(from, start, stop, to, at);
    const singly: number = this.memory.get(from, Chain.Singly);
    this.memory.set(RANGE, Chain.Singly, singly);
    this.memory.set(TAIL, Chain.Singly, singly);

    this.cut(from, stop, TAIL);
    this.cut(from, start, RANGE);
    this.append(from, TAIL);

    this.cut(to, at, TAIL);
    this.append(to, RANGE);
    this.append(to, TAIL);
  }

  /** The two chains trade all their links, in O(1). */
  swap(a: ChainAddress, b: ChainAddress): void {
    const { memory } = this;
    if (memory.get(a, Chain.Singly) !== memory.get(b, Chain.Singly)) {
      throw broken('chains that trade links have the same linkage');
    }
    for (let field: number = 0; field < Chain.ContentWords; field++) {
      const word: number = memory.get(a, field);
      memory.set(a, field, memory.get(b, field));
      memory.set(b, field, word);
    }
    this.claimRoot(a);
    this.claimRoot(b);
  }

  /** Moves all that follows `gap` to the empty chain `into`. */
  private cut(chain: ChainAddress, gap: LinkAddress, into: ChainAddress): void {
    const { chains, runs } = this;
    const last: LinkAddress = chains.last(chain);
    if (gap === last) return;
    if (gap === NIL) return this.swap(chain, into);
    const next: LinkAddress = chains.after(chain, gap);

    runs.splitAfter(gap);
    this.tree.cut(chain, this.runOf(gap), this.runOf(next), into);
    chains.connect(chain, gap, NIL);
    chains.connect(into, NIL, next);
    chains.connect(into, last, NIL);
    runs.mergeIfSmall(this.runOf(gap));
    runs.mergeIfSmall(this.runOf(next));
  }

  /**
   * Moves all of `tail` to the back of `chain`. The seam is the last link of `chain`.
   *
   *   chain: first ⇄ … ⇄ seam       tail: next ⇄ … ⇄ last
   *                 └─ left ─┘           └ right ┘             the runs that meet
   *
   * `Tree.graft` hangs the shorter tree on the taller. If `tail` is the taller, the records first trade
   * contents, and the old front is grafted before `right`. Then the links are connected. Last, `left`
   * and `right` become one run if they fit, as runs of 20 and 5 links do. Else every splice would
   * leave more and smaller runs behind.
   */
  private append(chain: ChainAddress, tail: ChainAddress): void {
    const { memory, chains, tree } = this;
    const seam: LinkAddress = chains.last(chain);
    const next: LinkAddress = chains.after(tail, NIL);
    if (next === NIL) return;
    if (seam === NIL) return this.swap(chain, tail);
    const first: LinkAddress = chains.after(chain, NIL);
    const last: LinkAddress = chains.last(tail);
    const left: RunAddress = this.runOf(seam);
    const right: RunAddress = this.runOf(next);

    if (memory.get(chain, Chain.Height) >= memory.get(tail, Chain.Height)) {
      tree.graft(left, Side.After, tail);
    } else {
      this.swap(chain, tail);
      tree.graft(right, Side.Before, tail);
    }
    memory.clear(tail, Chain.ContentWords);
    chains.connect(chain, NIL, first);
    chains.connect(chain, seam, next);
    chains.connect(chain, last, NIL);
    if (tree.sizeOf(left) + tree.sizeOf(right) <= Run.MaxSize) this.runs.merge(left, right);
  }

  private assertSpliceable(
    from: ChainAddress,
    start: LinkAddress,
    stop: LinkAddress,
    to: ChainAddress,
    at: LinkAddress,
  ): void {
    const { chains } = this;
    chains.assertOn(from, start);
    chains.assertOn(from, stop);
    chains.assertOn(to, at);
    const low: number = chains.indexOfGap(from, start);
    const high: number = chains.indexOfGap(from, stop);
    const index: number = chains.indexOfGap(to, at);
    invariant(low < high, 'a range starts before it stops');
    invariant(from !== to || index <= low || index > high, 'a range is not spliced into itself');
  }

  private runOf(link: LinkAddress): RunAddress {
    return this.memory.pointer(link, Link.Run);
  }

  private claimRoot(chain: ChainAddress): void {
    const root: BranchAddress = this.memory.pointer(chain, Chain.Root);
    if (root !== NIL) this.memory.set(root, Branch.Up, ~chain);
  }
}
