import { assertions, broken, invariant } from '../assertions';
import {
  type ChainAddress,
  type LinkAddress,
  NIL,
  type NodeAddress,
  type RunAddress,
} from '../memory/address';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { Branch, Chain, Link, Run, Side } from './records';
import type { Tree } from './tree';

/** Making, splitting and merging runs. Only these relabel links, and never more than one run's. */
export class Runs {
  constructor(
    private readonly memory: Memory,
    private readonly heap: Heap,
    private readonly tree: Tree,
  ) {}

  /** An empty run, the first of `chain`. */
  plant(chain: ChainAddress): RunAddress {
    if (this.memory.get(chain, Chain.Root) !== NIL) throw broken('only an empty chain is planted');
    const run: RunAddress = this.create();
    this.tree.setRoot(chain, run, 0);
    return run;
  }

  /** An empty run beside `run`. */
  addBeside(run: RunAddress, side: Side): RunAddress {
    const added: RunAddress = this.create();
    this.tree.addSibling(run, added, side);
    return added;
  }

  /** The link `steps` places after the first of `run`. */
  linkAt(run: RunAddress, steps: number): LinkAddress {
    let link: LinkAddress = this.memory.pointer(run, Run.First);
    for (let step: number = 0; step < steps; step++) link = this.memory.pointer(link, Link.Next);
    return link;
  }

  /** Makes `link` the last of its run. */
  splitAfter(link: LinkAddress): void {
    const { memory } = this;
    const run: RunAddress = memory.pointer(link, Link.Run);
    if (run === NIL) throw broken('a run is split at a link that is on a chain');
    const last: LinkAddress = memory.pointer(run, Run.Last);
    if (link === last) return;
    const right: RunAddress = this.addBeside(run, Side.After);
    const first: LinkAddress = memory.pointer(link, Link.Next);
    memory.set(right, Run.First, first);
    memory.set(right, Run.Last, last);
    memory.set(run, Run.Last, link);
    this.relabel(first, last, run, right);
  }

  /** Merges a small run into a sibling that has room. */
  mergeIfSmall(run: RunAddress): void {
    const { tree } = this;
    const size: number = tree.sizeOf(run);
    if (size > Run.SmallSize || tree.isRoot(run)) return;
    const parent: NodeAddress = tree.parentOf(run);
    const index: number = tree.indexInParent(run);
    const room: number = Run.MaxSize - size;
    if (index > 0 && tree.weightAt(parent, index - 1) <= room) {
      this.merge(tree.childAt(parent, index - 1) as RunAddress, run);
    } else if (index + 1 < tree.sizeOf(parent) && tree.weightAt(parent, index + 1) <= room) {
      this.merge(run, tree.childAt(parent, index + 1) as RunAddress);
    }
  }

  /** Makes one run of two adjacent ones that fit in one. */
  merge(left: RunAddress, right: RunAddress): void {
    const { memory, tree } = this;
    if (tree.sizeOf(left) + tree.sizeOf(right) > Run.MaxSize) {
      throw broken('merged runs fit in one');
    }
    if (assertions.areCostlyOn) {
      invariant(tree.runBeside(left, Side.After) === right, 'merged runs are neighbours');
    }
    const kept: RunAddress = tree.sizeOf(left) >= tree.sizeOf(right) ? left : right;
    const gone: RunAddress = kept === left ? right : left;
    this.relabel(memory.pointer(gone, Run.First), memory.pointer(gone, Run.Last), gone, kept);
    const end: Run.First | Run.Last = kept === left ? Run.Last : Run.First;
    memory.set(kept, end, memory.pointer(gone, end));
    tree.remove(gone);
  }

  resize(run: RunAddress, delta: number): void {
    this.memory.add(run, Branch.Size, delta);
    this.tree.addWeight(run, delta);
  }

  private create(): RunAddress {
    const run: RunAddress = this.heap.allocateBookkeeping(Run.Words) as RunAddress;
    this.memory.set(run, Branch.Size, 0);
    this.memory.set(run, Run.Last, NIL);
    return run;
  }

  private relabel(first: LinkAddress, last: LinkAddress, from: RunAddress, to: RunAddress): void {
    const { memory } = this;
    let count: number = 1;
    for (let link: LinkAddress = first; link !== last; link = memory.pointer(link, Link.Next)) {
      memory.set(link, Link.Run, to);
      count++;
    }
    memory.set(last, Link.Run, to);
    this.resize(from, -count);
    this.resize(to, count);
  }
}
