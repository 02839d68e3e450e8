import { CList, type CListOptions } from '..';
import { refusalOf } from '../testing/fixtures';

const [HEAD, A, B, C, LOOSE] = [16, 64, 96, 128, 160];
const LINK = 8;

/** A head and three structs of `{int id; struct list_head link;}`, some way into a larger buffer. */
function ring(pointerBytes: 4 | 8, base: bigint) {
  const memory = Buffer.alloc(300).subarray(44);
  const address = (offset: number) => base + BigInt(offset);
  const poke = (link: number, field: 'next' | 'prev', to: bigint) => {
    const at = link + (field === 'next' ? 0 : pointerBytes);
    if (pointerBytes === 8) memory.writeBigUInt64LE(to, at);
    else memory.writeUInt32LE(Number(to), at);
  };
  const join = (...links: number[]) =>
    links.forEach((link, index) => {
      const next = links[(index + 1) % links.length];
      poke(link, 'next', address(next));
      poke(next, 'prev', address(link));
    });
  [A, B, C].forEach((item, index) => memory.writeInt32LE(index + 1, item));
  join(HEAD, A + LINK, B + LINK, C + LINK);
  const read = (view: DataView, offset: number) => view.getInt32(offset, true);
  const options = { memory, head: address(HEAD), linkOffset: LINK, read, pointerBytes, base };
  return { list: new CList(options), options, address, poke, join };
}

describe.each([
  [4, 0n],
  [4, 0xf000_0000n],
  [8, 0n],
  [8, 0xffff_8880_0000_0000n],
] as const)('with %d-byte pointers and the base %d', (pointerBytes, base) => {
  test('it walks both ways, and sees each change', () => {
    const { list, join } = ring(pointerBytes, base);
    expect([[...list], [...list.items({ reverse: true })], list.isEmpty]).toEqual([
      [1, 2, 3],
      [3, 2, 1],
      false,
    ]);
    join(HEAD);
    expect([[...list], list.isEmpty]).toEqual([[], true]);
  });

  test('a signed address, as WebAssembly returns it, is the same address', () => {
    const { options } = ring(pointerBytes, base);
    const head = BigInt.asIntN(pointerBytes * 8, options.head);
    expect([...new CList({ ...options, head })]).toEqual([1, 2, 3]);
  });

  test('a node that is zeroed, initialised, deleted or poisoned is not linked', () => {
    const { list, address, join, poke } = ring(pointerBytes, base);
    const linked = () => [A, B, C, LOOSE].filter((item) => list.isLinked(address(item)));
    expect(linked()).toEqual([A, B, C]);
    join(LOOSE + LINK);
    join(HEAD, A + LINK);
    poke(C + LINK, 'next', 0xdead0100n);
    expect(linked()).toEqual([A]);
    for (const item of [0n, address(250)]) {
      expect(refusalOf(() => list.isLinked(item))).toBe('OUT_OF_RANGE');
    }
  });

  test('any one wrong pointer is an error in both directions', () => {
    const links = [HEAD, A + LINK, B + LINK, C + LINK];
    for (const [index, link] of links.entries()) {
      for (const [field, step] of [
        ['next', 1],
        ['prev', 3],
      ] as const) {
        const { list, address, poke } = ring(pointerBytes, base);
        const others = links.filter((other) => other !== links[(index + step) % 4]);
        for (const wrong of [0n, ...[...others, LOOSE, 255, 9999].map(address)]) {
          poke(link, field, wrong);
          for (const reverse of [false, true]) {
            expect(refusalOf(() => [...list.items({ reverse })])).toBeDefined();
          }
        }
      }
    }
  });
});

test.each([
  [0n, '0x68->next is null'],
  [252n, '0x68->next is 0xfc, which does not fit in the memory (0x0 to 0x100)'],
  [72n, 'the list at 0x10 is not a ring: 0x68->next is 0x48, but 0x48->prev is 0x10'],
])('the error for a next of %d names the pointer', (wrong, message) => {
  const { list, poke } = ring(4, 0n);
  poke(B + LINK, 'next', wrong);
  expect(() => [...list]).toThrow(message);
});

test('a walk ends though its ring loses its head on the way', () => {
  const { list, join } = ring(4, 0n);
  const walk = list.items();
  walk.next();
  join(A + LINK, B + LINK, C + LINK);
  expect(() => [...walk]).toThrow('the walk does not return to the head');
});

test.each<[Partial<Record<keyof CListOptions<number>, unknown>>, string]>([
  [{ memory: [1, 2] }, 'memory must be'],
  [{ memory: undefined }, 'memory must be'],
  [{ head: 0 }, 'head is null'],
  [{ head: 4096 }, 'head is 0x1000, which does not fit'],
  [{ head: 2 ** 32 + HEAD }, 'head must be an address of 32 bits'],
  [{ head: 2 ** 60, pointerBytes: 8 }, 'as a bigint or a safe integer'],
  [{ base: '0' }, 'base must be an address'],
  [{ pointerBytes: 2 }, 'pointerBytes must be 4 or 8'],
  [{ linkOffset: -8 }, 'linkOffset must not be negative'],
  [{ linkOffset: 100 }, 'the item of the link 0x48 is -0x1c'],
  [{ read: undefined }, 'read must be a function'],
])('the option %p is refused', (wrong, message) => {
  const { options } = ring(4, 0n);
  expect(() => [...new CList({ ...options, ...wrong } as typeof options)]).toThrow(message);
});

test.each([false, true])('a memory may grow in the middle of a walk (shared: %s)', (shared) => {
  const { options } = ring(4, 0n);
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 9, shared });
  new Uint8Array(memory.buffer).set(options.memory);
  const byBuffer = new CList({ ...options, memory: memory.buffer });
  const grown = Array.from(new CList({ ...options, memory }), (id) => [id, memory.grow(1)]);
  expect(grown).toEqual([
    [1, 1],
    [2, 2],
    [3, 3],
  ]);
  if (!shared) expect(() => byBuffer.isEmpty).toThrow('pass the WebAssembly.Memory');
});
