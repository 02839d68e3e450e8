import type { Arena, Codec, Element, List, Table } from '@pinlist/arena';

export interface Entry {
  readonly deadlineMs: number;
  readonly data: Uint8Array;
}

export interface DueEntry extends Entry {
  readonly key: string;
}

const DEADLINE_BYTES: number = 8;

const entryCodec: Codec<Entry> = {
  encode({ deadlineMs, data }: Entry): Uint8Array {
    const bytes: Buffer = Buffer.allocUnsafe(DEADLINE_BYTES + data.length);
    bytes.writeDoubleLE(deadlineMs);
    bytes.set(data, DEADLINE_BYTES);
    return bytes;
  },
  decode: (bytes) => ({
    deadlineMs: new DataView(bytes.buffer, bytes.byteOffset).getFloat64(0, true),
    data: bytes.subarray(DEADLINE_BYTES),
  }),
};

/**
 * Keyed entries in the order of their deadlines: a table and a sorted list in the arena's internal
 * names. So they are undone and stored with everything else, and take no JavaScript heap.
 */
export class Deadlines {
  private readonly byKey: Table<Entry>;
  private readonly byDeadline: List<Entry>;

  constructor(arena: Arena, name: string) {
    this.byKey = arena.internal.tables.create(name, { codec: entryCodec });
    this.byDeadline = arena.internal.lists.create(name, { codec: entryCodec });
  }

  get size(): number {
    return this.byKey.size;
  }

  get earliestMs(): number {
    return this.byDeadline.first()?.value.deadlineMs ?? Infinity;
  }

  get(key: string): Entry | undefined {
    return this.byKey.get(key)?.value;
  }

  set(key: string, entry: Entry): void {
    this.byKey.delete(key);
    this.byDeadline.move(
      this.byKey.put(key, entry).element.handle,
      this.byDeadline.search((other) => other.deadlineMs <= entry.deadlineMs),
    );
  }

  delete(key: string): Entry | undefined {
    return this.byKey.delete(key)?.value;
  }

  /** Removes and returns the earliest entry, if it is due by `nowMs`. */
  takeDue(nowMs: number): DueEntry | undefined {
    const first: Element<Entry> | undefined = this.byDeadline.first();
    if (first?.key === undefined || first.value.deadlineMs > nowMs) return undefined;
    this.byKey.delete(first.key);
    return { ...first.value, key: first.key };
  }
}
