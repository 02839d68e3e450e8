import { invariant } from '../assertions';
import { HashNode } from '../hash/hash-indexes';
import { StoredKey } from '../hash/key';
import { Limit } from '../limits';
import { type Address, offset } from '../memory/address';
import type { Store } from '../store/store';
import type { Census } from './census';

/** Checks a hash index, and returns its nodes. A doomed one is losing buckets without a merge. */
export function verifyIndex(
  { memory, arrays, indexes, key }: Store,
  census: Census,
  index: Address,
  doomed: boolean = false,
): Address[] {
  invariant(arrays.isWellShaped(index), 'an array is as deep as its length needs');
  for (const page of arrays.pages(index)) census.claim(page);
  const nodes: Address[] = [];
  for (let bucket: number = 0; bucket < indexes.bucketCountOf(index); bucket++) {
    const head: Address = arrays.addressOf(index, bucket);
    for (const node of census.hlist(head)) {
      invariant(memory.get(node, HashNode.Index) === index, 'a node names its index');
      const stored: Address = offset(node, HashNode.Key);
      const length: number = memory.get(stored, StoredKey.Length);
      invariant(length >= 1 && length <= Limit.KeyBytes, 'a key has 1 to 1024 bytes');
      const hash: number = key.hashOfStored(stored);
      invariant(doomed || indexes.headFor(index, hash) === head, 'a key is in its bucket');
      nodes.push(node);
    }
  }
  invariant(nodes.length === indexes.sizeOf(index), 'a table knows its size');
  return nodes;
}
