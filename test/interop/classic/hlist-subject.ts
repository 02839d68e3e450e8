import { type HlistNode, Hlists } from '@pinlist/arena';
import { KeptNodes } from './kept-nodes';
import { edit, isDoomed, isKept, LISTS, query, type Step, type Subject, uint16 } from './subject';

export function hlistSubject(): Subject {
  const hlists = new Hlists({ buckets: LISTS, codec: uint16 });
  // An hlist has no indexes, so these find a step's node. Results come from `hlists` alone.
  const members = Array.from({ length: LISTS }, (): HlistNode[] => []);
  const kept = new KeptNodes<HlistNode>((node) => hlists.free(node));

  const valueOf = (node?: HlistNode) => (node === undefined ? undefined : hlists.get(node));
  const valuesOf = (list: number) => [...hlists.nodes(list)].map((node) => hlists.get(node));
  const pick = ({ list, index }: Step) => members[list].splice(index, 1)[0];

  function addHead(node: HlistNode, list: number) {
    hlists.addHead(node, list);
    members[list].unshift(node);
  }

  return {
    lengthOf: (list) => members[list].length,
    valuesOf,
    unlinked: () => kept.values(),
    verify: () => hlists.verify(),
    operations: {
      first: query('read', [], ({ list }) => [valueOf(hlists.first(list))]),
      next: query('read', ['element'], (s) => [valueOf(hlists.next(members[s.list][s.index]))]),
      insert_head: edit('add', [], ({ id, list }) =>
        addHead(kept.take(id) ?? hlists.create(id), list),
      ),
      remove: query('remove', ['element'], (step) => {
        const node = pick(step);
        const value = hlists.get(node);
        if (isKept(value) && hlists.delete(node)) kept.keep(value, node);
        else hlists.free(node);
        return [value];
      }),
      move_to_other: edit('move', ['element'], (step) => {
        const node = pick(step);
        hlists.delete(node);
        addHead(node, step.other);
      }),
      foreach: query('walk', [], ({ list }) => valuesOf(list)),
      foreach_safe: query('walk', [], (step) => {
        const values = [];
        for (const node of hlists.nodes(step.list)) {
          values.push(hlists.get(node));
          if (isDoomed(hlists.get(node), step)) hlists.delete(node);
        }
        members[step.list] = members[step.list].filter((node) => hlists.isHashed(node));
        return values;
      }),
    },
  };
}
