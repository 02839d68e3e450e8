import { type Arena, type ElementAddress, type ElementSink, ElementView } from '@pinlist/arena';
import { ElementEncoder, type EncodedMessages } from '@pinlist/protocol';
import type { AnswerBudget } from './answer-budget';

/** All engines share one encoder, as only one op runs at a time. */
const encoder: ElementEncoder = new ElementEncoder();

/** Encodes the elements that a read meets for its answer, while they fit the answer's budget. */
export class AnswerElements implements ElementSink {
  readsValues: boolean = true;
  private readonly view: ElementView;

  constructor(
    arena: Arena,
    private readonly answerBudget: AnswerBudget,
  ) {
    this.view = new ElementView(arena.store);
  }

  begin(omitValues: boolean): this {
    this.readsValues = !omitValues;
    encoder.begin();
    return this;
  }

  add(element: ElementAddress): boolean {
    const { view, readsValues } = this;
    view.show(element, readsValues);
    if (!this.answerBudget.admit(view.valueBytes + view.tableBytes + view.keyBytes)) return false;
    encoder.add(view, readsValues);
    return true;
  }

  finish(): EncodedMessages {
    return encoder.finish();
  }
}
