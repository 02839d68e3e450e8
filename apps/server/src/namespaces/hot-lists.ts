/** When the sketch has this many lists, it drops the colder half. */
const CAPACITY: number = 512;
/** An op's weight in a list's heat falls by a factor of e in this time. */
const MEMORY_MS: number = 10_000;
/** The counts of this many of the lists that were last published outlive their place in the sketch. */
const REMEMBERED: number = 256;

export interface Heat {
  readonly list: string;
  /** The ops that were counted while it was in the sketch. It only rises. */
  readonly operations: number;
  readonly perSecond: number;
}

class Entry implements Heat {
  operations: number = 0;
  /** Its ops, each weighted by its age. */
  heat: number = 0;
  /** The most heat that it can have had before it came in. */
  credit: number = 0;

  constructor(readonly list: string) {}

  get perSecond(): number {
    return (this.heat * 1000) / MEMORY_MS;
  }
}

/**
 * Finds the busiest lists in bounded memory. It is a Space-Saving sketch whose counts fade, so a list
 * that is busy now overtakes those that were. A newcomer gets credit for the heat of what was last
 * dropped, which keeps a busy list in among any number of quiet ones. No figure includes that credit.
 */
export class HotLists {
  private readonly entries: Map<string, Entry> = new Map();
  /** In the order in which they were last published. */
  private readonly published: Map<string, Entry> = new Map();
  private floor: number = 0;

  get size(): number {
    return this.entries.size;
  }

  count(list: string, operations: number): void {
    const entry: Entry = this.entries.get(list) ?? this.admit(list);
    entry.operations += operations;
    entry.heat += operations;
  }

  /** Call it often, with the time since the last call. */
  cool(elapsedMs: number): void {
    const factor: number = Math.exp(-elapsedMs / MEMORY_MS);
    this.floor *= factor;
    for (const entry of this.entries.values()) {
      entry.heat *= factor;
      entry.credit *= factor;
    }
  }

  hottest(count: number): Heat[] {
    return [...this.entries.values()].sort((a, b) => b.heat - a.heat).slice(0, count);
  }

  /** If the list drops out and comes back, its count will go on from where it was. */
  publish(list: string): void {
    const { published } = this;
    published.delete(list);
    published.set(list, this.entries.get(list) as Entry);
    if (published.size > REMEMBERED) published.delete(published.keys().next().value as string);
  }

  private admit(list: string): Entry {
    if (this.entries.size === CAPACITY) this.dropColderHalf();
    const entry: Entry = this.published.get(list) ?? new Entry(list);
    entry.heat = 0;
    entry.credit = this.floor;
    this.entries.set(list, entry);
    return entry;
  }

  private dropColderHalf(): void {
    const ranks: Float64Array = new Float64Array(CAPACITY);
    let index: number = 0;
    for (const { heat, credit } of this.entries.values()) ranks[index++] = heat + credit;
    this.floor = ranks.sort()[CAPACITY / 2];
    for (const { list, heat, credit } of this.entries.values()) {
      if (heat + credit <= this.floor) this.entries.delete(list);
    }
  }
}
