import { broken } from '../assertions';
import {
  type BranchAddress,
  type ChainAddress,
  NIL,
  type NodeAddress,
  type RunAddress,
} from '../memory/address';
import { Nodes } from './nodes';
import { Chain, Node, Side } from './records';

/** The counted B-tree over a chain's runs: adding, removing, cutting and grafting, balanced. */
export class Tree extends Nodes {
  /** Hangs `sibling` beside `branch`, with no weight yet. */
  addSibling(branch: BranchAddress, sibling: BranchAddress, side: Side): void {
    if (this.isRoot(branch)) this.growRoot(this.chainOf(branch));
    else if (this.sizeOf(this.parentOf(branch)) === Node.MaxSize) this.split(this.parentOf(branch));
    const parent: NodeAddress = this.parentOf(branch);
    const index: number = this.indexInParent(branch) + side;
    this.slide(parent, index, 1);
    this.setChild(parent, index, sibling, 0);
  }

  /** Frees `branch`, which must be empty. */
  remove(branch: BranchAddress): void {
    if (this.sizeOf(branch) !== 0) throw broken('a branch that is freed is empty');
    if (this.isRoot(branch)) {
      this.memory.set(this.chainOf(branch), Chain.Root, NIL);
    } else {
      const parent: NodeAddress = this.parentOf(branch);
      this.slide(parent, this.indexInParent(branch) + 1, -1);
      if (this.isRoot(parent)) this.shrinkRoot(this.chainOf(parent));
      else this.refill(parent);
    }
    this.heap.free(branch);
  }

  /** Gives the empty chain `into` the runs from `right` on. `left` is the run before it. */
  cut(chain: ChainAddress, left: RunAddress, right: RunAddress, into: ChainAddress): void {
    const { memory } = this;
    if (memory.get(into, Chain.Root) !== NIL) throw broken('a cut goes into an empty chain');
    let twin: NodeAddress = NIL;
    let twinWeight: number = 0;
    for (let branch: BranchAddress = left; !this.isRoot(branch); branch = this.parentOf(branch)) {
      const parent: NodeAddress = this.parentOf(branch);
      const index: number = this.indexInParent(branch);
      const after: number = this.sizeOf(parent) - index - 1;
      if (twin === NIL && after === 0) continue;
      const node: NodeAddress = this.createNode();
      if (twin !== NIL) {
        memory.add(parent, Node.Weights + index, -twinWeight);
        this.slide(node, 0, 1);
        this.setChild(node, 0, twin, twinWeight);
      }
      twinWeight += this.moveChildren(parent, index + 1, after, node, this.sizeOf(node));
      twin = node;
    }
    if (twin === NIL) throw broken('a run follows a cut');
    this.setRoot(into, twin, memory.get(chain, Chain.Height));
    memory.set(into, Chain.Length, twinWeight);
    memory.add(chain, Chain.Length, -twinWeight);
    this.mendEdge(chain, left);
    this.mendEdge(into, right);
  }

  /** Hangs the tree of `donor` on one side of a tree as tall or taller, whose edge run is given. */
  graft(edgeRun: RunAddress, side: Side, donor: ChainAddress): void {
    const { memory } = this;
    const height: number = memory.get(donor, Chain.Height);
    const root: BranchAddress = memory.pointer(donor, Chain.Root);
    if (root === NIL) throw broken('a tree that is grafted has a root');
    const host: BranchAddress = this.ancestorOf(edgeRun, height);
    this.addSibling(host, root, side);
    this.addWeight(root, memory.get(donor, Chain.Length));
    if (height === 0) return;
    this.refill((this.sizeOf(host) < this.sizeOf(root) ? host : root) as NodeAddress);
  }

  private growRoot(chain: ChainAddress): void {
    const { memory } = this;
    const node: NodeAddress = this.createNode();
    this.slide(node, 0, 1);
    this.setChild(node, 0, memory.pointer(chain, Chain.Root), memory.get(chain, Chain.Length));
    this.setRoot(chain, node, memory.get(chain, Chain.Height) + 1);
  }

  private shrinkRoot(chain: ChainAddress): void {
    const { memory } = this;
    for (let height: number = memory.get(chain, Chain.Height); height > 0; height--) {
      const root: NodeAddress = memory.pointer(chain, Chain.Root) as NodeAddress;
      if (this.sizeOf(root) > 1) return;
      this.setRoot(chain, this.childAt(root, 0), height - 1);
      this.heap.free(root);
    }
  }

  private split(node: NodeAddress): void {
    const right: NodeAddress = this.createNode();
    this.addSibling(node, right, Side.After);
    this.divide(node, right, this.sizeOf(node) >> 1);
  }

  /** Moves children between two adjacent nodes until `left` has `leftSize`. */
  private divide(left: NodeAddress, right: NodeAddress, leftSize: number): void {
    const size: number = this.sizeOf(left);
    const gained: number =
      leftSize > size
        ? this.moveChildren(right, 0, leftSize - size, left, size)
        : -this.moveChildren(left, leftSize, size - leftSize, right, 0);
    this.addWeight(left, gained);
    this.addWeight(right, -gained);
  }

  /** Brings `node` up to the minimum size. It must have a sibling. */
  private refill(node: NodeAddress): void {
    if (this.sizeOf(node) >= Node.MinSize) return;
    const parent: NodeAddress = this.parentOf(node);
    if (this.sizeOf(parent) < 2) throw broken('a node that is refilled has a sibling');
    const leftIndex: number = Math.max(0, this.indexInParent(node) - 1);
    const left: NodeAddress = this.childAt(parent, leftIndex) as NodeAddress;
    const right: NodeAddress = this.childAt(parent, leftIndex + 1) as NodeAddress;
    const total: number = this.sizeOf(left) + this.sizeOf(right);
    if (total > Node.MaxSize) {
      this.divide(left, right, total >> 1);
    } else {
      this.divide(left, right, total);
      this.remove(right);
    }
  }

  /** A cut leaves thin nodes above `run`. Going downwards, each has a sibling by its turn. */
  private mendEdge(chain: ChainAddress, run: RunAddress): void {
    this.shrinkRoot(chain);
    for (let height: number = this.memory.get(chain, Chain.Height) - 1; height > 0; height--) {
      this.refill(this.ancestorOf(run, height) as NodeAddress);
    }
  }
}
