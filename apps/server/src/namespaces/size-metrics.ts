import { Injectable } from '@nestjs/common';
import type { Arena, SizeVisitor } from '@pinlist/arena';
import type { Namespace } from './namespace';
import { Namespaces } from './namespaces';
import { MetricsRegistry, type Sample } from '../telemetry/registry';

/** Only this many lists, and as many tables, get series of their own. */
const LEADERS: number = 20;
/** The names visited in one turn of the event loop: about a millisecond. */
const STEP: number = 10_000;
/** Lengths are grouped by their number of digits. */
const GROUPS: readonly string[] = [
  '0',
  '1-9',
  '10-99',
  '100-999',
  '1k-10k',
  '10k-100k',
  '100k-1M',
  '1M+',
];

interface Leader {
  readonly namespace: string;
  readonly name: string;
  readonly size: number;
}

/** The largest that it is shown, largest first. */
class Leaders {
  readonly all: Leader[] = [];

  consider(namespace: string, size: number, name: () => string): void {
    const { all } = this;
    if (all.length === LEADERS && size <= all[LEADERS - 1].size) return;
    all.splice(all.findLastIndex((other) => other.size >= size) + 1, 0, {
      namespace,
      name: name(),
      size,
    });
    all.splice(LEADERS);
  }
}

class Survey {
  readonly lists: Leaders = new Leaders();
  readonly tables: Leaders = new Leaders();
  readonly groups: number[] = GROUPS.map(() => 0);

  /** Yields after each step. */
  *take(namespaces: Namespace[]): Generator<void, void> {
    let left: number = STEP;
    for (const { name: namespace, arena } of namespaces) {
      for (const walk of ['walkLists', 'walkTables'] as const) {
        const visit: SizeVisitor = (size, name) => {
          left--;
          if (walk === 'walkTables') return this.tables.consider(namespace, size, name);
          this.groups[
            size === 0 ? 0 : Math.min(GROUPS.length - 1, Math.floor(Math.log10(size)) + 1)
          ]++;
          this.lists.consider(namespace, size, name);
        };
        for (let after: string | undefined = ''; after !== undefined;) {
          after = arena.statistics[walk](after, left, visit);
          if (left > 0) continue;
          yield;
          left = STEP;
        }
      }
    }
  }
}

/**
 * The longest lists and the largest tables. Each scrape starts a survey of all names. If that needs
 * more than one step it goes on in the background, and the scrape names those of the last one.
 */
@Injectable()
export class SizeMetrics {
  private latest: Survey = new Survey();
  private isSurveying: boolean = false;

  constructor(
    registry: MetricsRegistry,
    private readonly namespaces: Namespaces,
  ) {
    const largest: string = `the ${LEADERS} largest`;
    registry.beforeScrape(() => this.survey());
    registry.read('pinlist_lists_by_length', 'Lists in each range of lengths.', ['length'], () =>
      GROUPS.map((length, index) => [{ length }, this.latest.groups[index]]),
    );
    registry.read(
      'pinlist_list_length',
      `Elements on each of ${largest} lists.`,
      ['namespace', 'list'],
      () => this.read('list', ({ lists }, name) => lists.find(name)?.length),
    );
    registry.read(
      'pinlist_table_entries',
      `Keys in each of ${largest} tables.`,
      ['namespace', 'table'],
      () => this.read('table', ({ tables }, name) => tables.find(name)?.size),
    );
    registry.read(
      'pinlist_table_buckets',
      `Buckets in each of ${largest} tables.`,
      ['namespace', 'table'],
      () => this.read('table', ({ tables }, name) => tables.find(name)?.buckets),
    );
  }

  private survey(): void {
    if (this.isSurveying) return;
    const survey: Survey = new Survey();
    const steps: Generator<void, void> = survey.take(this.namespaces.running());
    const step = (): void => {
      this.isSurveying = steps.next().done !== true;
      if (this.isSurveying) setImmediate(step);
      else this.latest = survey;
    };
    step();
  }

  private read(
    kind: 'list' | 'table',
    figure: (arena: Arena, name: string) => number | undefined,
  ): Sample[] {
    const running: Namespace[] = this.namespaces.running();
    return this.latest[`${kind}s`].all.flatMap(({ namespace, name }): Sample[] => {
      const arena: Arena | undefined = running.find((each) => each.name === namespace)?.arena;
      const value: number | undefined = arena && figure(arena, name);
      return value === undefined ? [] : [[{ namespace, [kind]: name }, value]];
    });
  }
}
