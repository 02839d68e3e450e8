import fc from 'fast-check';
import { fillUp, numerals, SEED } from '../testing/fixtures';
import { newWorld, play, scripts } from '../testing/scripts';
import { KINDS, LAYOUTS } from '../testing/world';

describe.each(KINDS)('an arena of class $name agrees with the model', (kind) => {
  it.each(LAYOUTS)('in the %s layout', (layout) => {
    const property = fc.property(fc.constantFrom(0, 3, 200), scripts(400), (length, script) =>
      play(newWorld(kind, layout, numerals(length)), script, 16),
    );
    fc.assert(property, { seed: SEED + LAYOUTS.indexOf(layout), numRuns: 8 });
  });

  it('at its memory limit', () => {
    const refusals = new Set<string>();
    const layouts = fc.constantFrom(...LAYOUTS);
    const property = fc.property(layouts, fc.nat(30), scripts(400), (layout, spareKb, script) => {
      const world = newWorld(kind, layout, numerals(200));
      fillUp(world.arena, spareKb * 1024);
      play(world, script, 16);
      for (const refusal of world.refusals) refusals.add(refusal);
    });
    fc.assert(property, { seed: SEED, numRuns: 10 });
    expect(refusals).toContain('OUT_OF_MEMORY');
  });
});
