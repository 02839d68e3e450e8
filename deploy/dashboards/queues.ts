import { type Dashboard, dashboard } from './dashboard';
import { graph } from './panels';
import { largest, mean, metric, quantile, rate } from './queries';

export const queues: Dashboard = dashboard('queues', 'queues and storage', {
  'Which queue?': [
    [
      graph({
        title: 'Age of the front',
        help: 'How long the next job has been next. A stuck queue climbs, and one that flows stays near zero however long it is.',
        unit: 's',
        whenEmpty: 'no jobs wait',
        queries: { '{{namespace}}/{{list}}': metric('pinlist_list_front_age_seconds') },
      }),
      graph({
        title: 'Longest lists',
        help: 'Only the 20 longest lists of the server are reported.',
        unit: 'short',
        queries: { '{{namespace}}/{{list}}': metric('pinlist_list_length') },
      }),
      graph({
        title: 'Growth',
        help: 'Elements gained each second. A queue that stays above zero has too few workers.',
        unit: 'cps',
        queries: {
          '{{namespace}}/{{list}}': `deriv(${metric('pinlist_list_length')}[$__rate_interval])`,
        },
      }),
    ],
    [
      graph({
        title: 'Waiters and leases',
        help: 'A waiter is a worker with nothing to do. A lease is a job under way.',
        unit: 'short',
        queries: {
          '{{namespace}} waiters': largest(metric('pinlist_waiters')),
          '{{namespace}} leases': largest(metric('pinlist_leases')),
        },
      }),
      graph({
        title: 'Leases that ran out',
        help: 'Each is a job whose worker died or was too slow, and that will be done again.',
        unit: 'cps',
        queries: { '{{namespace}}': largest(rate('pinlist_lease_expiries_total')) },
      }),
      graph({
        title: 'Open cursors',
        help: 'A steady rise means that clients leave them open.',
        unit: 'short',
        queries: { '{{namespace}}': largest(metric('pinlist_cursors')) },
      }),
      graph({
        title: 'Remembered answers',
        help: 'Kept for idempotency keys.',
        unit: 'bytes',
        queries: { '{{namespace}}': largest(metric('pinlist_idempotency_bytes')) },
      }),
    ],
  ],
  'Who is watching?': [
    [
      graph({
        title: 'Watchers',
        help: 'Open Watch streams, counted at the owner. A namespace can have 10,000.',
        unit: 'short',
        queries: { '{{namespace}}': largest(metric('pinlist_watchers')) },
      }),
    ],
  ],
  'What do the rules do?': [
    [
      graph({
        title: 'Delays and expiries',
        help: 'Elements that wait on a delayed list, and elements that will expire.',
        unit: 'short',
        queries: {
          '{{namespace}} delays': largest(metric('pinlist_delays')),
          '{{namespace}} expiries': largest(metric('pinlist_expiries')),
        },
      }),
      graph({
        title: 'Expired and dropped',
        help: 'A cache that drops far more than expires may be too small.',
        unit: 'cps',
        queries: {
          '{{namespace}} expired': largest(rate('pinlist_expired_elements_total')),
          '{{namespace}} dropped': largest(rate('pinlist_dropped_elements_total')),
        },
      }),
      graph({
        title: 'Refused as full',
        help: 'Ops that would have taken a list past its maxLength.',
        unit: 'cps',
        queries: { '{{namespace}}': largest(rate('pinlist_cap_refusals_total')) },
      }),
      graph({
        title: 'Dead jobs',
        help: 'Jobs that went to a dead list. GetElement has the last error of each.',
        unit: 'cps',
        queries: { '{{namespace}}': largest(rate('pinlist_dead_elements_total')) },
      }),
    ],
  ],
  'Is it the disk?': [
    [
      graph({
        title: 'Journal sync time',
        help: 'Answers wait for this, reads too. In a cluster it is a commit in the database.',
        unit: 's',
        queries: {
          p50: quantile(0.5, 'pinlist_journal_sync_duration_seconds'),
          p99: quantile(0.99, 'pinlist_journal_sync_duration_seconds'),
        },
      }),
      graph({
        title: 'Journal writes',
        help: 'If syncs slow down while this is flat, something else is using the disk.',
        unit: 'Bps',
        queries: { written: rate('pinlist_journal_written_bytes_total') },
      }),
      graph({
        title: 'Failures',
        help: 'The log names the namespace and the cause.',
        unit: 'short',
        queries: {
          'namespaces that refuse writes': `sum(1 - ${metric('pinlist_namespace_writable')})`,
          'failed writes and syncs': `increase(${metric('pinlist_journal_failures_total')}[$__rate_interval])`,
          'failed snapshots': `increase(${metric('pinlist_snapshot_failures_total')}[$__rate_interval])`,
        },
      }),
    ],
    [
      graph({
        title: 'On disk',
        help: 'Snapshot and journal. It falls after each snapshot. A cluster keeps them in the database.',
        unit: 'bytes',
        queries: { '{{namespace}}': largest(metric('pinlist_stored_bytes')) },
      }),
      graph({
        title: 'Snapshot time',
        help: 'Requests go on meanwhile, but share the disk with it.',
        unit: 's',
        queries: { mean: mean('pinlist_snapshot_duration_seconds') },
      }),
      graph({
        title: 'Snapshot age',
        help: 'A quiet namespace needs no new snapshot, so age alone is no fault.',
        unit: 's',
        queries: {
          '{{namespace}}': largest(`time() - ${metric('pinlist_snapshot_timestamp_seconds')}`),
        },
      }),
    ],
  ],
});
