import { type Dashboard, dashboard } from './dashboard';
import { figure, graph } from './panels';
import { FULLNESS, largest, metric, quantile, rate, sumBy } from './queries';

/** The comparison drops the NaN of an idle server. */
const p99 = (histogram: string): string => `${quantile(0.99, histogram)} >= 0`;

export const overview: Dashboard = dashboard('overview', 'service overview', {
  'Is anything wrong?': [
    [
      figure(
        {
          title: 'Alerts',
          help: 'Rules that fire or are about to. Each says what to do on the Alerts page of Prometheus.',
          unit: 'short',
          whenEmpty: 'none',
          queries: {
            '{{alertname}}, {{alertstate}}': sumBy('alertname, alertstate', metric('ALERTS')),
          },
        },
        1,
      ),
      figure(
        {
          title: 'Request time',
          help: 'All requests. The graphs below name the operation.',
          unit: 's',
          whenEmpty: 'no requests',
          queries: { p99: p99('pinlist_request_duration_seconds') },
        },
        0.5,
      ),
      figure(
        {
          title: 'Disk',
          help: 'Writing and syncing the journal. If this is close to the figure for requests, the disk sets the pace, or in a cluster the database.',
          unit: 's',
          whenEmpty: 'no writes',
          queries: {
            'sync p99': p99('pinlist_journal_sync_duration_seconds'),
          },
        },
        0.25,
      ),
      figure(
        {
          title: 'Fullest namespace',
          help: 'At 100%, writes that need room are refused.',
          unit: 'percentunit',
          whenEmpty: 'no namespaces',
          queries: { '{{namespace}}': `topk(1, ${FULLNESS})` },
        },
        0.9,
      ),
    ],
  ],
  'Which operation?': [
    [
      graph({
        title: 'Requests',
        help: 'A batch, or a message of a Pipeline, is one request. A forwarded one counts on both nodes.',
        unit: 'reqps',
        queries: {
          '{{operation}} {{transport}}': sumBy(
            'operation, transport',
            rate('pinlist_requests_total'),
          ),
        },
      }),
      graph({
        title: 'Request time, p99',
        help: 'With the wait for the journal, without the wait of a Pop.',
        unit: 's',
        queries: {
          '{{operation}} {{transport}}': quantile(
            0.99,
            'pinlist_request_duration_seconds',
            'operation',
            'transport',
          ),
        },
      }),
      graph({
        title: 'Refused requests',
        help: 'INTERNAL and UNAVAILABLE are faults of the server. RESOURCE_EXHAUSTED is a limit.',
        unit: 'reqps',
        whenEmpty: 'none',
        queries: {
          '{{operation}} {{code}}': sumBy(
            'operation, code',
            rate('pinlist_requests_total', 'code!="OK"'),
          ),
        },
      }),
    ],
    [
      graph({
        title: 'Operations',
        help: 'Alone or inside a batch.',
        unit: 'ops',
        queries: { '{{operation}}': sumBy('operation', rate('pinlist_operations_total')) },
      }),
      graph({
        title: 'Time in the engine, p99',
        help: 'Everyone else waits while an operation runs. Inside batches, only a sample is timed.',
        unit: 's',
        queries: {
          '{{operation}}': quantile(0.99, 'pinlist_operation_duration_seconds', 'operation'),
        },
      }),
      graph({
        title: 'Refused operations',
        help: 'Includes those inside a batch that was itself answered.',
        unit: 'ops',
        whenEmpty: 'none',
        queries: {
          '{{operation}} {{code}}': sumBy(
            'operation, code',
            rate('pinlist_operations_total', 'code!="OK"'),
          ),
        },
      }),
    ],
  ],
  'A list, or the process?': [
    [
      graph({
        title: 'Busiest lists',
        help: 'Ops that name a list, however short it is. Under load, batches are sampled.',
        unit: 'ops',
        queries: { '{{namespace}}/{{list}}': largest(rate('pinlist_list_operations_total')) },
      }),
      graph({
        title: 'Oldest queue fronts',
        help: 'How long the next job has been next. A line that climbs is a stuck queue.',
        unit: 's',
        whenEmpty: 'no jobs wait',
        queries: { '{{namespace}}/{{list}}': largest(metric('pinlist_list_front_age_seconds')) },
      }),
      graph({
        title: 'Longest lists',
        help: 'Only the 20 longest lists of the server are reported.',
        unit: 'short',
        queries: { '{{namespace}}/{{list}}': largest(metric('pinlist_list_length')) },
      }),
    ],
    [
      graph({
        title: 'Slow requests',
        help: 'Those over --slow-request. The console and pinlist top name the op and the list of each.',
        unit: 'reqps',
        queries: { '{{namespace}}': largest(rate('pinlist_slow_requests_total')) },
      }),
      graph({
        title: 'Processor',
        help: 'Of one core. Requests run on one thread, so near 100% more cores do not help; batches do.',
        unit: 'percentunit',
        queries: { used: rate('process_cpu_seconds_total') },
      }),
      graph({
        title: 'Event-loop delay',
        help: 'Every request waits this long before it starts. The slowest is the upper end of its bucket.',
        unit: 's',
        queries: {
          p99: quantile(0.99, 'pinlist_event_loop_delay_seconds'),
          slowest: quantile(1, 'pinlist_event_loop_delay_seconds'),
        },
      }),
    ],
  ],
});
