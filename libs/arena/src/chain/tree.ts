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

  /**
   * Gives the empty chain `into` the runs from `right` on. `left` is the run before it.
   *
   * It climbs from `left` to the root. Each node on the way gives all that lies right of the path
   * to a new node, its twin, and the twins make up the new tree. Here seven runs of 10 links each
   * are cut between d and e. Real nodes have many more children.
   *
   *             R [20|30|20]                     R [20|20]           R' [10|20]
   *          ┌─────┘  │  └─────┐                 ┌───┘  │                 │  └───┐
   *          P        Q        S       ──▶       P      Q                 Q'     S
   *         a b     c d¦e     f g               a b    c d                e     f g
   *
   * 1. At Q, e lies right of d. It goes to the twin Q', which then weighs 10.
   * 2. At R, the weight of Q drops by those 10. The twin R' takes Q', and then S: it weighs 30.
   * 3. R' is the root of `into`, and the lengths of the two chains are 40 and 30.
   * 4. Nodes along the cut, such as Q', may now be too small. `mendEdge` refills them.
   *
   * A cut between e and f would find nothing to give at Q, and make its first twin at R. That twin
   * would take S whole. So the two trees always start out equally tall.
   */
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

  /**
   * Joins two trees. The tree of `donor` goes to one side of another, which is at least as tall, and
   * whose outermost run on that side is `edgeRun`. The caller must empty the record of `donor`.
   *
   * The donor's root becomes the sibling of the branch at its own height, so all runs stay equally
   * deep. Here D, of height 1, goes after the edge run d. Each run has 10 links.
   *
   *         R [20|20]                                  R [20|20|30]
   *        ┌───┘  │                                   ┌───┘  │  └───┐
   *        P      Q      +      D         ──▶         P      Q      D
   *       a b    c d          e f g                  a b    c d   e f g
   *
   * 1. One level above d is Q, the host.
   * 2. D hangs beside Q. A full R would split first, and if Q were the root, it would get a parent.
   * 3. The 30 links of D are added to each weight above it, and to the chain's length.
   * 4. A root may have only two children, and D is a root no more. So it is refilled, or else the
   *    host is, if that was a root too and is the smaller.
   */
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

  /** Refills the nodes above `run`. It starts at the top, so that each has a sibling to take from. */
  private mendEdge(chain: ChainAddress, run: RunAddress): void {
    this.shrinkRoot(chain);
    for (let height: number = this.memory.get(chain, Chain.Height) - 1; height > 0; height--) {
      this.refill(this.ancestorOf(run, height) as NodeAddress);
    }
  }
}
