/* A table of `count` buckets grows by splitting one bucket, and shrinks by merging its last. */

/** The bit of a hash that tells bucket number `bucket` from the one that it was split off. */
export function splitBit(bucket: number): number {
  return 1 << (31 - Math.clz32(bucket));
}

/** The bits of `hash` that choose its bucket: one more of them once that bucket has split. */
export function maskFor(hash: number, count: number): number {
  const half: number = splitBit(count);
  return (hash & (half - 1)) + half < count ? 2 * half - 1 : half - 1;
}
