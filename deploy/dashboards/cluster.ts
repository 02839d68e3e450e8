import { type Dashboard, dashboard } from './dashboard';
import { figure, graph } from './panels';
import { largest, sumBy } from './queries';

/** A metric of all servers in the job that is picked at the top. */
const ofJob = (name: string, ...matchers: string[]): string =>
  `${name}{${['job="$job"', ...matchers].join(', ')}}`;

const LEASE_HELD: string = ofJob('pinlist_cluster_lease_held');

/** The job may have single servers too. */
const onNodes = (expression: string): string => `${expression} and on (instance) ${LEASE_HELD}`;

/** A node without a lease still reports what it last saw. */
const onMembers = (expression: string): string => `${onNodes(expression)} == 1`;

const rateOf = (counter: string, ...matchers: string[]): string =>
  onNodes(`rate(${ofJob(counter, ...matchers)}[$__rate_interval])`);

const events = (pattern: string, window: string = '$__rate_interval'): string =>
  `round(increase(${ofJob('pinlist_cluster_events_total', `event=~"${pattern}"`)}[${window}]))`;

const p99ByNode = (histogram: string): string =>
  `histogram_quantile(0.99, ${sumBy('le, instance', rateOf(`${histogram}_bucket`))})`;

export const cluster: Dashboard = dashboard(
  'cluster',
  'ownership and failover',
  {
    'Is everything served?': [
      [
        figure(
          {
            title: 'Nodes without a lease',
            help: 'They run, but cannot renew it in the database, and so serve none of their namespaces.',
            unit: 'short',
            queries: { nodes: `sum(1 - ${LEASE_HELD})` },
          },
          1,
        ),
        figure(
          {
            title: 'Namespaces without an owner',
            help: 'Those of a dead node count only once its lease has run out.',
            unit: 'short',
            whenEmpty: 'no node has a lease',
            queries: {
              namespaces: `max(${onMembers(ofJob('pinlist_cluster_unowned_namespaces'))})`,
            },
          },
          1,
        ),
        figure(
          {
            title: 'Failovers',
            help: 'Nodes that were evicted for their silence. One that shuts down in order is not.',
            unit: 'short',
            queries: { 'in the last hour': `sum(${events('evicted', '1h')})` },
          },
          1,
        ),
      ],
    ],
    'Who owns what?': [
      [
        graph({
          title: 'Namespaces by node',
          help: 'At rest, they differ by one at most.',
          unit: 'short',
          queries: { '{{instance}}': onMembers(ofJob('pinlist_cluster_owned_namespaces')) },
        }),
        graph({
          title: 'Owners of the largest namespaces',
          help: 'A move ends one line and starts another. Pick the owner on the other dashboards.',
          unit: 'bytes',
          queries: {
            '{{namespace}} on {{instance}}': largest(onMembers(ofJob('pinlist_arena_used_bytes'))),
          },
        }),
        graph({
          title: 'Memory by node',
          help: 'Of --max-memory. Placement ignores sizes, so leave room for the namespaces of a node that dies.',
          unit: 'percentunit',
          queries: {
            '{{instance}}': `${sumBy('instance', onNodes(ofJob('pinlist_arena_reserved_bytes')))} / on (instance) ${ofJob('pinlist_max_memory_bytes')}`,
          },
        }),
      ],
    ],
    'What moved, and why?': [
      [
        graph({
          title: 'Nodes',
          help: 'If fewer are scraped than the database lists, Prometheus misses some, or one has just died.',
          unit: 'short',
          queries: {
            'in the database': `max(${onMembers(ofJob('pinlist_cluster_nodes'))})`,
            'scraped, with a lease': `sum(${LEASE_HELD})`,
          },
        }),
        graph({
          title: 'Evictions',
          help: '"evicted" is counted by the node that removed another, and "lost" by the removed one, if it comes back.',
          unit: 'short',
          queries: { '{{instance}} {{event}}': events('evicted|lost') },
        }),
        graph({
          title: 'Moves',
          help: 'A node releases namespaces to even out the load. It also acquires new ones, and those of a node that is gone.',
          unit: 'short',
          queries: { '{{instance}} {{event}}': events('acquired|released') },
        }),
      ],
    ],
    'What do clients notice?': [
      [
        graph({
          title: 'Request time by node, p99',
          help: 'Requests wait while their namespace moves.',
          unit: 's',
          queries: { '{{instance}}': p99ByNode('pinlist_request_duration_seconds') },
        }),
        graph({
          title: 'Refused as unavailable',
          help: 'No owner was found in time, or the owner or the database went away during a write.',
          unit: 'reqps',
          whenEmpty: 'none',
          queries: {
            '{{instance}}': sumBy(
              'instance',
              rateOf('pinlist_requests_total', 'code="UNAVAILABLE"'),
            ),
          },
        }),
        graph({
          title: 'Forwarded requests',
          help: 'Each costs a hop to the owner.',
          unit: 'reqps',
          queries: { '{{instance}}': rateOf('pinlist_cluster_forwarded_total') },
        }),
        graph({
          title: 'Commit time, p99',
          help: 'It must stay well under half of --node-lease. If it rises on all nodes, look at the database.',
          unit: 's',
          queries: { '{{instance}}': p99ByNode('pinlist_journal_sync_duration_seconds') },
        }),
      ],
    ],
  },
  { title: 'Job', label: 'job', metric: 'pinlist_cluster_nodes' },
);
