# Each test asks which series fire, so that an alert's wording can change without its test.
rule_files: [../alerts.yml]

tests:
  - name: a namespace that stays closed to writes, not one that recovers
    interval: 1m
    input_series:
      - series: pinlist_namespace_writable{namespace="damaged"}
        values: 0x5
      - series: pinlist_namespace_writable{namespace="recovers"}
        values: 1 1 0 0 1
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistNamespaceNotWritable", alertstate="firing"})
        eval_time: 3m
        exp_samples: [{ labels: '{namespace="damaged"}', value: 1 }]

  - name: one failed write, for ten minutes
    interval: 1m
    input_series:
      - series: pinlist_journal_failures_total{instance="full"}
        values: 0 0 1x20
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistJournalFailing", alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistJournalFailing", alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{instance="full"}', value: 1 }]
      - expr: count by (instance) (ALERTS{alertname="PinlistJournalFailing", alertstate="firing"})
        eval_time: 15m
        exp_samples: []

  - name: snapshots that keep failing, not one whose retry works
    interval: 1m
    input_series:
      - series: pinlist_snapshot_failures_total{instance="full"}
        values: 0+6x15
      - series: pinlist_snapshot_failures_total{instance="once"}
        values: 0x9 1x5
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistSnapshotsFailing", alertstate="firing"})
        eval_time: 12m
        exp_samples: [{ labels: '{instance="full"}', value: 1 }]

  - name: one slow sync in ten, not one in two hundred
    interval: 1m
    input_series:
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="slow", le="0.25"}
        values: 0+90x30
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="slow", le="0.5"}
        values: 0+100x30
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="slow", le="+Inf"}
        values: 0+100x30
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="fast", le="0.25"}
        values: 0+99.5x30
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="fast", le="0.5"}
        values: 0+100x30
      - series: pinlist_journal_sync_duration_seconds_bucket{instance="fast", le="+Inf"}
        values: 0+100x30
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistSlowDisk", alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistSlowDisk", alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{instance="slow"}', value: 1 }]
