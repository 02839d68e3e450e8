import { ArenaError, type Codec, codecs } from '@pinlist/arena';
import { type SharedList, slotsIn } from './shared-arena';
import type { Slots } from './slots';

/** A copy of an element. Its handle is good in every thread. */
export interface SharedElement<Value> {
  readonly handle: bigint;
  readonly value: Value;
}

/** What the three lists share: one thread's view of a list, with a codec of its own. */
export abstract class View<Kind extends string, Value> {
  /** @internal */
  protected readonly slots: Slots;
  /** @internal */
  protected readonly words: Int32Array;
  /** @internal */
  protected readonly codec: Codec<Value>;

  /** @internal */
  protected constructor(
    kind: Kind,
    readonly shared: SharedList<Kind>,
    codec: Codec<Value> | undefined,
  ) {
    if ((shared as Partial<SharedList<string>> | undefined)?.kind !== kind) {
      throw new ArenaError(
        'INVALID_ARGUMENT',
        `that is not the \`shared\` of a list of the kind ${kind}`,
      );
    }
    this.slots = slotsIn(shared.arena);
    this.words = this.slots.words;
    this.codec = codec ?? (codecs.bytes as Codec<unknown> as Codec<Value>);
  }
}
