export interface Rules {
  maxLength?: number;
  overflow?: string;
  deleteDropped?: boolean;
  maxAttempts?: number;
  deadList?: string;
  paused?: boolean;
}

export interface ModelList {
  name: string;
  /** Tells it from an earlier list of its name. */
  id: number;
  handles: string[];
  rules: Rules;
}

/** A lease or a delay. */
export interface Due {
  kind: 'lease' | 'delay';
  on: Pick<ModelList, 'name' | 'id'>;
  to: string;
  end: string;
  atMs: number;
  /** Orders those that are due together. */
  turn: number;
  isCounted?: boolean;
}

export interface Item {
  handle: string;
  value: string;
  /** Grows whenever the real version must change. */
  edition: number;
  key?: string;
  expiresAtMs?: number;
  due?: Due;
  attempts: number;
  lastError?: string;
}

export class Refusal extends Error {}

/** Lists, one table, and the rules of time, in arrays. It knows nothing of how the engine does it. */
export class ModelState {
  lists = new Map<string, ModelList>();
  items = new Map<string, Item>();
  counts = { expiredLeases: 0, expiredElements: 0, droppedElements: 0, deadElements: 0 };
  private serial = 0;

  constructor(public nowMs: number) {}

  /** A refusal changes nothing. */
  attempt(work: () => object) {
    const { lists, items, counts } = this;
    const before = structuredClone({ lists, items, counts });
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      Object.assign(this, before);
      return { reason: error.message };
    }
  }

  after(ms: number) {
    return this.nowMs + ms;
  }

  ensure(name: string) {
    if (!this.lists.has(name)) {
      this.lists.set(name, { name, id: this.serial++, handles: [], rules: {} });
    }
    return this.get(name);
  }

  get(name: string) {
    const list = this.lists.get(name);
    if (list === undefined) throw new Refusal('LIST_NOT_FOUND');
    return list;
  }

  withKey(key: string) {
    return [...this.items.values()].find((item) => item.key === key);
  }

  find({ handle, key }: { handle?: string; key?: string }) {
    const item = key === undefined ? this.items.get(handle!) : this.withKey(key);
    if (item === undefined) throw new Refusal('ELEMENT_NOT_FOUND');
    return item;
  }

  itemsOf({ handles }: ModelList) {
    return handles.map((handle) => this.find({ handle }));
  }

  create(handle: string, value: string, key?: string) {
    this.items.set(handle, { handle, value, key, edition: 0, attempts: 0 });
    return this.find({ handle });
  }

  listOf({ handle }: Item) {
    return [...this.lists.values()].find(({ handles }) => handles.includes(handle));
  }

  /** Its lease or delay, unless a Splice, a Swap or an Exchange has taken it elsewhere. */
  dueOf(item: Item) {
    return item.due?.on.name === this.listOf(item)?.name ? item.due : undefined;
  }

  schedule(item: Item, due: Omit<Due, 'turn'>, isBackwards = false) {
    this.cancel(item);
    const on = { name: due.on.name, id: due.on.id };
    item.due = { ...due, on, turn: ++this.serial * (isBackwards ? -1 : 1) };
  }

  /** A caller has taken it off its list. */
  cancel(item: Item) {
    if (item.due?.kind === 'lease') Object.assign(item, { attempts: 0, lastError: undefined });
    item.due = undefined;
  }

  /** `index` is a gap of the list as it is before the move. */
  move(item: Item, list: ModelList, index = list.handles.length) {
    const at = list.handles.indexOf(item.handle);
    if (at >= 0 && (index === at || index === at + 1)) return;
    this.unlink(item);
    list.handles.splice(at >= 0 && at < index ? index - 1 : index, 0, item.handle);
    if (item.due?.on.id !== list.id) this.cancel(item);
  }

  remove(item: Item, everywhere = false) {
    this.unlink(item);
    this.cancel(item);
    if (everywhere || item.key === undefined) this.items.delete(item.handle);
  }

  excessOf({ handles, rules: { maxLength } }: ModelList, others = 0) {
    return maxLength ? handles.length + others - maxLength : 0;
  }

  drops({ rules: { overflow = 'refuse' } }: ModelList) {
    return overflow !== 'refuse';
  }

  /** Returns how many it dropped, if any. */
  dropExcess(list: ModelList, most: number) {
    const count = this.drops(list) ? Math.min(most, this.excessOf(list)) : 0;
    if (count <= 0) return undefined;
    const { overflow, deleteDropped } = list.rules;
    const items = this.itemsOf(list);
    for (const item of overflow === 'dropFront' ? items.slice(0, count) : items.slice(-count)) {
      this.remove(item, deleteDropped);
    }
    this.counts.droppedElements += count;
    return count;
  }

  hasHadItsAttempts({ attempts }: Item, source: string) {
    const most = this.lists.get(source)?.rules.maxAttempts ?? 0;
    return most > 0 && attempts >= most;
  }

  bury(item: Item, source: string, lastError: string) {
    const dead = this.ensure(this.lists.get(source)?.rules.deadList || `${source}:dead`);
    this.move(item, dead);
    Object.assign(item, { attempts: 0, lastError });
    this.counts.deadElements++;
    this.dropExcess(dead, 1);
    return dead;
  }

  expire() {
    for (const item of [...this.items.values()]) {
      if ((item.expiresAtMs ?? Infinity) > this.nowMs) continue;
      this.remove(item, true);
      this.counts.expiredElements++;
    }
  }

  /** Ends the leases that are due, and then the delays. */
  sweep() {
    const arrivals = new Set<string>();
    for (const kind of ['lease', 'delay']) {
      const dues = [...this.items.values()]
        .flatMap((item) => (item.due?.kind === kind ? [{ item, due: item.due }] : []))
        .filter(({ due }) => due.atMs <= this.nowMs)
        .sort((a, b) => a.due.atMs - b.due.atMs || a.due.turn - b.due.turn);
      for (const { item, due } of dues) {
        if (this.dueOf(item) === due) this.deliver(item, due, arrivals);
        else this.cancel(item);
      }
    }
  }

  private deliver(item: Item, { kind, to, end }: Due, arrivals: Set<string>) {
    item.due = undefined;
    if (kind === 'lease') {
      item.edition++;
      this.counts.expiredLeases++;
      if (this.hasHadItsAttempts(item, to)) {
        this.bury(item, to, `the lease of attempt ${item.attempts} ran out`);
        return;
      }
    }
    const list = this.ensure(to);
    const turn = list.handles.findLastIndex((handle) => arrivals.has(`${to} ${handle}`)) + 1;
    this.move(item, list, end === 'front' ? turn : undefined);
    if (end === 'front') arrivals.add(`${to} ${item.handle}`);
    if (kind === 'delay') this.dropExcess(list, 1);
  }

  private unlink(item: Item) {
    const list = this.listOf(item);
    list?.handles.splice(list.handles.indexOf(item.handle), 1);
  }
}
