import fc from 'fast-check';
import { SEED } from '../testing/fixtures';
import { halfSipHash } from './half-sip-hash';

/** HalfSipHash-c-d, byte by byte and in unsigned words. */
function plainHash(c: number, d: number, message: Uint8Array, key0: number, key1: number) {
  const v = Uint32Array.of(key0, key1, key0 ^ 0x6c796765, key1 ^ 0x74656462);
  const rotate = (at: number, bits: number) => (v[at] = (v[at] << bits) | (v[at] >>> (32 - bits)));
  const mix = (sum: number, other: number, bits: number) => {
    v[sum] += v[other];
    rotate(other, bits);
    v[other] ^= v[sum];
  };
  const rounds = (count: number) => {
    for (let round = 0; round < count; round++) {
      mix(0, 1, 5);
      rotate(0, 16);
      mix(2, 3, 8);
      mix(0, 3, 7);
      mix(2, 1, 13);
      rotate(2, 16);
    }
  };
  const padded = Buffer.alloc((message.length & ~3) + 4);
  padded.set(message);
  padded[padded.length - 1] = message.length;
  for (let at = 0; at < padded.length; at += 4) {
    v[3] ^= padded.readUInt32LE(at);
    rounds(c);
    v[0] ^= padded.readUInt32LE(at);
  }
  v[2] ^= 0xff;
  rounds(d);
  return v[1] ^ v[3];
}

describe('HalfSipHash', () => {
  it('in its plain form gives the first published vectors of the 2-4 variant', () => {
    const hashes = [[], [0]].map((bytes) =>
      plainHash(2, 4, Uint8Array.from(bytes), 0x03020100, 0x07060504),
    );
    expect(hashes.map((hash) => hash >>> 0)).toEqual([0x5b9f35a9, 0xb85a4727]);
  });

  it('agrees with the plain form, whatever surrounds the message', () => {
    const messages = fc.uint8Array({ maxLength: 300, size: 'max' });
    const property = fc.property(messages, fc.integer(), fc.integer(), (message, key0, key1) => {
      const words = new Int32Array(80).fill(-1).fill(0, 2, 2 + Math.ceil(message.length / 4));
      new Uint8Array(words.buffer).set(message, 8);
      return (
        halfSipHash(words, 2, message.length, key0, key1) === plainHash(1, 3, message, key0, key1)
      );
    });
    fc.assert(property, { seed: SEED, numRuns: 300 });
  });
});
