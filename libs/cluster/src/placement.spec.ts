import { SEED } from '../../arena/src/testing/fixtures';
import { Random } from '../../arena/src/testing/random';
import { placeOrphans, planHandovers } from './placement';
import type { Transfer, View } from './view';

const LEASE_MS = 3000;

function viewOf(leases: number[], owners: (number | undefined)[]): View {
  const nodes = leases.map((leftMs, index) => ({
    id: `${index}`,
    address: '',
    renewal: '',
    leaseMs: LEASE_MS,
    leftMs,
  }));
  const namespaces = owners.map((owner, index) => ({
    name: `${index}`,
    history: '',
    epoch: 0,
    owner: nodes[owner ?? -1],
  }));
  return { nodes, namespaces: new Map(namespaces.map((each) => [each.name, each])) };
}

const planAll = (view: View): Transfer[] => [
  ...placeOrphans(view),
  ...view.nodes.flatMap(({ id }) => planHandovers(view, id, (name) => -Number(name))),
];

test('from any start, the nodes come to rest within one namespace of each other', () => {
  const random = new Random(SEED);
  for (let round = 0; round < 300; round++) {
    const leases = Array<number>(random.between(1, 6)).fill(LEASE_MS);
    const owners = Array.from({ length: random.below(40) }, () =>
      random.oneIn(4) ? undefined : random.below(random.between(1, leases.length)),
    );
    for (let step = 0; step < 12; step++) {
      for (const { namespace, to } of planAll(viewOf(leases, owners))) {
        owners[Number(namespace.name)] = Number(to.id);
      }
    }
    const counts = leases.map((_, node) => owners.filter((owner) => owner === node).length);
    expect([planAll(viewOf(leases, owners)), owners.includes(undefined)]).toEqual([[], false]);
    expect(Math.max(...counts) - Math.min(...counts)).toBeLessThanOrEqual(1);
  }
});

test('the smallest namespace moves, and none goes to a node that has fallen silent', () => {
  const moves = (view: View) => planAll(view).map(({ namespace, to }) => [namespace.name, to.id]);
  expect(moves(viewOf([LEASE_MS, LEASE_MS], [0, 0]))).toEqual([['1', '1']]);
  expect(moves(viewOf([LEASE_MS, 100], [0, 0, undefined]))).toEqual([['2', '0']]);
});
