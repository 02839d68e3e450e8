import { createHash } from 'node:crypto';
import { type Arena, ArenaError } from '@pinlist/arena';
import type { Random } from '../../../arena/src/testing/random';

const NAMES = ['a', 'b', 'c'];

/** One random change, of any kind that the arena stores. Some are refused, and some undone. */
export function change(arena: Arena, random: Random) {
  const list = () => arena.lists.create(random.pick(NAMES));
  const table = () => arena.tables.create('table', { layout: 'split' });
  const value = () => Buffer.alloc(random.below(random.oneIn(20) ? 9000 : 30), random.below(256));
  const values = () => Array.from({ length: random.between(1, 60) }, value);
  const anyHandle = (from = list()) => from.at(random.below(from.length))?.handle ?? 0n;
  const steps = [
    () => list().insertAll(values()),
    () => list().insert(value(), { after: anyHandle() }),
    () => list().take(random.below(50)),
    () => list().move(anyHandle(), 'front'),
    () => list().splice(list(), { start: { index: random.below(9) } }),
    () => list().move(table().put(`${random.below(99)}`, value()).element.handle),
    () => arena.elements.update(anyHandle(), value()),
    () => (list().cursors().at(3) ?? list().openCursor()).read({ count: 3 }),
    () => random.oneIn(4) && list().clear(),
    () => random.oneIn(9) && arena.tables.delete('table'),
    () => arena.reclaim(random.below(500)),
    () => [list().insertAll(values()), list().remove(0n)],
  ];
  try {
    arena.atomically(random.pick<() => unknown>(steps));
  } catch (error) {
    if (!(error instanceof ArenaError)) throw error;
  }
}

/** A digest of all that a client could see. */
export function stateOf({ lists, tables }: Arena) {
  const hash = createHash('md5');
  const views = [
    ...lists.names().map((name) => lists.get(name).range()),
    ...tables.names().map((name) => tables.get(name).scan()),
  ];
  for (const elements of views) {
    for (const { handle, version, key, value } of elements) {
      hash.update(`${handle} ${version} ${key}`).update(value);
    }
    hash.update('|');
  }
  for (const name of lists.names()) {
    for (const { id, index } of lists.get(name).cursors()) hash.update(`${name} ${id} ${index}`);
  }
  return hash.digest('hex');
}
