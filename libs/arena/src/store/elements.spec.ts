import { codecs } from '..';
import { Limit } from '../limits';
import { Piece } from '../memory/blobs';
import { addressOf, listOf, refusalOf } from '../testing/fixtures';
import { LAYOUTS } from '../testing/world';
import { ElementField, Meta } from './records';

const EDGES = [4, 48, Meta.InBlob, Piece.MaxBytes, 2 * Piece.MaxBytes];
const SIZES = [0, 1, ...EDGES.flatMap((edge) => [edge - 1, edge, edge + 1]), Limit.ValueBytes];

function bytesOf(size: number) {
  return Buffer.alloc(size, `${size}\0ÿ and some more`);
}

describe.each(LAYOUTS)('a %s element', (layout) => {
  it('is updated from any size to any other, in place and sparing its neighbour', () => {
    const { arena, list } = listOf([], layout);
    const empty = arena.usedBytes;
    const holds = (handle: bigint, size: number) =>
      bytesOf(size).equals(arena.elements.get(handle).value);
    for (const first of SIZES) {
      const [handle, neighbour] = list.as(codecs.bytes).insertAll([bytesOf(first), bytesOf(first)]);
      const wrong = [...SIZES, ...SIZES.toReversed()].filter((size) => {
        arena.elements.update(handle, bytesOf(size));
        return !holds(handle, size);
      });
      expect([wrong, holds(neighbour, first)]).toEqual([[], true]);
      arena.verify();
      list.clear();
    }
    expect(arena.usedBytes).toBe(empty);
  });

  it('keeps its value and version when an update is refused', () => {
    const { arena, list, handles } = listOf(['x'.repeat(5000)], layout);
    const before = list.first();
    const update = (size: number) =>
      refusalOf(() => arena.elements.update(handles[0], bytesOf(size)));
    arena.maxBytes = arena.usedBytes;
    expect([update(Limit.ValueBytes + 1), update(1_000_000)]).toEqual([
      'TOO_LARGE',
      'OUT_OF_MEMORY',
    ]);
    expect(list.first()).toEqual(before);
    arena.verify();
  });
});

describe('a version', () => {
  it('does not repeat when the revision overflows its header', () => {
    const { arena, list, handles } = listOf(['a']);
    const cursor = list.openCursor('back');
    const first = arena.elements.versionOf(handles[0]);
    const value = Buffer.from('b');
    for (let count = 0; count <= Meta.Revisions; count++) arena.elements.update(handles[0], value);
    expect(list.first()).toMatchObject({ value: 'b', version: first + BigInt(Meta.Revisions + 1) });
    expect(cursor.index).toBe(1);
    arena.verify();
  });

  it('counts on past 32 bits', () => {
    const { arena, handles } = listOf(['x'.repeat(600)]);
    const { memory, elements } = arena.store;
    const first = arena.elements.versionOf(handles[0]);
    const element = addressOf(arena, handles[0]);
    memory.add(element, ElementField.Meta, Meta.Overflowed);
    memory.set(elements.blobOf(element), Piece.Spare, 2 ** 33 / Meta.Revisions);
    arena.elements.update(handles[0], Buffer.from('b'));
    expect(arena.elements.versionOf(handles[0])).toBe(first + 2n ** 33n + 1n);
  });
});
