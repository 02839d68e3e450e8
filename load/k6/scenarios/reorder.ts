import type { Ref } from '../protocol/messages.ts';
import { batch, call, type Scenario } from './scenario.ts';
import { areEqual, numbered, randomBelow, valuesOf } from './values.ts';

const CARDS: number = 5_000;
const PAGE: number = 20;

/** Users read a page of one board, and drag its cards by handles that others may have moved. */
export const reorder: Scenario = {
  timed: ['range', 'move', 'move-and-locate'],

  *prepare({ prefix }) {
    yield* call('insert', { list: `${prefix}board`, values: numbered(CARDS) });
  },

  *iterate({ prefix, check }) {
    const list: string = `${prefix}board`;
    const index: number = randomBelow(CARDS - PAGE);
    const { elements } = yield* call('range', { list, from: { index }, limit: PAGE });
    const first: Ref = { handle: elements[0].handle };
    const last: Ref = { handle: elements[PAGE - 1].handle };

    const to: { index: number } = { index: randomBelow(CARDS) };
    const { length } = yield* call('move', { list, element: first, to });
    check('a move keeps the length', length === CARDS);

    const [, { getElement: moved }, { getElement: anchor }] = yield* batch('move-and-locate', [
      { move: { list, element: last, to: { after: first } } },
      { getElement: { element: last } },
      { getElement: { element: first } },
    ]);
    check('a handle keeps its value', moved?.element.value === elements[PAGE - 1].value);
    check(
      'a card lands right after its anchor',
      anchor !== undefined && moved?.lists[0].index === anchor.lists[0].index + 1,
    );
  },

  *verify({ prefix, check }) {
    const { elements } = yield* call('range', { list: `${prefix}board`, limit: CARDS + 1 });
    check('every card is there once', areEqual(valuesOf(elements).sort(), numbered(CARDS).sort()));
  },
};
