import fc from 'fast-check';
import { runs } from '../../../../libs/protocol/src/testing/arbitraries';
import { Inflow } from './inflow';

function framed(length: number) {
  const bytes = Buffer.alloc(5 + length, 0xff);
  bytes.writeUInt32BE(length, 1);
  return bytes;
}

test('however messages are cut up, their costs cover them and add up to what was charged', () => {
  const anyLengths = fc.array(fc.oneof(fc.nat(3), fc.nat(70_000)), { minLength: 1 });
  const anyCuts = fc.array(fc.oneof(fc.nat(6), fc.nat(70_000)));
  const property = fc.property(anyLengths, anyCuts, (lengths, cuts) => {
    const inflow = new Inflow();
    let rest = Buffer.concat(lengths.map(framed));
    let charged = 0;
    for (const cut of [...cuts, rest.length]) {
      charged += inflow.add(rest.subarray(0, cut));
      rest = rest.subarray(cut);
    }
    expect(inflow.messageBytes).toBe(lengths.at(-1));
    for (const length of lengths) {
      const cost = inflow.takeCost();
      expect(cost).toBeGreaterThan(length + 5);
      charged -= cost;
    }
    expect(charged).toBe(0);
  });
  fc.assert(property, runs(300));
});
