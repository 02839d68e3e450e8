import type { Layout } from '@pinlist/arena';
import { SEED } from '../../libs/arena/src/testing/fixtures';
import { run } from '../support/server';
import { type Case, compileDriver } from './classic/driver';
import { hlistSubject } from './classic/hlist-subject';
import { listSubject } from './classic/list-subject';
import { type Entry, linksNode, playScript } from './classic/script';
import type { Subject } from './classic/subject';

/** By the name of the driver in classic/. */
const FAMILIES: Record<string, (layout: Layout) => Subject> = {
  slist: (layout) => listSubject('singly', layout),
  stailq: (layout) => listSubject('singly', layout),
  simpleq: (layout) => listSubject('singly', layout),
  list: (layout) => listSubject('doubly', layout),
  tailq: (layout) => listSubject('doubly', layout),
  circleq: (layout) => listSubject('doubly', layout, true),
  'urcu-list': (layout) => listSubject('doubly', layout),
  'urcu-hlist': hlistSubject,
};

/** From lists that are often empty, to lists whose runs need two levels of nodes. */
const SCRIPTS = [
  { peak: 6, steps: 20_000, layout: 'packed' },
  { peak: 100, steps: 30_000, layout: 'aligned' },
  { peak: 700, steps: 40_000, layout: 'split' },
  { peak: 4000, steps: 40_000, layout: 'packed' },
] as const;

const STEPS_PER_FAMILY = SCRIPTS.reduce((sum, { steps }) => sum + steps, 0);

async function expectAgreement(program: string, entries: Entry[]) {
  const input = entries.map((entry) => entry.input).join('\n');
  const { code, stdout, stderr } = await run(program, [], { input });
  const printed = stdout.split('\n');
  const at = entries.findIndex(({ output }, index) => output !== printed[index]);
  const difference = at < 0 ? undefined : { ...entries[at], printed: printed[at] };
  expect({ difference, code, stderr }).toEqual({ difference: undefined, code: 0, stderr: '' });
}

test('the families take a million operations in all', () => {
  expect(Object.keys(FAMILIES).length * STEPS_PER_FAMILY).toBeGreaterThanOrEqual(1_000_000);
});

test.each(Object.keys(FAMILIES))('%s agrees with its C header', async (family) => {
  const { program, cases } = await compileDriver(family);
  const calls = new Map<Case, number>(cases.map((called) => [called, 0]));
  const relinks = new Map<Case, number>(cases.filter(linksNode).map((called) => [called, 0]));
  const lengths = [];
  for (const [script, { layout, ...size }] of SCRIPTS.entries()) {
    const seed = SEED * 1000 + Object.keys(FAMILIES).indexOf(family) * SCRIPTS.length + script;
    const { entries, longest } = playScript(FAMILIES[family](layout), cases, { seed, ...size });
    await expectAgreement(program, entries);
    for (const { called } of entries) if (called) calls.set(called, calls.get(called)! + 1);
    for (const { called, relinks: again } of entries) {
      if (called && again) relinks.set(called, relinks.get(called)! + 1);
    }
    lengths.push(longest);
  }
  expect([...calls.values()].reduce((sum, count) => sum + count)).toBe(STEPS_PER_FAMILY);
  expect([...calls].filter(([, count]) => count < 50)).toEqual([]);
  expect(relinks.size).toBeGreaterThan(0);
  expect([...relinks].filter(([, count]) => count < 50)).toEqual([]);
  expect(Math.max(...lengths)).toBeGreaterThan(1000);
});
