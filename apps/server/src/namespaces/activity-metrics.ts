import { Injectable } from '@nestjs/common';
import { MetricsRegistry, type Sample } from '../telemetry/registry';
import { SHOWN_LISTS } from './list-activity';
import { Namespaces } from './namespaces';

/** A scrape looks at queues for this long. For the other namespaces it takes what their last tick saw. */
const LOOK_MS: number = 10;

/** The busiest lists and the oldest queue fronts of the whole server. */
@Injectable()
export class ActivityMetrics {
  constructor(
    registry: MetricsRegistry,
    private readonly namespaces: Namespaces,
  ) {
    registry.read(
      'pinlist_list_operations_total',
      `Ops that named each of the ${SHOWN_LISTS} busiest lists. Under load, batches are sampled.`,
      ['namespace', 'list'],
      () => this.operations(),
    );
    registry.read(
      'pinlist_list_front_age_seconds',
      `How long the next element of a queue has been next, for the ${SHOWN_LISTS} oldest. Empty queues have none.`,
      ['namespace', 'list'],
      () => this.frontAges(),
    );
  }

  private operations(): Sample[] {
    return this.namespaces
      .running()
      .flatMap((namespace) => namespace.activity.hottest().map((heat) => ({ namespace, heat })))
      .sort((a, b) => b.heat.perSecond - a.heat.perSecond)
      .slice(0, SHOWN_LISTS)
      .map(({ namespace, heat: { list, operations } }) => {
        namespace.activity.hotLists.publish(list);
        return [{ namespace: namespace.name, list }, operations];
      });
  }

  private frontAges(): Sample[] {
    const freshUntilMs: number = performance.now() + LOOK_MS;
    return this.namespaces
      .running()
      .flatMap(({ name: namespace, activity }) =>
        (performance.now() < freshUntilMs ? activity.oldestFronts() : activity.recentFronts).map(
          ({ list, frontAgeMs }): Sample => [{ namespace, list }, frontAgeMs / 1000],
        ),
      )
      .sort(([, a], [, b]) => b - a)
      .slice(0, SHOWN_LISTS);
  }
}
