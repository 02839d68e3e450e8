# A namespace moves from one node to another. Its alerts end on the first, and wait anew on the second.
rule_files: [../alerts.yml]

tests:
  - name: a full namespace
    interval: 1m
    input_series:
      - series: pinlist_arena_used_bytes{namespace="full", instance="old"}
        values: 95x9 stale
      - series: pinlist_arena_allowed_bytes{namespace="full", instance="old"}
        values: 100x9 stale
      - series: pinlist_arena_used_bytes{namespace="full", instance="new"}
        values: _x10 95x10
      - series: pinlist_arena_allowed_bytes{namespace="full", instance="new"}
        values: _x10 100x10
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistMemoryNearlyFull", alertstate="firing"})
        eval_time: 9m
        exp_samples: [{ labels: '{instance="old"}', value: 1 }]
      - expr: count by (instance) (ALERTS{alertname="PinlistMemoryNearlyFull", alertstate="firing"})
        eval_time: 11m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistMemoryNearlyFull", alertstate="firing"})
        eval_time: 16m
        exp_samples: [{ labels: '{instance="new"}', value: 1 }]

  - name: a growing list
    interval: 1m
    input_series:
      - series: pinlist_list_length{list="backlog", instance="old"}
        values: 200000+100x39 stale
      - series: pinlist_list_length{list="backlog", instance="new"}
        values: _x40 204000+100x40
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistListGrowing", alertstate="firing"})
        eval_time: 39m
        exp_samples: [{ labels: '{instance="old"}', value: 1 }]
      - expr: count by (instance) (ALERTS{alertname="PinlistListGrowing", alertstate="firing"})
        eval_time: 41m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistListGrowing", alertstate="firing"})
        eval_time: 75m
        exp_samples: [{ labels: '{instance="new"}', value: 1 }]

  - name: expiring leases
    interval: 1m
    input_series:
      - series: pinlist_lease_expiries_total{namespace="jobs", instance="old"}
        values: 0+60x19 stale
      - series: pinlist_lease_expiries_total{namespace="jobs", instance="new"}
        values: _x20 0+60x20
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistLeasesExpiring", alertstate="firing"})
        eval_time: 19m
        exp_samples: [{ labels: '{instance="old"}', value: 1 }]
      - expr: count by (instance) (ALERTS{alertname="PinlistLeasesExpiring", alertstate="firing"})
        eval_time: 21m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistLeasesExpiring", alertstate="firing"})
        eval_time: 35m
        exp_samples: [{ labels: '{instance="new"}', value: 1 }]

  - name: a namespace that stays closed to writes, not one that is being loaded
    interval: 1m
    input_series:
      - series: pinlist_namespace_writable{namespace="jobs", instance="old"}
        values: 0x4 stale
      - series: pinlist_namespace_writable{namespace="jobs", instance="new"}
        values: _x5 0 0 1x5
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistNamespaceNotWritable", alertstate="firing"})
        eval_time: 4m
        exp_samples: [{ labels: '{instance="old"}', value: 1 }]
      - expr: count by (instance) (ALERTS{alertname="PinlistNamespaceNotWritable", alertstate="firing"})
        eval_time: 6m
        exp_samples: []
      - expr: count by (instance) (ALERTS{alertname="PinlistNamespaceNotWritable", alertstate="firing"})
        eval_time: 8m
        exp_samples: []
