import type { Answers, Element, Layout } from '../protocol/messages.ts';
import { call, type Run, type Scenario, type Steps } from './scenario.ts';
import { randomBelow } from './values.ts';

const LAYOUTS: Layout[] = ['packed', 'aligned', 'split'];
/** As many as GetLayout samples. */
const LENGTH: number = 4_096;
const PAGE: number = 100;
/** Of a size whose packed slots do not divide a cache line. */
const VALUE: string = 'a value of 24 characters';

type Figures = Answers['getLayout'];

function copies(count: number): string[] {
  return Array.from({ length: count }, () => VALUE);
}

function isWholePage(elements: Element[]): boolean {
  return elements.length === PAGE && elements.every(({ value }) => value === VALUE);
}

function* churn({ prefix, check }: Run, layout: Layout): Steps {
  const list: string = prefix + layout;
  const from: { index: number } = { index: randomBelow(LENGTH - PAGE) };
  yield* call('insert', { list, values: copies(PAGE) }, `insert-${layout}`);
  const { elements: read } = yield* call('range', { list, from, limit: PAGE }, `range-${layout}`);
  const { elements: popped } = yield* call('pop', { list, count: PAGE }, `pop-${layout}`);
  check(`${layout} returns its values intact`, isWholePage(read) && isWholePage(popped));
}

function* measure({ prefix, check, report }: Run, layout: Layout): Steps<Figures> {
  const figures: Figures = yield* call('getLayout', { list: prefix + layout });
  check('a list has the layout asked for', figures.layout === layout);
  report(
    `${layout}: ${figures.bytesPerElement.toFixed(1)} bytes and ` +
      `${figures.linesPerElement.toFixed(2)} cache lines per element, ` +
      `${(100 * figures.straddlingRatio).toFixed(0)}% straddling`,
  );
  return figures;
}

/** The same work on a list of each layout, timed apart. */
export const layouts: Scenario = {
  timed: LAYOUTS.flatMap((layout) => [`insert-${layout}`, `range-${layout}`, `pop-${layout}`]),

  *prepare({ prefix }) {
    for (const layout of LAYOUTS) {
      yield* call('createList', { list: prefix + layout, layout });
      yield* call('insert', { list: prefix + layout, values: copies(LENGTH) });
    }
  },

  *iterate(run, turn) {
    // They take turns to go first, so that the order favours none.
    for (let step: number = 0; step < LAYOUTS.length; step++) {
      yield* churn(run, LAYOUTS[(turn + step) % LAYOUTS.length]);
    }
  },

  *verify(run) {
    const packed: Figures = yield* measure(run, 'packed');
    const aligned: Figures = yield* measure(run, 'aligned');
    const split: Figures = yield* measure(run, 'split');
    run.check('aligned slots never straddle', aligned.straddlingRatio === 0);
    run.check('packed is smaller than aligned', packed.bytesPerElement < aligned.bytesPerElement);
    run.check(
      'split touches fewer lines than packed',
      split.linesPerElement < packed.linesPerElement,
    );
  },
};
