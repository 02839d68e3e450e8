import { deepStrictEqual, equal, ok } from 'node:assert/strict';
import { ArenaError, codecs, type Layout, type Position } from '..';
import { newArena, poison, refusalOf } from './fixtures';
import {
  cursorIndex,
  elementOf,
  type Gap,
  isAlive,
  type Item,
  type Kind,
  Model,
  type ModelCursor,
  type ModelList,
  type ModelTable,
  sizeOf,
} from './model';
import { Random } from './random';

export const KINDS: Kind[] = [
  { name: 'default', links: ['main'], linkage: 'doubly' },
  { name: 'several', links: ['a', 'b', 'c', 'd'], linkage: 'doubly' },
  { name: 'singly', links: ['a', 'b'], linkage: 'singly' },
];

export const LAYOUTS: Layout[] = ['packed', 'aligned', 'split'];

export type Step = (world: World) => void;

/** An arena and its model side by side, and random arguments for both. */
export class World {
  readonly arena = newArena();
  readonly elements = this.arena.elements.as(codecs.text);
  model = new Model();
  random = new Random(0);
  /** Each way in which a call was refused. */
  readonly refusals = new Set<string>();
  private readonly versions = new Set<bigint>();

  /** Most lists and tables get this `kind` and `layout`. */
  constructor(
    readonly kind: Kind,
    readonly layout: Layout,
  ) {
    for (const each of KINDS) this.arena.classes.create(each.name, each);
  }

  run(step: Step, seed: number) {
    this.random = new Random(seed);
    const word = this.random.pick([-1, 1, seed, 0x200000]);
    // A rollback needs the slabs that were freed since the transaction began.
    if (this.arena.writeMark === 0) poison(this.arena, word);
    step(this);
  }

  /**
   * The arena must give the model's answer, or the model's refusal. The model is shown the real
   * answer, for new handles. A call that `allocates` may also run out of a limited memory.
   */
  agree<Result>(real: () => Result, modelled: (result: Result) => unknown, allocates = false) {
    const { arena } = this;
    let result!: Result;
    const attempt = () => refusalOf(() => (result = real()));
    const watched = () => {
      const mark = arena.writeMark;
      const refusal = attempt();
      if (refusal) equal(arena.writeMark, mark, 'a refused call writes nothing');
      return refusal;
    };
    const refusal = this.random.oneIn(3) ? attempt() : arena.atomically(watched);
    if (refusal) this.refusals.add(refusal);
    if (refusal === 'OUT_OF_MEMORY' && allocates && arena.maxBytes < Infinity) return;
    let expected: unknown;
    try {
      expected = modelled(result);
    } catch (error) {
      if (error instanceof ArenaError) return equal(refusal, error.reason);
      if (refusal === undefined) throw error;
    }
    equal(refusal, undefined);
    deepStrictEqual(result, expected);
  }

  real({ name }: ModelList) {
    return this.arena.lists.get(name).as(codecs.text);
  }

  realTable({ name }: ModelTable) {
    return this.arena.tables.get(name).as(codecs.text);
  }

  realCursor({ id }: ModelCursor) {
    return this.arena.cursor(id).as(codecs.text);
  }

  position(gap: Gap): Position {
    if (typeof gap === 'string' || 'index' in gap) return gap;
    if ('cursor' in gap) return { cursor: this.realCursor(gap.cursor) };
    return 'before' in gap ? { before: gap.before.handle } : { after: gap.after.handle };
  }

  /** Notes an element that the arena has just made. */
  adopt(handle: bigint, value: string, kind: Kind) {
    const item: Item = { handle, value, version: 0n, kind, lists: [] };
    this.model.items.push(item);
    this.revise(item, value);
    return item;
  }

  revise(item: Item, value: string) {
    item.value = value;
    item.version = this.elements.versionOf(item.handle);
    ok(!this.versions.has(item.version), 'no version repeats');
    this.versions.add(item.version);
  }

  anyList() {
    return this.random.pick(this.model.lists);
  }

  /** Mostly one that is on `list`. */
  anyItem(list = this.anyList()): Item {
    const { random, model } = this;
    const items = list.items.length === 0 || random.oneIn(8) ? model.items : list.items;
    const invented = { handle: 42n, value: '', version: 0n, kind: this.kind, lists: [] };
    return items.length === 0 ? invented : random.pick(items);
  }

  anyGap(list: ModelList): Gap {
    const { random, model } = this;
    const form = random.pick(['front', 'back', 'before', 'after', 'index', 'index', 'cursor']);
    if (form === 'front' || form === 'back') return form;
    if (form === 'before') return { before: this.anyItem(list) };
    if (form === 'after') return { after: this.anyItem(list) };
    const cursors = model.cursors.filter((c) => c.open && (c.list === list || random.oneIn(8)));
    if (form === 'cursor' && cursors.length > 0) return { cursor: random.pick(cursors) };
    return { index: random.between(-list.items.length - 1, list.items.length + 1) };
  }

  anyValue() {
    const { random } = this;
    const length = random.below(random.pick([2, 8, 8, 8, 24, 24, 24, 100, 600, 5000]));
    return `${random.below(1000)}é`.repeat(length / 2 + 1).slice(0, length);
  }

  /** Compares all that the arena holds with the model. */
  audit() {
    const { arena, model, elements } = this;
    arena.verify();
    for (const list of model.lists) {
      const { layout, class: kind, link, circular, length } = this.real(list);
      deepStrictEqual(
        [layout, kind, link, circular, length],
        [list.layout, list.kind.name, list.kind.links[list.link], list.circular, list.items.length],
      );
      sameItems(this.real(list).range(), list.items);
      const open = model.cursors.filter((cursor) => cursor.open && cursor.list === list);
      const found = this.real(list).cursors();
      deepStrictEqual(
        found.map(({ id, index }) => `${id} ${index}`).sort(),
        open.map((cursor) => `${cursor.id} ${cursorIndex(cursor)}`).sort(),
      );
    }
    for (const table of model.tables) {
      const { layout, class: kind, size } = this.realTable(table);
      deepStrictEqual([layout, kind, size], [table.layout, table.kind.name, table.entries.size]);
      for (const [key, item] of table.entries) {
        deepStrictEqual(this.realTable(table).get(key), elementOf(item));
      }
    }
    for (const item of model.items) {
      equal(elements.has(item.handle), isAlive(item));
      if (!item.references) continue;
      equal(elements.referencesOf(item.handle), item.references);
      deepStrictEqual(elements.get(item.handle), elementOf(item));
    }
  }

  /** An `admit` that stops at a random number of bytes, and what it lets through of `items`. */
  anyBudget() {
    const budget = this.random.oneIn(3) ? this.random.below(200) : Infinity;
    const meter = () => {
      let spent = 0;
      return (bytes: number) => (spent += bytes) <= budget;
    };
    const admitted = (items: Item[]) => {
      const admit = meter();
      return items.filter((item) => admit(sizeOf(item)));
    };
    return { admit: meter(), admitted };
  }
}

/** A deep comparison is too slow for long lists. */
function sameItems(elements: { handle: bigint; value: string; version: bigint }[], items: Item[]) {
  equal(elements.length, items.length);
  const differs = ({ handle, value, version }: (typeof elements)[0], index: number) =>
    handle !== items[index].handle ||
    value !== items[index].value ||
    version !== items[index].version;
  equal(elements.findIndex(differs), -1);
}
