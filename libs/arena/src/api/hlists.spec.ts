import { type ArenaErrorReason, codecs, type HlistNode, Hlists } from '..';
import { Limit } from '../limits';
import { refusalOf, SEED } from '../testing/fixtures';
import { Random } from '../testing/random';

const textHlists = (buckets: number, maxBytes?: number) =>
  new Hlists({ buckets, codec: codecs.text, maxBytes });

test.each([1, 3, 40])('%i buckets agree with arrays', (count) => {
  const random = new Random(SEED + count);
  const hlists = textHlists(count);
  const buckets = Array.from({ length: count }, (): HlistNode[] => []);
  const values = new Map<HlistNode, string>();

  function create() {
    const value = 'x'.repeat(random.below(3) * random.below(200));
    const node = hlists.create(value);
    values.set(node, value);
    return node;
  }

  /** Returns whether it was linked. */
  function unlink(node: HlistNode) {
    const bucket = buckets.find((nodes) => nodes.includes(node));
    bucket?.splice(bucket.indexOf(node), 1);
    return bucket !== undefined;
  }

  for (let step = 0; step < 2000; step++) {
    const node = values.size === 0 || random.oneIn(4) ? create() : random.pick([...values.keys()]);
    const [bucket, target] = [random.below(count), random.below(count)];
    const nodes = buckets[bucket];
    expect([hlists.get(node), hlists.isHashed(node), hlists.isSingular(node, bucket)]).toEqual([
      values.get(node),
      buckets.some((members) => members.includes(node)),
      nodes.length === 1 && nodes[0] === node,
    ]);

    const action = random.pick(['head', 'before', 'behind', 'delete', 'free', 'moveList']);
    if (action === 'free') {
      hlists.free(node);
      unlink(node);
      values.delete(node);
    } else if (action === 'moveList') {
      const isRefused = target !== bucket && buckets[target].length > 0;
      const refusal = refusalOf(() => hlists.moveList(bucket, target));
      expect(refusal).toBe(isRefused ? 'INVALID_ARGUMENT' : undefined);
      if (!isRefused) buckets[target].push(...nodes.splice(0));
    } else {
      expect(hlists.delete(node)).toBe(unlink(node));
      const index = random.below(nodes.length);
      if (action === 'head') {
        hlists.addHead(node, bucket);
        nodes.unshift(node);
      } else if (action === 'before' && nodes.length > 0) {
        hlists.addBefore(node, nodes[index]);
        nodes.splice(index, 0, node);
      } else if (action === 'behind' && nodes.length > 0) {
        hlists.addBehind(node, nodes[index]);
        nodes.splice(index + 1, 0, node);
      }
    }

    // As text, which is much faster to compare.
    for (const at of [bucket, target]) {
      expect([...hlists.nodes(at)].join()).toBe(buckets[at].join());
    }
    if (nodes.length > 0) {
      const index = random.below(nodes.length);
      expect([...hlists.nodes({ from: nodes[index] })].join()).toBe(nodes.slice(index).join());
      expect([...hlists.nodes({ after: nodes[index] })].join()).toBe(nodes.slice(index + 1).join());
    }
    if (step % 50 === 0) hlists.verify();
  }
});

/** Bucket 0 holds a, b and c, and bucket 1 holds d. Bucket 2 is empty. */
function setUp() {
  const hlists = textHlists(3);
  const [a, b, c, d, loose, freed] = ['a', 'b', 'c', 'd', 'loose', 'freed'].map((value) =>
    hlists.create(value),
  );
  for (const node of [c, b, a]) hlists.addHead(node, 0);
  hlists.addHead(d, 1);
  hlists.free(freed);
  const contents = () =>
    [0, 1, 2].map((at) => [...hlists.nodes(at)].map((node) => hlists.get(node)).join(''));
  return { hlists, a, b, c, d, loose, freed, contents };
}

type Scene = ReturnType<typeof setUp>;

test.each<[string, (hlists: Hlists<string>, node: HlistNode) => unknown, string[]]>([
  ['delete', (hlists, node) => hlists.delete(node), ['', 'd', '']],
  ['free', (hlists, node) => hlists.free(node), ['', 'd', '']],
  [
    'move',
    (hlists, node) => {
      hlists.delete(node);
      hlists.addHead(node, 2);
    },
    ['', 'd', 'cba'],
  ],
])('a walk may %s its current node', (_, body, expected) => {
  const { hlists, contents } = setUp();
  for (const node of hlists.nodes(0)) body(hlists, node);
  expect(contents()).toEqual(expected);
});

test.each([
  ['delete', 'NOT_IN_LIST'],
  ['free', 'ELEMENT_NOT_FOUND'],
] as const)('a walk throws after a %s of its next node', (call, reason) => {
  const { hlists, b } = setUp();
  const walk = hlists.nodes(0);
  walk.next();
  hlists[call](b);
  expect(refusalOf(() => walk.next())).toBe(reason);
});

test.each<[string, ArenaErrorReason, (scene: Scene) => unknown]>([
  ['addHead of a linked node', 'ALREADY_LINKED', (s) => s.hlists.addHead(s.b, 2)],
  ['addBefore of a linked node', 'ALREADY_LINKED', (s) => s.hlists.addBefore(s.d, s.b)],
  ['addBehind of a node and itself', 'ALREADY_LINKED', (s) => s.hlists.addBehind(s.b, s.b)],
  ['addBefore an unlinked node', 'NOT_IN_LIST', (s) => s.hlists.addBefore(s.loose, s.loose)],
  ['addBehind an unlinked node', 'NOT_IN_LIST', (s) => s.hlists.addBehind(s.loose, s.loose)],
  ['next of an unlinked node', 'NOT_IN_LIST', (s) => s.hlists.next(s.loose)],
  ['a walk from an unlinked node', 'NOT_IN_LIST', (s) => [...s.hlists.nodes({ from: s.loose })]],
  ['a second free', 'ELEMENT_NOT_FOUND', (s) => s.hlists.free(s.freed)],
  ['delete of a freed node', 'ELEMENT_NOT_FOUND', (s) => s.hlists.delete(s.freed)],
  ['addHead of a freed node', 'ELEMENT_NOT_FOUND', (s) => s.hlists.addHead(s.freed, 2)],
  [
    'a freed node whose slot is in use again',
    'ELEMENT_NOT_FOUND',
    (s) => {
      s.hlists.create('reuse');
      s.hlists.get(s.freed);
    },
  ],
  ['a node of other hlists', 'ELEMENT_NOT_FOUND', (s) => s.hlists.delete(setUp().a)],
  ['an invented node', 'ELEMENT_NOT_FOUND', (s) => s.hlists.get(0n)],
  ['a negative bucket', 'OUT_OF_RANGE', (s) => s.hlists.first(-1)],
  ['a bucket past the last', 'OUT_OF_RANGE', (s) => s.hlists.addHead(s.loose, 3)],
  ['a fractional bucket', 'INVALID_ARGUMENT', (s) => s.hlists.addHead(s.loose, 0.5)],
  ['moveList past the last bucket', 'OUT_OF_RANGE', (s) => s.hlists.moveList(0, 3)],
  ['moveList onto nodes', 'INVALID_ARGUMENT', (s) => s.hlists.moveList(0, 1)],
  ['a value over the limit', 'TOO_LARGE', (s) => s.hlists.create('x'.repeat(Limit.ValueBytes + 1))],
])('%s is %s, and changes nothing', (_, reason, call) => {
  const scene = setUp();
  expect(refusalOf(() => call(scene))).toBe(reason);
  expect(scene.contents()).toEqual(['abc', 'd', '']);
  expect(scene.hlists.isHashed(scene.loose)).toBe(false);
  scene.hlists.verify();
});

test.each([
  [{ buckets: 0 }, 'OUT_OF_RANGE'],
  [{ buckets: 2 ** 26 + 1 }, 'OUT_OF_RANGE'],
  [{ buckets: 1.5 }, 'INVALID_ARGUMENT'],
  [{ buckets: 1, maxBytes: -1 }, 'INVALID_ARGUMENT'],
])('the options %j are %s', (options, reason) => {
  expect(refusalOf(() => new Hlists(options))).toBe(reason);
});

test('values are bytes by default, and may be as large as the limit', () => {
  const hlists = new Hlists({ buckets: 1 });
  const value = Buffer.alloc(Limit.ValueBytes, 'pinlist');
  expect(value.equals(hlists.get(hlists.create(value)))).toBe(true);
});

test('heads that fill many slabs are all distinct', () => {
  const hlists = textHlists(50_000);
  const buckets = Array.from({ length: hlists.buckets }, (_, bucket) => bucket);
  for (const bucket of buckets) hlists.addHead(hlists.create(`${bucket}`), bucket);
  expect(buckets.filter((bucket) => hlists.get(hlists.first(bucket)!) !== `${bucket}`)).toEqual([]);
  hlists.verify();
});

test('at maxBytes, create is refused, and all the room comes back with free', () => {
  const hlists = textHlists(1, 512 * 1024);
  function fill() {
    const add = () => hlists.addHead(hlists.create('x'.repeat(100)), 0);
    expect(refusalOf(() => Array.from({ length: 10_000 }, add))).toBe('OUT_OF_MEMORY');
    hlists.verify();
    return [...hlists.nodes(0)];
  }
  const nodes = fill();
  expect(nodes.length).toBeGreaterThan(1000);
  for (const node of nodes) hlists.free(node);
  expect(fill().length).toBe(nodes.length);
});
