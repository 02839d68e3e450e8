import type { Arena, Host } from '@pinlist/arena';
import type { Element, EncodedMessages, OpName, RequestOf, ResponseOf } from '@pinlist/protocol';
import { AnswerBudget, answerTooLarge } from './answer-budget';
import { AnswerElements } from './answer-elements';
import { Caps } from './caps';
import { Delays } from './delays';
import { Destinations } from './destinations';
import { Leases } from './leases';
import { WorkBudget } from './work-budget';

type OptionalKey<Message> = {
  [Key in keyof Message]: undefined extends Message[Key] ? Key : never;
}[keyof Message];

/** A message that leaves out the optional fields that have nothing to say. */
export type Sparse<Message> = Message extends
  Uint8Array | string | number | bigint | boolean | undefined
  ? Message
  : Message extends readonly (infer Item)[]
    ? Sparse<Item>[]
    : { [Key in Exclude<keyof Message, OptionalKey<Message>>]: Sparse<Message[Key]> } & {
        [Key in OptionalKey<Message>]?: Sparse<Message[Key]>;
      };

/** An answer is only ever encoded, so its elements may be encoded already. */
export type AnsweredElements = Sparse<Element>[] | EncodedMessages;

type Answer<Message> = Message extends { elements: Element[] }
  ? Sparse<Omit<Message, 'elements'>> & { elements: AnsweredElements }
  : Message extends { element: Element | undefined }
    ? Sparse<Omit<Message, 'element'>> & { element?: EncodedMessages }
    : Sparse<Message>;

/** A handler may throw at any point: the engine undoes what it wrote. */
export type Handlers = {
  readonly [Name in OpName]: (
    context: Context,
    request: RequestOf<Name>,
  ) => Answer<ResponseOf<Name>>;
};

/** All that a handler can reach. Its only clock is `host.nowMs`, which came with the batch. */
export class Context {
  readonly host: Host;
  readonly answerBudget: AnswerBudget = new AnswerBudget();
  /** How many reads wait on each cursor. Another use of such a cursor leaves its deadline alone. */
  readonly cursorWaits: Map<bigint, number> = new Map();
  readonly answerElements: AnswerElements;
  readonly workBudget: WorkBudget;
  readonly destinations: Destinations;
  readonly caps: Caps;
  readonly delays: Delays;
  readonly leases: Leases;

  constructor(readonly arena: Arena) {
    this.host = arena.host;
    this.answerElements = new AnswerElements(arena, this.answerBudget);
    this.workBudget = new WorkBudget(arena);
    this.destinations = new Destinations(arena);
    this.caps = new Caps(arena.host, this.workBudget);
    this.delays = new Delays(arena.host, this.destinations, this.caps);
    this.leases = new Leases(arena, this.destinations, this.delays, this.caps);
  }

  /** Reads an element for the answer. */
  read(handle: bigint, omitValue: boolean): EncodedMessages {
    this.arena.elements.readInto(this.answerElements.begin(omitValue), handle);
    const element: EncodedMessages = this.answerElements.finish();
    if (element.length === 0) throw answerTooLarge();
    return element;
  }
}
