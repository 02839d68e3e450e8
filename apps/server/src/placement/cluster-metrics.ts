import { Injectable } from '@nestjs/common';
import type { Cluster, ClusterEvent } from '@pinlist/cluster';
import { Counter } from 'prom-client';
import { MetricsRegistry } from '../telemetry/registry';

const EVENTS: readonly ClusterEvent[] = ['joined', 'evicted', 'lost', 'acquired', 'released'];

/** A single server has none of these. */
@Injectable()
export class ClusterMetrics {
  readonly forwarded: Counter = new Counter({
    name: 'pinlist_cluster_forwarded_total',
    help: 'Requests and batches sent on to the node that owns their namespace.',
    registers: [],
  });
  private readonly events: Map<ClusterEvent, number> = new Map();

  constructor(private readonly registry: MetricsRegistry) {}

  watch(cluster: Cluster): void {
    const { registry } = this;
    const count = (isMeant: (owner: string | undefined) => boolean): number =>
      [...cluster.view.namespaces.values()].filter(({ owner }) => isMeant(owner?.id)).length;
    const gauges: [name: string, help: string, read: () => number][] = [
      ['nodes', 'Nodes that have a lease, as this one sees them.', () => cluster.view.nodes.length],
      ['lease_held', 'Whether this node has its lease.', () => Number(cluster.lease.isHeld)],
      [
        'owned_namespaces',
        'Namespaces that this node owns.',
        () => count((id) => id === cluster.lease.id),
      ],
      [
        'unowned_namespaces',
        'Namespaces that no node owns.',
        () => count((id) => id === undefined),
      ],
    ];
    for (const [name, help, read] of gauges) {
      registry.read(`pinlist_cluster_${name}`, help, [], () => [[{}, read()]]);
    }
    registry.read(
      'pinlist_cluster_events_total',
      'This node joined, evicted a dead node, lost its lease, acquired a namespace or released one to another node.',
      ['event'],
      () => EVENTS.map((event) => [{ event }, this.events.get(event) ?? 0]),
    );
    registry.registerMetric(this.forwarded);
  }

  count(event: ClusterEvent): void {
    this.events.set(event, (this.events.get(event) ?? 0) + 1);
  }
}
