/**
 * HalfSipHash-1-3 of `byteLength` bytes at `words[start]`, the last word padded with zeros.
 * It is keyed, so nobody can choose keys that share a bucket.
 */
export function halfSipHash(
  words: Int32Array,
  start: number,
  byteLength: number,
  key0: number,
  key1: number,
): number {
  let v0: number = key0;
  let v1: number = key1;
  let v2: number = key0 ^ 0x6c796765;
  let v3: number = key1 ^ 0x74656462;
  const whole: number = byteLength >> 2;
  // One round for each whole word, one for the rest with the length, and three to finish.
  for (let round: number = 0; round < whole + 4; round++) {
    let word: number = 0;
    if (round < whole) word = words[start + round];
    else if (round === whole) {
      word = (byteLength << 24) | (byteLength & 3 ? words[start + whole] : 0);
    } else if (round === whole + 1) v2 ^= 0xff;
    v3 ^= word;
    v0 = (v0 + v1) | 0;
    v1 = rotate(v1, 5) ^ v0;
    v0 = rotate(v0, 16);
    v2 = (v2 + v3) | 0;
    v3 = rotate(v3, 8) ^ v2;
    v0 = (v0 + v3) | 0;
    v3 = rotate(v3, 7) ^ v0;
    v2 = (v2 + v1) | 0;
    v1 = rotate(v1, 13) ^ v2;
    v2 = rotate(v2, 16);
    v0 ^= word;
  }
  return v1 ^ v3;
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}
