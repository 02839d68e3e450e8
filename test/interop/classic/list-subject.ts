import { Arena, type Layout, type Linkage, type Position } from '@pinlist/arena';
import { edit, isDoomed, LISTS, query, type Step, type Subject, uint16 } from './subject';

/** As in circleq.c. */
const LOOP_STEPS = 10;

export function listSubject(linkage: Linkage, layout: Layout, circular = false): Subject {
  const arena = new Arena({ seed: [1, 2, 3, 4] });
  const node = arena.classes.create('node', { links: ['holder', 'link'], linkage });
  const options = { class: node, codec: uint16, layout };
  const lists = Array.from({ length: LISTS }, (_, list) =>
    arena.lists.create(`${list}`, { ...options, link: 'link', circular }),
  );
  // An element needs a holder, so one that is to replace another waits here, on its other link.
  const waiting = arena.lists.create('waiting', { ...options, link: 'holder' });

  const head = (step: Step) => lists[step.list];
  const other = (step: Step) => lists[step.other];
  const element = (step: Step) => head(step).at(step.index)!.handle;
  const anchor = (step: Step) => other(step).at(step.anchorIndex)!.handle;
  const past = (step: Step, reverse: boolean): Position<'node'> =>
    reverse ? { before: element(step) } : { after: element(step) };

  /** Returns whether the old element is gone. */
  function replace(step: Step) {
    const old = element(step);
    head(step).exchange(old, waiting.insert(step.id));
    waiting.pop();
    return !arena.elements.has(old);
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
        if (safe && isDoomed(value, step)) head(step).remove(handle);
      }
      return values;
    });
  }

  return {
    lengthOf: (list) => lists[list].length,
    valuesOf: (list) => lists[list].range().map(({ value }) => value),
    verify: () => arena.verify(),
    operations: {
      init: edit('clear', [], (s) => head(s).clear()),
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

      insert_head: edit('add', [], (s) => head(s).insert(s.id, 'front')),
      insert_tail: edit('add', [], (s) => head(s).insert(s.id)),
      insert_before: edit('add', ['element'], (s) => head(s).insert(s.id, { before: element(s) })),
      insert_after: edit('add', ['element'], (s) => head(s).insert(s.id, { after: element(s) })),

      remove: query('remove', ['element'], (s) => [head(s).remove(element(s)).value]),
      remove_init: query('remove', ['element'], (s) => [
        !head(s).has(head(s).remove(element(s)).handle),
      ]),
      remove_head: query('remove', ['element'], (s) => [head(s).pop()?.value]),
      remove_after: query('remove', ['element', 'successor'], (s) => [
        head(s).remove(head(s).next(element(s))!.handle).value,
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
