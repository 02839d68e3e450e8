import { codecs } from '..';
import { Branch, Chain, Link, Node, Run } from '../chain/records';
import { HashIndex, HashNode } from '../hash/hash-indexes';
import { StoredKey } from '../hash/key';
import { Piece } from '../memory/blobs';
import { Hlist } from '../memory/hlist';
import { Root } from '../memory/roots';
import { Slab, slabOf } from '../memory/slab';
import { CursorField, ElementField, ListField, Meta, TableField } from '../store/records';
import { addressOf, listOf, numerals } from '../testing/fixtures';

describe('verify', () => {
  const { arena, list, handles } = listOf(numerals(100));
  const { memory, elements, heap } = arena.store;
  const table = arena.tables.create('table', { codec: codecs.text });
  for (const key of numerals(500)) table.put(key, key === '0' ? 'x'.repeat(5000) : key);
  const cursor = list.openCursor({ after: handles[50] }).record;
  const element = addressOf(arena, handles[50]);
  const keyed = addressOf(arena, table.handleOf('0')!);
  const node = elements.hashNodeOf(keyed);
  const link = list.access.linkOf(element);
  const run = memory.pointer(link, Link.Run);
  const { chain, record } = list.access;

  it.each<[string, number, number]>([
    ['prev mirrors next', link + Link.Prev, 1],
    ['a link names its run', link + Link.Run, 4],
    ['a run knows its last link', run + Run.Last, 1],
    ['a branch points at its weight', run + Branch.Up, 1],
    ['a weight counts its links', memory.get(chain, Chain.Root) + Node.Weights, 1],
    ['a chain knows its length', chain + Chain.Length, 1],
    ['a chain knows its last link', chain + Chain.Last, 1],
    ['a stamp was issued by its slab', element, 1 << 30],
    ['an anchor is marked', element + ElementField.Meta, Meta.Anchored],
    ['a cursor names its list', cursor + CursorField.List, 1],
    ['cursors are counted', record + ListField.CursorCount, 1],
    ['pprev points back', node + Hlist.Pprev, 1],
    ['a key is in its bucket', node + HashNode.Key + StoredKey.Bytes, 0x707070],
    ['a table knows its size', table.named.record + TableField.Index + HashIndex.Size, 1],
    ['for its holder does hold it', keyed + ElementField.Links + Link.Run, run],
    ['a piece has room', elements.blobOf(keyed) + Piece.Length, 1 << 14],
    ['every used slot can be reached', slabOf(element) + Slab.Used, 1],
    ['the slabs in use are counted', Root.SlabsInUse, 1],
  ])('notices unless %s', (rule, address, bits) => {
    memory.words[address] ^= bits;
    try {
      expect(() => arena.verify()).toThrow(rule);
    } finally {
      memory.words[address] ^= bits;
    }
    arena.verify();
  });

  it('notices a leaked slot', () => {
    const slot = heap.allocate(7);
    expect(() => arena.verify()).toThrow('every used slot can be reached');
    heap.free(slot);
  });
});
