import { Arena, type Handle, type Layout, type Linkage, type Position } from '@pinlist/arena';
import { KeptNodes } from './kept-nodes';
import { edit, isDoomed, isKept, LISTS, query, type Step, type Subject, uint16 } from './subject';

/** As in circleq.c. */
const LOOP_STEPS = 10;

export function listSubject(linkage: Linkage, layout: Layout, circular = false): Subject {
  const arena = new Arena({ seed: [1, 2, 3, 4] });
  const node = arena.classes.create('node', { links: ['unused', 'link'], linkage });
  const options = { class: node, codec: uint16, layout };
  const lists = Array.from({ length: LISTS }, (_, list) =>
    arena.lists.create(`${list}`, { ...options, link: 'link', circular }),
  );
  const elements = arena.elements.as(uint16);
  const kept = new KeptNodes<Handle<'node'>>((handle) => elements.release(handle));

  const head = (step: Step) => lists[step.list];
  const other = (step: Step) => lists[step.other];
  const element = (step: Step) => head(step).at(step.index)!.handle;
  const anchor = (step: Step) => other(step).at(step.anchorIndex)!.handle;
  const past = (step: Step, reverse: boolean): Position<'node'> =>
    reverse ? { before: element(step) } : { after: element(step) };

  /** The step's node, on no list and with one reference. */
  const unlinkedNode = ({ id }: Step) => kept.take(id) ?? elements.create(id, options);

  /** An element that is kept has a reference all its life, so every way of unlinking it must leave it. */
  function insert(step: Step, at: Position<'node'>) {
    if (isKept(step.id)) head(step).move(unlinkedNode(step), at, { ifUnlinked: true });
    else head(step).insert(step.id, at);
  }

  /** Call with an element that has just left its list. Returns its value. */
  function left({ handle, value }: { handle: Handle<'node'>; value: number }) {
    if (elements.has(handle) !== isKept(value)) throw new Error(`${value} has the wrong lifetime`);
    if (isKept(value)) kept.keep(value, handle);
    return value;
  }

  function clear(step: Step) {
    const members = head(step).range();
    head(step).clear();
    members.forEach(left);
  }

  /** Returns whether the old element is off the list. */
  function replace(step: Step) {
    const [old, fresh] = [elements.get(element(step)), unlinkedNode(step)];
    head(step).exchange(old.handle, fresh);
    if (!isKept(step.id)) elements.release(fresh);
    left(old);
    return !head(step).has(old.handle);
  }

  function removeInit(step: Step) {
    const removed = head(step).remove(element(step));
    left(removed);
    return [!head(step).has(removed.handle)];
  }

  function neighbour(reverse: boolean) {
    return query('read', ['element'], (step) => {
      const found = head(step).range({ from: past(step, reverse), reverse, limit: 1 });
      return [found.at(0)?.value];
    });
  }

  function loop(reverse: boolean) {
    return query('read', ['element'], (step) => {
      const cursor = head(step).openCursor(past(step, reverse));
      const read = () => (reverse ? cursor.previous() : cursor.next())?.value;
      const values = Array.from({ length: LOOP_STEPS }, read);
      cursor.close();
      return values;
    });
  }

  /** The FROM macros start at the end when they are given NULL. */
  function walk({ reverse = false, from = false, safe = false }) {
    return query('walk', [], (step) => {
      const start = from && step.index >= 0 ? past(step, !reverse) : undefined;
      const values = [];
      for (const { handle, value } of head(step).elements({ from: start, reverse })) {
        values.push(value);
        if (safe && isDoomed(value, step)) left(head(step).remove(handle));
      }
      return values;
    });
  }

  return {
    lengthOf: (list) => lists[list].length,
    valuesOf: (list) => lists[list].range().map(({ value }) => value),
    unlinked: () => kept.values(),
    verify: () => arena.verify(),
    operations: {
      init: edit('clear', [], clear),
      empty: query('read', [], (s) => [head(s).length === 0]),
      first: query('read', [], (s) => [head(s).first()?.value]),
      last: query('read', [], (s) => [head(s).last()?.value]),
      next: query('read', ['element'], (s) => [head(s).next(element(s))?.value]),
      previous: query('read', ['element'], (s) => [head(s).previous(element(s))?.value]),
      is_last: query('read', ['element'], (s) => [head(s).last()?.handle === element(s)]),
      next_or_end: neighbour(false),
      previous_or_end: neighbour(true),
      loop: loop(false),
      loop_back: loop(true),

      insert_head: edit('add', [], (s) => insert(s, 'front')),
      insert_tail: edit('add', [], (s) => insert(s, 'back')),
      insert_before: edit('add', ['element'], (s) => insert(s, { before: element(s) })),
      insert_after: edit('add', ['element'], (s) => insert(s, { after: element(s) })),

      remove: query('remove', ['element'], (s) => [left(head(s).remove(element(s)))]),
      remove_init: query('remove', ['element'], removeInit),
      remove_head: query('remove', ['element'], (s) => [left(head(s).pop()!)]),
      remove_after: query('remove', ['element', 'successor'], (s) => [
        left(head(s).remove(head(s).next(element(s))!.handle)),
      ]),

      replace: edit('move', ['element'], replace),
      replace_init: query('move', ['element'], (s) => [replace(s)]),
      move_to_front: edit('move', ['element'], (s) => head(s).move(element(s), 'front')),
      move_to_other: edit('move', ['element'], (s) => other(s).move(element(s), 'front')),
      move_after_anchor: edit('move', ['element', 'anchor'], (s) =>
        other(s).move(element(s), { after: anchor(s) }),
      ),

      concat: edit('join', [], (s) => head(s).splice(other(s))),
      swap: edit('join', [], (s) => head(s).swap(other(s))),
      splice_to_other: edit('join', [], (s) => other(s).splice(head(s), { to: 'front' })),
      splice_after_anchor: edit('join', ['anchor'], (s) =>
        other(s).splice(head(s), { to: { after: anchor(s) } }),
      ),

      foreach: walk({}),
      foreach_from: walk({ from: true }),
      foreach_safe: walk({ safe: true }),
      foreach_from_safe: walk({ from: true, safe: true }),
      foreach_reverse: walk({ reverse: true }),
      foreach_reverse_from: walk({ reverse: true, from: true }),
      foreach_reverse_safe: walk({ reverse: true, safe: true }),
      foreach_reverse_from_safe: walk({ reverse: true, from: true, safe: true }),
    },
  };
}
