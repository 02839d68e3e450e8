rule_files: [../alerts.yml]

tests:
  - name: a front that stays, not one that keeps changing
    interval: 1m
    input_series:
      - series: pinlist_list_front_age_seconds{list="stuck"}
        values: 0+60x10
      - series: pinlist_list_front_age_seconds{list="flowing"}
        values: 0 60 120 0 60 120 0 60 120 0 60
    promql_expr_test:
      - expr: count by (list) (ALERTS{alertname="PinlistQueueStuck", alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (list) (ALERTS{alertname="PinlistQueueStuck", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{ labels: '{list="stuck"}', value: 1 }]

  - name: one dead job, for a while
    interval: 1m
    input_series:
      - series: pinlist_dead_elements_total{namespace="poisoned"}
        values: 0x4 1x30
      - series: pinlist_dead_elements_total{namespace="long-ago"}
        values: 7x35
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistJobsDying", alertstate="firing"})
        eval_time: 3m
        exp_samples: []
      - expr: count by (namespace) (ALERTS{alertname="PinlistJobsDying", alertstate="firing"})
        eval_time: 6m
        exp_samples: [{ labels: '{namespace="poisoned"}', value: 1 }]
      - expr: count by (namespace) (ALERTS{alertname="PinlistJobsDying", alertstate="firing"})
        eval_time: 30m
        exp_samples: []

  - name: a cap that keeps refusing, not one burst
    interval: 1m
    input_series:
      - series: pinlist_cap_refusals_total{namespace="full"}
        values: 0+5x20
      - series: pinlist_cap_refusals_total{namespace="burst"}
        values: 0x4 900x15
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistListFull", alertstate="firing"})
        eval_time: 3m
        exp_samples: []
      - expr: count by (namespace) (ALERTS{alertname="PinlistListFull", alertstate="firing"})
        eval_time: 11m
        exp_samples: [{ labels: '{namespace="full"}', value: 1 }]

  - name: a surge of expiries, not a steady stream
    interval: 1m
    input_series:
      - series: pinlist_expired_elements_total{namespace="surge"}
        values: 0+60x89 5400+60000x10
      - series: pinlist_expired_elements_total{namespace="steady"}
        values: 0+60000x100
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistExpirySurge", alertstate="firing"})
        eval_time: 80m
        exp_samples: []
      - expr: count by (namespace) (ALERTS{alertname="PinlistExpirySurge", alertstate="firing"})
        eval_time: 95m
        exp_samples: [{ labels: '{namespace="surge"}', value: 1 }]

  - name: slow requests that go on, not a single one
    interval: 1m
    input_series:
      - series: pinlist_slow_requests_total{namespace="often"}
        values: 0+1x30
      - series: pinlist_slow_requests_total{namespace="once"}
        values: 0x9 1x20
    promql_expr_test:
      - expr: count by (namespace) (ALERTS{alertname="PinlistSlowLogGrowing", alertstate="firing"})
        eval_time: 12m
        exp_samples: []
      - expr: count by (namespace) (ALERTS{alertname="PinlistSlowLogGrowing", alertstate="firing"})
        eval_time: 20m
        exp_samples: [{ labels: '{namespace="often"}', value: 1 }]

  - name: a list with most of the ops, on a busy server only
    interval: 1m
    input_series:
      - series: pinlist_list_operations_total{instance="busy", list="hot"}
        values: 0+900x20
      - series: pinlist_list_operations_total{instance="busy", list="warm"}
        values: 0+100x20
      - series: pinlist_operations_total{instance="busy"}
        values: 0+1000x20
      - series: process_cpu_seconds_total{instance="busy"}
        values: 0+57x20
      - series: pinlist_list_operations_total{instance="idle", list="only"}
        values: 0+900x20
      - series: pinlist_operations_total{instance="idle"}
        values: 0+900x20
      - series: process_cpu_seconds_total{instance="idle"}
        values: 0+1x20
    promql_expr_test:
      - expr: count by (list) (ALERTS{alertname="PinlistHotList", alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (list) (ALERTS{alertname="PinlistHotList", alertstate="firing"})
        eval_time: 18m
        exp_samples: [{ labels: '{list="hot"}', value: 1 }]
