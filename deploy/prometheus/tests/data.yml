# Each test asks which series fire, so that an alert's wording can change without its test.
rule_files: [../alerts.yml]

tests:
  - name: a namespace near its own allowance, however small
    interval: 1m
    input_series:
      - series: pinlist_arena_used_bytes{namespace="small"}
        values: 95x10
      - series: pinlist_arena_allowed_bytes{namespace="small"}
        values: 100x10
      - series: pinlist_arena_used_bytes{namespace="large"}
        values: 850x10
      - series: pinlist_arena_allowed_bytes{namespace="large"}
        values: 1000x10
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistMemoryNearlyFull", alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (namespace) (ALERTS{alertname="PinlistMemoryNearlyFull", alertstate="firing"})
        eval_time: 6m
        exp_samples: [{ labels: '{namespace="small"}', value: 1 }]

  - name: a long list that grows, not a steady or a short one
    interval: 1m
    input_series:
      - series: pinlist_list_length{list="backlog"}
        values: 200000+100x40
      - series: pinlist_list_length{list="steady"}
        values: 200000x40
      - series: pinlist_list_length{list="short"}
        values: 0+100x40
    promql_expr_test:
      - expr: count by (list) (ALERTS{alertname="PinlistListGrowing", alertstate="firing"})
        eval_time: 20m
        exp_samples: []
      - expr: count by (list) (ALERTS{alertname="PinlistListGrowing", alertstate="firing"})
        eval_time: 35m
        exp_samples: [{ labels: '{list="backlog"}', value: 1 }]

  - name: many expiries, not a few
    interval: 1m
    input_series:
      - series: pinlist_lease_expiries_total{namespace="many"}
        values: 0+10x20
      - series: pinlist_lease_expiries_total{namespace="few"}
        values: 0+1x20
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistLeasesExpiring", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{namespace="many"}', value: 1 }]
