import { assertions } from './assertions';
import { NIL } from './memory/address';
import { addressOf, imageOf, listOf, numerals } from './testing/fixtures';

function twoLists() {
  const { arena, list, handles } = listOf(numerals(100));
  const other = arena.lists.create('other').access;
  const { access } = list;
  const links = handles.map((handle) => access.linkOf(addressOf(arena, handle)));
  return { arena, store: arena.store, access, chain: access.chain, other, links };
}

type Misuse = [rule: string, misuse: (parts: ReturnType<typeof twoLists>) => void];

const CHEAP: Misuse[] = [
  [
    'a link that is removed is on a chain',
    ({ store, chain, links }) => {
      store.chains.remove(chain, links[5]);
      store.chains.remove(chain, links[5]);
    },
  ],
  ['only an empty chain is planted', ({ store, chain }) => store.runs.plant(chain)],
  [
    'a branch that is freed is empty',
    ({ store, chain }) => store.tree.remove(store.tree.runAt(chain, 0)),
  ],
  [
    'merged runs fit in one',
    ({ store: { runs, tree }, chain }) => runs.merge(tree.runAt(chain, 0), tree.runAt(chain, 32)),
  ],
  [
    'a list that is unpinned has a pin',
    ({ store, access }) => store.extensions.unpin(access.record),
  ],
  [
    'a doomed range has links',
    ({ store, access }) => store.reclaimer.doomRange(access.record, NIL, NIL),
  ],
];

const COSTLY: Misuse[] = [
  [
    'a link or a gap is on the chain named',
    ({ store, other, links }) => store.chains.remove(other.chain, links[5]),
  ],
  [
    'a link that is inserted is on no chain',
    ({ store, other, links }) => store.holders.link(other.record, NIL, links[5]),
  ],
  [
    'a range is not spliced into itself',
    ({ store, chain, links }) => store.splicer.splice(chain, links[1], links[9], chain, links[5]),
  ],
  [
    'a stretch is made of neighbours',
    ({ store, chain, links }) => store.stretches.remove(chain, [links[1], links[3]]),
  ],
];

function expectCaught(...[rule, misuse]: Misuse) {
  const parts = twoLists();
  const before = imageOf(parts.arena);
  expect(() => parts.arena.atomically(() => misuse(parts))).toThrow(`invariant broken: ${rule}`);
  expect(imageOf(parts.arena).equals(before)).toBe(true);
}

test.each(COSTLY)('in tests, it is asserted that %s', expectCaught);

test.each(CHEAP)('it is always asserted that %s', (rule, misuse) => {
  assertions.areCostlyOn = false;
  try {
    expectCaught(rule, misuse);
  } finally {
    assertions.areCostlyOn = true;
  }
});
