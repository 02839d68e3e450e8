import type { Node, Ownership, Transfer, View } from './view';

/* Every node works these out alike from the same view, so they need not agree on anything. */

interface Load {
  readonly node: Node;
  readonly namespaces: Ownership[];
}

/** The nodes that have renewed lately, least loaded first. One that has not may be dead. */
function loadsIn({ nodes, namespaces }: View): Load[] {
  const all: Ownership[] = [...namespaces.values()];
  return nodes
    .filter((node) => node.leftMs > node.leaseMs / 2)
    .map((node) => ({ node, namespaces: all.filter(({ owner }) => owner === node) }))
    .sort(byCount);
}

function byCount(a: Load, b: Load): number {
  return a.namespaces.length - b.namespaces.length;
}

/** Gives each namespace without an owner to the node that has the fewest. */
export function placeOrphans(view: View): Transfer[] {
  const orphans: Ownership[] = [...view.namespaces.values()].filter(
    ({ owner }) => owner === undefined,
  );
  const loads: Load[] = orphans.length === 0 ? [] : loadsIn(view);
  if (loads.length === 0) return [];
  return orphans.map((namespace) => {
    const [least] = loads.sort(byCount);
    least.namespaces.push(namespace);
    return { namespace, to: least.node };
  });
}

/** What `self` should hand over. Only the fullest node does, and its smallest, which load soonest. */
export function planHandovers(
  view: View,
  self: string,
  sizeOf: (name: string) => number,
): Transfer[] {
  const loads: Load[] = loadsIn(view);
  const most: Load | undefined = loads.at(-1);
  if (most?.node.id !== self) return [];
  const [least] = loads;
  const fair: number = Math.ceil(view.namespaces.size / loads.length);
  const count: number = Math.min(
    (most.namespaces.length - least.namespaces.length) >> 1,
    fair - least.namespaces.length,
  );
  if (count <= 0) return [];
  return most.namespaces
    .map((namespace) => ({ namespace, bytes: sizeOf(namespace.name) }))
    .sort((a, b) => a.bytes - b.bytes)
    .slice(0, count)
    .map(({ namespace }) => ({ namespace, to: least.node }));
}
