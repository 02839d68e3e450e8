import type { Codec } from './codecs';
import { CALL, KnownOptions, type PlainCalls, plainCalls } from './known-options';
import { elementOf, gapOf } from './messages';
import type { Sender } from './transport/sender';
import type { CallOptions, Element, Position } from './types';

export interface CursorReadOptions extends CallOptions {
  /** 1 by default. */
  readonly count?: number;
  readonly reverse?: boolean;
  /** Leave the cursor where it is. */
  readonly peek?: boolean;
  /** Take what is read off the list. */
  readonly remove?: boolean;
  /** At the end of the list, wait this long for an element. It is added to the timeout. */
  readonly waitMs?: number;
}

const PLAIN: PlainCalls<'seek' | 'close'> = plainCalls("a cursor's", ['seek', 'close']);

const READ: KnownOptions<CursorReadOptions> = new KnownOptions("a cursor's read", {
  count: true,
  reverse: true,
  peek: true,
  remove: true,
  waitMs: true,
  ...CALL,
});

/** A gap in a list that survives edits. */
export class Cursor<Value = string> {
  /** @internal */
  constructor(
    private readonly sender: Sender,
    /** Finds it again with `client.cursor(id)`, also in another process. */
    readonly id: bigint,
    private readonly codec: Codec<Value>,
  ) {}

  /** Passes up to `count` elements. Only at the end of the list are there none. */
  read(options: CursorReadOptions = {}): Promise<Element<Value>[]> {
    READ.warn(options);
    const { count, reverse, peek, remove, waitMs } = options;
    return this.sender.send(
      'readCursor',
      () => ({ cursor: this.id, count, reverse, peek, remove, waitMs }),
      ({ elements }) => elements.map((element) => elementOf(element, this.codec)),
      options,
    );
  }

  /** Returns how many elements come before it now. */
  seek(to: Position, options?: CallOptions): Promise<number> {
    PLAIN.seek.warn(options);
    return this.sender.send(
      'seekCursor',
      () => ({ cursor: this.id, to: gapOf(to) }),
      ({ index }) => index,
      options,
    );
  }

  close(options?: CallOptions): Promise<void> {
    PLAIN.close.warn(options);
    return this.sender.send(
      'closeCursor',
      () => ({ cursor: this.id }),
      () => undefined,
      options,
    );
  }
}
