import { invariant } from '../assertions';
import { Branch, Chain, Link, Node, Run } from '../chain/records';
import {
  type BranchAddress,
  type ChainAddress,
  type LinkAddress,
  NIL,
  type NodeAddress,
  type RunAddress,
} from '../memory/address';
import type { Store } from '../store/store';
import type { Census } from './census';

/** Checks a chain's links against its runs and its tree, and visits the links in order. */
export function verifyChain(
  { memory, tree, chains }: Store,
  census: Census,
  chain: ChainAddress,
  visit: (link: LinkAddress) => void,
): void {
  const doubly: boolean = memory.get(chain, Chain.Singly) === 0;
  let previous: LinkAddress = NIL;

  function weighRun(run: RunAddress): number {
    const size: number = tree.sizeOf(run);
    invariant(size >= 1 && size <= Run.MaxSize, 'a run has 1 to 32 links');
    invariant(memory.get(run, Run.First) === chains.after(chain, previous), 'runs are in order');
    for (let step: number = 0; step < size; step++) {
      const link: LinkAddress = chains.after(chain, previous);
      invariant(link !== NIL && memory.get(link, Link.Run) === run, 'a link names its run');
      invariant(!doubly || memory.get(link, Link.Prev) === previous, 'prev mirrors next');
      visit(link);
      previous = link;
    }
    invariant(memory.get(run, Run.Last) === previous, 'a run knows its last link');
    return size;
  }

  function weigh(branch: BranchAddress, height: number, up: number): number {
    census.claim(branch);
    invariant(memory.get(branch, Branch.Up) === up, 'a branch points at its weight');
    if (height === 0) return weighRun(branch as RunAddress);
    const node: NodeAddress = branch as NodeAddress;
    const size: number = tree.sizeOf(node);
    invariant(size >= (up < 0 ? 2 : Node.MinSize) && size <= Node.MaxSize, 'a node is filled');
    let total: number = 0;
    for (let index: number = 0; index < size; index++) {
      const cell: number = node + Node.Weights + index;
      const weight: number = weigh(tree.childAt(node, index), height - 1, cell);
      invariant(weight === tree.weightAt(node, index), 'a weight counts its links');
      total += weight;
    }
    return total;
  }

  const root: BranchAddress = memory.pointer(chain, Chain.Root);
  const length: number = root === NIL ? 0 : weigh(root, memory.get(chain, Chain.Height), ~chain);
  invariant(length === chains.lengthOf(chain), 'a chain knows its length');
  invariant(previous === chains.last(chain), 'a chain knows its last link');
  invariant(chains.after(chain, previous) === NIL, 'nothing follows the last link');
}
