import { ArenaError, type Codec, codecs } from '@pinlist/arena';
import type { Grace } from './grace';
import { graceIn, type SharedList, slotsIn } from './shared-arena';
import { isOutOfMemory, type Slots } from './slots';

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
  protected readonly grace: Grace;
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
    this.grace = graceIn(shared.arena, this.slots);
    this.codec = codec ?? (codecs.bytes as Codec<unknown> as Codec<Value>);
  }

  /** @internal */
  protected createSlot(value: Uint8Array): number {
    try {
      return this.slots.create(value);
    } catch (error: unknown) {
      return this.retryWithRoom(error, [value])[0];
    }
  }

  /** @internal All of them, or none. */
  protected createSlots(values: readonly Uint8Array[]): number[] {
    try {
      return this.slots.createAll(values);
    } catch (error: unknown) {
      return this.retryWithRoom(error, values);
    }
  }

  /** The room may be in slots that an RCU list has retired. Only then does this take a lock. */
  private retryWithRoom(error: unknown, values: readonly Uint8Array[]): number[] {
    if (!isOutOfMemory(error)) throw error;
    const create = (): number[] => this.slots.createAll(values);
    // If there are none, another thread may have freed them just now.
    return this.grace.hasRetired ? this.grace.writeWithRoom(create) : create();
  }
}
