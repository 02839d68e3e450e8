import { assertions, broken, invariant } from '../assertions';
import { type ChainAddress, type LinkAddress, NIL, type RunAddress } from '../memory/address';
import type { Memory } from '../memory/memory';
import type { Chains } from './chains';
import { Branch, Chain, Link, Run, Side } from './records';
import type { Runs } from './runs';
import type { Tree } from './tree';

/** Reads, inserts and removes many neighbours at once. Such an array of links is a stretch. */
export class Stretches {
  constructor(
    private readonly memory: Memory,
    private readonly tree: Tree,
    private readonly runs: Runs,
    private readonly chains: Chains,
  ) {}

  /** Up to `count` links, in the order in which a walk from `gap` meets them. */
  gather(chain: ChainAddress, gap: LinkAddress, count: number, reverse: boolean): LinkAddress[] {
    const { memory, chains } = this;
    const links: LinkAddress[] = new Array<LinkAddress>(Math.min(count, chains.lengthOf(chain)));
    const isOneByOne: boolean =
      links.length <= Run.MaxSize || (reverse && memory.get(chain, Chain.Singly) !== 0);
    let found: number = 0;
    let link: LinkAddress = reverse ? gap : chains.after(chain, gap);
    while (link !== NIL && found < links.length) {
      links[found++] = link;
      const run: RunAddress = memory.pointer(link, Link.Run);
      if (!isOneByOne && link === memory.get(run, reverse ? Run.First : Run.Last)) {
        found = this.gatherRunsBeyond(run, links, found, reverse);
        break;
      }
      link = reverse ? chains.before(chain, link) : memory.pointer(link, Link.Next);
    }
    if (found < links.length) links.length = found;
    return links;
  }

  /** Puts `links`, which are on no chain, into `gap` in their order. */
  insert(chain: ChainAddress, gap: LinkAddress, links: readonly LinkAddress[]): void {
    const { memory, chains } = this;
    if (assertions.areCostlyOn) chains.assertOn(chain, gap);
    const isDoubly: boolean = memory.get(chain, Chain.Singly) === 0;
    const next: LinkAddress = chains.after(chain, gap);
    let previous: LinkAddress = gap;
    for (let done: number = 0; done < links.length;) {
      const run: RunAddress = chains.runWithRoom(chain, previous, next);
      const count: number = Math.min(links.length - done, Run.MaxSize - this.tree.sizeOf(run));
      const last: LinkAddress = memory.pointer(run, Run.Last);
      if (last === NIL || previous === NIL) memory.set(run, Run.First, links[done]);
      if (last === NIL || last === previous) memory.set(run, Run.Last, links[done + count - 1]);
      chains.connect(chain, previous, links[done]);
      for (const end: number = done + count; done < end; done++) {
        const link: LinkAddress = links[done];
        const words: Int32Array = memory.edit(link, isDoubly ? Link.DoublyWords : Link.SinglyWords);
        words[link + Link.Next] = done + 1 < end ? links[done + 1] : next;
        words[link + Link.Run] = run;
        if (isDoubly) words[link + Link.Prev] = previous;
        previous = link;
      }
      chains.connect(chain, previous, next);
      this.runs.resize(run, count);
    }
  }

  /** Takes a stretch off `chain`. It is in the chain's order, and not empty. */
  remove(chain: ChainAddress, links: readonly LinkAddress[]): void {
    const { memory, chains, runs, tree } = this;
    if (assertions.areCostlyOn) this.assertStretch(chain, links);
    const previous: LinkAddress = chains.before(chain, links[0]);
    const next: LinkAddress = memory.pointer(links[links.length - 1], Link.Next);
    chains.connect(chain, previous, next);
    for (let done: number = 0; done < links.length;) {
      const first: number = done;
      const run: RunAddress = memory.pointer(links[first], Link.Run);
      if (run === NIL) throw broken('a link that is removed is on a chain');
      for (; done < links.length && memory.get(links[done], Link.Run) === run; done++) {
        memory.set(links[done], Link.Run, NIL);
      }
      runs.resize(run, first - done);
      if (memory.get(run, Branch.Size) === 0) tree.remove(run);
      else if (memory.get(run, Run.First) === links[first]) memory.set(run, Run.First, next);
      else if (memory.get(run, Run.Last) === links[done - 1]) memory.set(run, Run.Last, previous);
    }
    if (previous !== NIL) runs.mergeIfSmall(memory.pointer(previous, Link.Run));
    if (next !== NIL) runs.mergeIfSmall(memory.pointer(next, Link.Run));
  }

  private assertStretch(chain: ChainAddress, links: readonly LinkAddress[]): void {
    const { chains } = this;
    chains.assertOn(chain, links[0]);
    for (let at: number = 1; at < links.length; at++) {
      invariant(
        chains.after(chain, links[at - 1]) === links[at],
        'a stretch is made of neighbours',
      );
    }
  }

  /**
   * Fills `links` from index `start` on, and returns how far that got. A plain walk waits for one
   * cache miss after another. But the tree knows where each run begins, so this takes one step in
   * each run in turn, and their misses overlap.
   */
  private gatherRunsBeyond(
    from: RunAddress,
    links: LinkAddress[],
    start: number,
    reverse: boolean,
  ): number {
    const { words } = this.memory;
    const side: Side = reverse ? Side.Before : Side.After;
    const starts: number[] = [start];
    let end: number = start;
    for (let run: RunAddress = from; end < links.length;) {
      run = this.tree.runBeside(run, side);
      if (run === NIL) break;
      links[end] = words[run + (reverse ? Run.Last : Run.First)] as LinkAddress;
      end = Math.min(links.length, end + words[run + Branch.Size]);
      starts.push(end);
    }
    const onward: Link = reverse ? Link.Prev : Link.Next;
    for (let step: number = 1; step < Run.MaxSize; step++) {
      for (let run: number = 1; run < starts.length; run++) {
        const at: number = starts[run - 1] + step;
        if (at < starts[run]) links[at] = words[links[at - 1] + onward] as LinkAddress;
      }
    }
    return end;
  }
}
