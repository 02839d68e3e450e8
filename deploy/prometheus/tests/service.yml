# Each test asks which series fire, so that an alert's wording can change without its test.
rule_files: [../alerts.yml]

tests:
  - name: a server that stays down, not one that misses a scrape
    interval: 1m
    input_series:
      - series: up{job="pinlist", instance="down"}
        values: 1 0 0 0
      - series: up{job="pinlist", instance="blip"}
        values: 1 1 0 1
      - series: up{job="other", instance="other"}
        values: 0x3
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistDown", alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{instance="down"}', value: 1 }]

  - name: a target that is gone
    interval: 1m
    input_series:
      - series: up{job="pinlist"}
        values: 1 1 stale
    promql_expr_test:
      - expr: count by (job) (ALERTS{alertname="PinlistDown", alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (job) (ALERTS{alertname="PinlistDown", alertstate="firing"})
        eval_time: 3m
        exp_samples: [{ labels: '{job="pinlist"}', value: 1 }]

  - name: three restarts, not one
    interval: 1m
    input_series:
      - series: process_start_time_seconds{job="pinlist", instance="loop"}
        values: 1 2 3 4
      - series: process_start_time_seconds{job="pinlist", instance="upgrade"}
        values: 1 1 2 2
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistRestarting", alertstate="firing"})
        eval_time: 3m
        exp_samples: [{ labels: '{instance="loop"}', value: 1 }]

  - name: a first or a further internal error, not an old one after a gap in the scrapes
    interval: 1m
    input_series:
      - series: pinlist_requests_total{code="INTERNAL", operation="first"}
        values: _x25 1x20
      - series: pinlist_requests_total{code="INTERNAL", operation="further"}
        values: 1x25 2x20
      - series: pinlist_requests_total{code="INTERNAL", operation="old"}
        values: 1x10 _x15 1x20
      - series: pinlist_requests_total{code="NOT_FOUND", operation="other"}
        values: 0+1x45
    promql_expr_test:
      - expr: count by (operation) (ALERTS{alertname="PinlistInternalErrors", alertstate="firing"})
        eval_time: 30m
        exp_samples:
          [
            { labels: '{operation="first"}', value: 1 },
            { labels: '{operation="further"}', value: 1 },
          ]
      - expr: count by (operation) (ALERTS{alertname="PinlistInternalErrors", alertstate="firing"})
        eval_time: 45m
        exp_samples: []

  - name: ops that fail inside batches, not misses, and not single calls
    interval: 1m
    input_series:
      - series: pinlist_operations_total{code="RESOURCE_EXHAUSTED", operation="insert"}
        values: 0+95x10
      - series: pinlist_requests_total{code="OK", operation="pipeline"}
        values: 0+1x10
      - series: pinlist_operations_total{code="NOT_FOUND", operation="getElement"}
        values: 0+95x10
      - series: pinlist_operations_total{code="RESOURCE_EXHAUSTED", operation="put"}
        values: 0+5x10
      - series: pinlist_requests_total{code="RESOURCE_EXHAUSTED", operation="put"}
        values: 0+5x10
    promql_expr_test:
      - expr: count by (operation) (ALERTS{alertname="PinlistOperationsFailing", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{ labels: '{operation="insert"}', value: 1 }]

  - name: steady refusals at a limit, not one burst
    interval: 1m
    input_series:
      - series: pinlist_requests_total{code="RESOURCE_EXHAUSTED", operation="insert"}
        values: 0+5x10
      - series: pinlist_requests_total{code="RESOURCE_EXHAUSTED", operation="put"}
        values: 0x4 900x5
    promql_expr_test:
      - expr: count by (operation) (ALERTS{alertname="PinlistLimitReached", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{ labels: '{operation="insert"}', value: 1 }]

  - name: one slow request in ten, not one in two hundred
    interval: 1m
    input_series:
      - series: pinlist_request_duration_seconds_bucket{operation="splice", le="0.5"}
        values: 0+90x30
      - series: pinlist_request_duration_seconds_bucket{operation="splice", le="1"}
        values: 0+100x30
      - series: pinlist_request_duration_seconds_bucket{operation="splice", le="+Inf"}
        values: 0+100x30
      - series: pinlist_request_duration_seconds_bucket{operation="pop", le="0.5"}
        values: 0+99.5x30
      - series: pinlist_request_duration_seconds_bucket{operation="pop", le="1"}
        values: 0+100x30
      - series: pinlist_request_duration_seconds_bucket{operation="pop", le="+Inf"}
        values: 0+100x30
    promql_expr_test:
      - expr: count by (operation) (ALERTS{alertname="PinlistSlowRequests", alertstate="firing"})
        eval_time: 5m
        exp_samples: []
      - expr: count by (operation) (ALERTS{alertname="PinlistSlowRequests", alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{operation="splice"}', value: 1 }]

  - name: an event loop that is mostly behind
    interval: 1m
    input_series:
      - series: pinlist_event_loop_delay_seconds_sum{instance="busy"}
        values: 0+40x15
      - series: pinlist_event_loop_delay_seconds_sum{instance="calm"}
        values: 0+20x15
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistEventLoopLate", alertstate="firing"})
        eval_time: 15m
        exp_samples: [{ labels: '{instance="busy"}', value: 1 }]
