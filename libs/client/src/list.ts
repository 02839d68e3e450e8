import { type Init, type InsertRequest, invalid, type PopRequest } from '@pinlist/protocol';
import type { Codec } from './codecs';
import { Cursor } from './cursor';
import {
  CLEAR,
  CREATE,
  INSERT,
  type InsertOptions,
  type ListOptions,
  MOVE,
  type MoveOptions,
  OPEN_CURSOR,
  PLAIN,
  POP,
  RANGE,
  type RangeOptions,
  RULES,
  SPLICE,
  UPDATE,
  WORK,
} from './list-options';
import { claimedOf, elementOf, gapOf, refOf } from './messages';
import type { Sender } from './transport/sender';
import type { View, WatchOptions } from './watch/types';
import { watch } from './watch/watch';
import type {
  CallOptions,
  Claimed,
  Element,
  Handle,
  LayoutReport,
  ListInfo,
  ListRules,
  PopOptions,
  Position,
  Ref,
  Span,
  TimeOptions,
} from './types';
import type { JobHandler, WorkOptions } from './worker/types';
import { work } from './worker/worker';

export interface Range<Value> {
  readonly elements: Element<Value>[];
  /** Of the whole list. */
  readonly length: number;
  /** More would not have fitted in the answer. */
  readonly truncated: boolean;
}

const PAGE_SIZE: number = 100;

/** A list, by its name. Making this object calls nothing. */
export class List<Value = string> implements AsyncIterable<Element<Value>> {
  /** @internal */
  constructor(
    private readonly sender: Sender,
    readonly name: string,
    /** @internal */
    readonly codec: Codec<Value>,
  ) {}

  /** Needed only for options: adding to a missing list creates it. */
  create(options: ListOptions = {}): Promise<ListInfo> {
    CREATE.warn(options);
    return this.sender.send(
      'createList',
      () => ({ ...options, list: this.name }),
      (info) => info as ListInfo,
      options,
    );
  }

  info(options?: CallOptions): Promise<ListInfo> {
    PLAIN.info.warn(options);
    return this.sender.send(
      'getList',
      () => ({ list: this.name }),
      (info) => info as ListInfo,
      options,
    );
  }

  /** Changes the rules that are given, and leaves the others. Creates the list if it is missing. */
  update(rules: ListRules, options?: CallOptions): Promise<ListInfo> {
    return this.sender.send(
      'updateList',
      () => {
        RULES.require(rules);
        UPDATE.require(options);
        return { ...rules, list: this.name };
      },
      (info) => info as ListInfo,
      options,
    );
  }

  /** Returns how many elements it had. */
  delete(options?: CallOptions): Promise<number> {
    PLAIN.delete.warn(options);
    return this.sender.send(
      'deleteList',
      () => ({ list: this.name }),
      ({ removed }) => removed,
      options,
    );
  }

  insert(value: Value, options?: InsertOptions & TimeOptions): Promise<Handle> {
    return this.sender.send(
      'insert',
      () => this.insertRequest([this.codec.encode(value)], options),
      ({ handles }) => handles[0],
      options,
    );
  }

  /** All of them in their order, or none. */
  insertAll(values: readonly Value[], options?: InsertOptions & TimeOptions): Promise<Handle[]> {
    return this.sender.send(
      'insert',
      () =>
        this.insertRequest(
          values.map((value) => this.codec.encode(value)),
          options,
        ),
      ({ handles }) => handles,
      options,
    );
  }

  pop(options?: PopOptions): Promise<Claimed<Value> | undefined> {
    return this.sender.send(
      'pop',
      () => this.popRequest(undefined, options),
      ({ elements }) => (elements.length === 0 ? undefined : claimedOf(elements[0], this.codec)),
      options,
    );
  }

  /** Pops up to `count` elements, in the order taken. */
  take(count: number, options?: PopOptions): Promise<Claimed<Value>[]> {
    return this.sender.send(
      'pop',
      () => this.popRequest(count, options),
      ({ elements }) => elements.map((element) => claimedOf(element, this.codec)),
      options,
    );
  }

  /** All of them, or none. Returns the new length. An element's `version` is not checked: see `ack`. */
  remove(elements: Ref | readonly Ref[], options?: CallOptions): Promise<number> {
    PLAIN.remove.warn(options);
    const refs: Ref[] = [elements].flat();
    const call: Promise<number> = this.sender.send(
      'remove',
      () => ({ list: this.name, elements: refs.map(refOf), omitValues: true }),
      lengthIn,
      options,
    );
    for (const ref of refs) this.sender.held.removing(this.name, ref, call);
    return call;
  }

  /** Removes a job from this, its working list, unless the claim has ended. Returns the new length. */
  ack(job: Pick<Element, 'handle' | 'version'>, options?: CallOptions): Promise<number> {
    const { handle, version } = { ...(job as Partial<Element> | undefined) };
    try {
      PLAIN.ack.require(options);
      if (handle === undefined || version === undefined) {
        throw invalid('a job must have its handle, and the version that it was claimed with');
      }
    } catch (fault: unknown) {
      // The sender must see the fault, so that an atomic batch fails as a whole.
      const refuse = (): never => {
        throw fault;
      };
      return this.sender.send('remove', refuse, lengthIn, options);
    }
    return this.remove({ handle, ifVersion: version }, options);
  }

  /** Puts an element on this list, off whichever list had the same link. Returns the new length. */
  move(element: Ref, options: MoveOptions = {}): Promise<number> {
    MOVE.warn(options);
    const { to, from, ifUnlinked, ttlMs, delayMs } = options;
    const call: Promise<number> = this.sender.send(
      'move',
      () => ({
        list: this.name,
        element: refOf(element),
        to: gapOf(to),
        from,
        ifUnlinked,
        ttlMs,
        delayMs,
      }),
      lengthIn,
      options,
    );
    this.sender.held.moving(element, call);
    return call;
  }

  /** Moves a span of `from`, which may be this list, to here. Returns how many elements it has. */
  splice(
    from: string,
    options: Span & CallOptions & { readonly to?: Position } = {},
  ): Promise<number> {
    SPLICE.warn(options);
    const { start, stop, to } = options;
    return this.sender.send(
      'splice',
      () => ({ list: this.name, from, start: gapOf(start), stop: gapOf(stop), to: gapOf(to) }),
      ({ moved }) => moved,
      options,
    );
  }

  /** Removes a span, by default everything. Returns how many elements it had. */
  clear(options: Span & CallOptions = {}): Promise<number> {
    CLEAR.warn(options);
    return this.sender.send(
      'clear',
      () => ({ list: this.name, start: gapOf(options.start), stop: gapOf(options.stop) }),
      ({ removed }) => removed,
      options,
    );
  }

  /** Moves `by` elements from the front to the back; if negative, from the back to the front. */
  rotate(by: number = 1, options?: CallOptions): Promise<void> {
    PLAIN.rotate.warn(options);
    return this.sender.send(
      'rotate',
      () => ({ list: this.name, by }),
      () => undefined,
      options,
    );
  }

  /** `a`, which is on this list, and `b` trade places. */
  exchange(a: Ref, b: Ref, options?: CallOptions): Promise<void> {
    PLAIN.exchange.warn(options);
    return this.sender.send(
      'exchange',
      () => ({ list: this.name, a: refOf(a), b: refOf(b) }),
      () => undefined,
      options,
    );
  }

  /** The two lists trade contents. */
  swap(other: string, options?: CallOptions): Promise<void> {
    PLAIN.swap.warn(options);
    return this.sender.send(
      'swap',
      () => ({ list: this.name, with: other }),
      () => undefined,
      options,
    );
  }

  /**
   * Yields a view of the list at once, and a new one after it has changed. A slow loop skips states.
   * It reconnects by itself, and ends on `break` or with `signal`.
   */
  watch(options: WatchOptions & { omitValues: true }): AsyncGenerator<View<undefined>, void>;
  watch(options?: WatchOptions): AsyncGenerator<View<Value>, void>;
  async *watch(options: WatchOptions = {}): AsyncGenerator<View<unknown>, void> {
    for await (const [view] of watch(this.sender, [this], options)) yield view;
  }

  range(options: RangeOptions = {}): Promise<Range<Value>> {
    RANGE.warn(options);
    const { from, limit, reverse } = options;
    return this.sender.send(
      'range',
      () => ({ list: this.name, from: gapOf(from), limit, reverse }),
      (range) => ({
        ...range,
        elements: range.elements.map((each) => elementOf(each, this.codec)),
      }),
      options,
    );
  }

  layoutReport(options?: CallOptions): Promise<LayoutReport> {
    PLAIN.layoutReport.warn(options);
    return this.sender.send(
      'getLayout',
      () => ({ list: this.name }),
      (report) => report as LayoutReport,
      options,
    );
  }

  /** It stays open until it is closed, or has been idle for `idleSeconds`. */
  openCursor(
    options: InsertOptions & { readonly idleSeconds?: number } = {},
  ): Promise<Cursor<Value>> {
    OPEN_CURSOR.warn(options);
    return this.sender.send(
      'openCursor',
      () => ({ list: this.name, at: gapOf(options.at), idleSeconds: options.idleSeconds }),
      ({ cursor }) => new Cursor(this.sender, cursor, this.codec),
      options,
    );
  }

  /** Walks on a cursor, which it closes however the loop ends. A circular list has no end. */
  async *elements(options: RangeOptions = {}): AsyncGenerator<Element<Value>, void, undefined> {
    RANGE.warn(options);
    const {
      reverse = false,
      from = reverse ? 'back' : 'front',
      limit: count = PAGE_SIZE,
      signal,
      timeoutMs,
    } = options;
    const cursor: Cursor<Value> = await this.openCursor({ at: from, signal, timeoutMs });
    try {
      for (
        let page: Element<Value>[];
        (page = await cursor.read({ count, reverse, signal, timeoutMs })).length > 0;
      ) {
        yield* page;
      }
    } finally {
      // If this fails, the server closes it once it is idle.
      await cursor.close({ timeoutMs }).catch(() => undefined);
    }
  }

  [Symbol.asyncIterator](): AsyncGenerator<Element<Value>, void, undefined> {
    return this.elements();
  }

  /** Claims jobs, renews their leases while `handle` runs, and acknowledges them. Ends with `signal`. */
  work(handle: JobHandler<Value>, options: WorkOptions = {}): Promise<void> {
    WORK.warn(options);
    return work(this.sender, this.name, this.codec, handle, options);
  }

  private insertRequest(
    values: Uint8Array[],
    options: (InsertOptions & TimeOptions) | undefined,
  ): Init<InsertRequest> {
    INSERT.warn(options);
    return {
      list: this.name,
      values,
      at: gapOf(options?.at),
      ttlMs: options?.ttlMs,
      delayMs: options?.delayMs,
    };
  }

  private popRequest(count: number | undefined, options: PopOptions | undefined): Init<PopRequest> {
    POP.warn(options);
    return { ...options, list: this.name, count };
  }
}

function lengthIn({ length }: { length: number }): number {
  return length;
}
