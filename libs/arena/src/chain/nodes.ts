import { broken } from '../assertions';
import {
  type Address,
  type BranchAddress,
  type ChainAddress,
  NIL,
  type NodeAddress,
  offset,
  type RunAddress,
} from '../memory/address';
import type { Heap } from '../memory/heap';
import type { Memory } from '../memory/memory';
import { Branch, Chain, Node, Side } from './records';

/** The node that holds `cell`, the address of a weight. */
export function nodeOf(cell: number): NodeAddress {
  return (cell & -Node.Words) as NodeAddress;
}

/** Reading the counted tree, and keeping its weights true. Nothing here keeps it balanced. */
export class Nodes {
  constructor(
    protected readonly memory: Memory,
    protected readonly heap: Heap,
  ) {}

  sizeOf(branch: BranchAddress): number {
    return this.memory.get(branch, Branch.Size);
  }

  isRoot(branch: BranchAddress): boolean {
    return this.memory.get(branch, Branch.Up) < 0;
  }

  chainOf(branch: BranchAddress): ChainAddress {
    let up: number = this.memory.get(branch, Branch.Up);
    while (up > 0) up = this.memory.get(nodeOf(up), Branch.Up);
    return ~up as ChainAddress;
  }

  /** Records that `branch` has gained `delta` links. */
  addWeight(branch: BranchAddress, delta: number): void {
    const { memory } = this;
    let up: number = memory.get(branch, Branch.Up);
    for (; up > 0; up = memory.get(nodeOf(up), Branch.Up)) memory.add(up as Address, 0, delta);
    memory.add(~up as ChainAddress, Chain.Length, delta);
  }

  /** How many links of the chain come before those of `branch`. */
  weightBefore(branch: BranchAddress): number {
    const words: Int32Array = this.memory.words;
    let weight: number = 0;
    for (let up: number = words[branch + Branch.Up]; up > 0; up = words[nodeOf(up) + Branch.Up]) {
      for (let cell: number = nodeOf(up) + Node.Weights; cell < up; cell++) weight += words[cell];
    }
    return weight;
  }

  /** The run that holds link number `index`, which must exist. */
  runAt(chain: ChainAddress, index: number): RunAddress {
    const words: Int32Array = this.memory.words;
    let branch: number = words[chain + Chain.Root];
    let rest: number = index;
    for (let height: number = words[chain + Chain.Height]; height > 0; height--) {
      let cell: number = branch + Node.Weights;
      while (rest >= words[cell]) rest -= words[cell++];
      branch = words[cell + Node.ToChild];
    }
    return branch as RunAddress;
  }

  /** The neighbour of `run` on that side, or NIL at the chain's end. */
  runBeside(run: RunAddress, side: Side): RunAddress {
    const step: number = side === Side.After ? 1 : -1;
    let branch: BranchAddress = run;
    for (let height: number = 0; !this.isRoot(branch); height++) {
      const index: number = this.indexInParent(branch) + step;
      branch = this.parentOf(branch);
      if (index < 0 || index === this.sizeOf(branch)) continue;
      branch = this.childAt(branch, index);
      for (; height > 0; height--) {
        const edge: number = side === Side.After ? 0 : this.sizeOf(branch) - 1;
        branch = this.childAt(branch as NodeAddress, edge);
      }
      return branch as RunAddress;
    }
    return NIL;
  }

  childAt(node: NodeAddress, index: number): BranchAddress {
    return this.memory.pointer(node, Node.Weights + Node.ToChild + index) as BranchAddress;
  }

  weightAt(node: NodeAddress, index: number): number {
    return this.memory.get(node, Node.Weights + index);
  }

  /** `branch` must not be the root. */
  parentOf(branch: BranchAddress): NodeAddress {
    return nodeOf(this.memory.get(branch, Branch.Up));
  }

  indexInParent(branch: BranchAddress): number {
    return (this.memory.get(branch, Branch.Up) & (Node.Words - 1)) - Node.Weights;
  }

  setRoot(chain: ChainAddress, root: BranchAddress, height: number): void {
    this.memory.set(chain, Chain.Root, root);
    this.memory.set(chain, Chain.Height, height);
    this.memory.set(root, Branch.Up, ~chain);
  }

  protected ancestorOf(run: RunAddress, height: number): BranchAddress {
    let branch: BranchAddress = run;
    for (let level: number = 0; level < height; level++) branch = this.parentOf(branch);
    return branch;
  }

  protected createNode(): NodeAddress {
    const node: NodeAddress = this.heap.allocateBookkeeping(Node.Words) as NodeAddress;
    this.memory.set(node, Branch.Size, 0);
    return node;
  }

  protected setChild(node: NodeAddress, index: number, child: BranchAddress, weight: number): void {
    const cell: Address = offset(node, Node.Weights + index);
    this.memory.set(cell, 0, weight);
    this.memory.set<number>(cell, Node.ToChild, child);
    this.memory.set(child, Branch.Up, cell);
  }

  /** Slides the children from `index` on by `distance`, which opens or closes a hole. */
  protected slide(node: NodeAddress, index: number, distance: number): void {
    const size: number = this.sizeOf(node);
    if (size + distance > Node.MaxSize) throw broken('a node has room for its children');
    for (let step: number = 0; step < size - index; step++) {
      const from: number = distance > 0 ? size - 1 - step : index + step;
      this.setChild(node, from + distance, this.childAt(node, from), this.weightAt(node, from));
    }
    this.memory.set(node, Branch.Size, size + distance);
  }

  /** Returns the weight that moved, which the caller must account for above both nodes. */
  protected moveChildren(
    from: NodeAddress,
    start: number,
    count: number,
    to: NodeAddress,
    at: number,
  ): number {
    let moved: number = 0;
    this.slide(to, at, count);
    for (let step: number = 0; step < count; step++) {
      const weight: number = this.weightAt(from, start + step);
      this.setChild(to, at + step, this.childAt(from, start + step), weight);
      moved += weight;
    }
    this.slide(from, start + count, -count);
    return moved;
  }
}
