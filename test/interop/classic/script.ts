import { Random } from '../../../libs/arena/src/testing/random';
import type { Case } from './driver';
import { type Kind, LISTS, type Need, type Result, type Step, type Subject } from './subject';

/** A step as the driver reads it, and the line that the library's result says it will print. */
export interface Entry {
  /** Undefined where all the lists are shown. */
  called?: Case;
  /** It links a node that was linked before. */
  relinks?: boolean;
  input: string;
  output: string;
}

export interface ScriptOptions {
  seed: number;
  steps: number;
  /** The lists grow until they hold this many elements, drain, and grow again. */
  peak: number;
}

const SHOW_ALL_EVERY = 500;
const LIST_NUMBERS = Array.from({ length: LISTS }, (_, list) => list);

const GROWING = weighted({ add: 40, remove: 15, read: 25, move: 10, join: 1, walk: 8, clear: 0 });
const DRAINING = weighted({ add: 15, remove: 40, read: 25, move: 10, join: 1, walk: 8, clear: 1 });

/** Makes up a script of a driver's cases, and runs it on the library as it goes. */
export function playScript(subject: Subject, cases: Case[], { seed, steps, peak }: ScriptOptions) {
  const random = new Random(seed);
  const choices = cases.map((called) => {
    const operation = subject.operations[called.operation];
    if (operation === undefined) throw new Error(`the library has no side of ${called.source}`);
    return { called, ...operation };
  });
  const entries: Entry[] = [];
  let lengths = LIST_NUMBERS.map(() => 0);
  let [kinds, longest] = [GROWING, 0];
  for (let id = 0; id < steps;) {
    const kind = random.pick(kinds);
    const ofKind = choices.filter((choice) => choice.kind === kind);
    if (ofKind.length === 0) continue;
    const { called, needs, run } = random.pick(ofKind);
    const unlinked = linksNode(called) && random.oneIn(2) ? subject.unlinked() : [];
    const relinks = unlinked.length > 0;
    const step = drawStep(random, lengths, needs, relinks ? random.pick(unlinked) : id);
    if (step === undefined) continue;
    // Whole-list steps grow rarer with the length, so that long lists last and cost no more.
    if ((kind === 'walk' || kind === 'clear') && random.below(lengths[step.list]) > 10) continue;

    const { list, other, index, anchorIndex } = step;
    const input = `${called.line} ${list} ${other} ${index} ${anchorIndex} ${step.id}`;
    entries.push({ called, relinks, input, output: print(run(step)) });
    if (++id % SHOW_ALL_EVERY === 0 || id === steps) entries.push(showAll(subject));

    lengths = LIST_NUMBERS.map(subject.lengthOf);
    longest = lengths.reduce((most, length) => (length > most ? length : most), longest);
    const total = lengths.reduce((sum, length) => sum + length);
    if (total >= peak) kinds = DRAINING;
    if (total <= peak / 8) kinds = GROWING;
  }
  return { entries, longest };
}

/** Whether the case links the step's `fresh` node. */
export function linksNode({ source }: Case) {
  return source.includes('fresh');
}

/** Undefined if the lists that it drew lack what the operation needs. */
function drawStep(random: Random, lengths: number[], needs: Need[], id: number): Step | undefined {
  // The first list gets the most steps, so that it grows long in families that cannot join lists.
  const list = random.oneIn(2) ? 0 : random.below(LISTS);
  const other = (list + random.between(1, LISTS - 1)) % LISTS;
  const lowest = needs.includes('element') ? 0 : -1;
  const highest = lengths[list] - (needs.includes('successor') ? 2 : 1);
  if (highest < lowest || (needs.includes('anchor') && lengths[other] === 0)) return undefined;
  const index = drawIndex(random, lowest, highest);
  const anchorIndex = needs.includes('anchor') ? drawIndex(random, 0, lengths[other] - 1) : -1;
  return { list, other, index, anchorIndex, id };
}

/** Favours the ends, where the special cases are. */
function drawIndex(random: Random, lowest: number, highest: number) {
  return random.oneIn(4) ? random.pick([lowest, highest]) : random.between(lowest, highest);
}

function showAll(subject: Subject): Entry {
  subject.verify();
  const values = LIST_NUMBERS.flatMap((list) => [...subject.valuesOf(list), undefined]);
  return { input: '0 0 0 -1 -1 0', output: print(values) };
}

function print(result: Result) {
  return result.map((value = -1) => `${+value} `).join('');
}

function weighted(weights: Record<Kind, number>) {
  return Object.entries(weights).flatMap(([kind, weight]) =>
    Array<Kind>(weight).fill(kind as Kind),
  );
}
