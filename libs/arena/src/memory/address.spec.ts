import { Chain, Link, Run } from '../chain/records';
import { elementOfLink, ListField } from '../store/records';
import { listOf, numerals } from '../testing/fixtures';
import { type Address, type ChainAddress, type LinkAddress, NIL, type RunAddress } from './address';

/* `tsc` checks that each marked line does not compile. Jest checks that the types tell the truth. */

test('each kind of address leads to the next, and passes for no other', () => {
  const { arena, list, handles: inserted } = listOf(numerals(100));
  const { memory, chains, tree, elements, handles } = arena.store;
  const { chain } = list.access;
  const link = memory.pointer(chain, Chain.First);
  const run = memory.pointer(link, Link.Run);
  const node = tree.parentOf(run);
  const element = elementOfLink(link, list.access.field(ListField.LinkOffset));

  expect(memory.pointer(run, Run.First) satisfies LinkAddress).toBe(link);
  expect(tree.chainOf(node) satisfies ChainAddress).toBe(chain);
  expect(handles.of(element satisfies Address)).toBe(inserted[0]);
  expect(chains.after(chain, NIL)).toBe(link);

  // eslint-disable-next-line @typescript-eslint/no-unused-expressions -- It is only compiled.
  (plain: Address) => [
    // @ts-expect-error The chain and the link are swapped.
    chains.remove(link, chain),
    // @ts-expect-error An element is not its link.
    chains.insert(chain, NIL, element),
    // @ts-expect-error A link is not its element.
    elements.valueOf(link),
    // @ts-expect-error A run has no children.
    tree.childAt(run, 0),
    // @ts-expect-error A node has no first link.
    memory.pointer(node, Run.First),
    // @ts-expect-error A run has no next link.
    memory.get(run, Link.Next),
    // @ts-expect-error The field holds a link.
    memory.set(link, Link.Next, run),
    // @ts-expect-error So reading it gives a link.
    memory.pointer(link, Link.Next) satisfies RunAddress,
    // @ts-expect-error A plain address is of no kind.
    chains.lengthOf(plain),
  ];
});
