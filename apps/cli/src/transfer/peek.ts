export interface Peeked<Chunk> {
  readonly head: Chunk[];
  /** Whether the head is all that there is. */
  readonly isWhole: boolean;
  /** The head again, and then the rest. */
  readonly all: AsyncIterable<Chunk>;
}

/** Reads ahead until it has at least `length` bytes or characters, or the input ends. */
export async function peek<Chunk extends Buffer | string>(
  chunks: AsyncIterable<Chunk>,
  length: number,
): Promise<Peeked<Chunk>> {
  const iterator: AsyncIterator<Chunk> = chunks[Symbol.asyncIterator]();
  const head: Chunk[] = [];
  let isWhole: boolean = false;
  for (let seen: number = 0; seen < length && !isWhole;) {
    const next: IteratorResult<Chunk> = await iterator.next();
    if (next.done === true) isWhole = true;
    else seen += head[head.push(next.value) - 1].length;
  }

  async function* all(): AsyncGenerator<Chunk, void> {
    try {
      yield* head;
      if (!isWhole) yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, isWhole, all: all() };
}
