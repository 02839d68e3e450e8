# Each test asks which series fire, so that an alert's wording can change without its test.
rule_files: [../alerts.yml]

tests:
  - name: a node that stays without its lease, not one that renews late
    interval: 1m
    input_series:
      - series: pinlist_cluster_lease_held{instance="cut"}
        values: 1 0 0 0
      - series: pinlist_cluster_lease_held{instance="late"}
        values: 1 1 0 1
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistNodeWithoutLease", alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{instance="cut"}', value: 1 }]

  - name: namespaces that stay unowned, not a move or the old view of a node without a lease
    interval: 1m
    input_series:
      - series: pinlist_cluster_unowned_namespaces{job="stuck", instance="a"}
        values: 0 2 2
      - series: pinlist_cluster_lease_held{job="stuck", instance="a"}
        values: 1x2
      - series: pinlist_cluster_unowned_namespaces{job="moving", instance="b"}
        values: 0 0 2
      - series: pinlist_cluster_lease_held{job="moving", instance="b"}
        values: 1x2
      - series: pinlist_cluster_unowned_namespaces{job="outdated", instance="c"}
        values: 2x2
      - series: pinlist_cluster_lease_held{job="outdated", instance="c"}
        values: 0x2
    promql_expr_test:
      - expr: count by (job) (ALERTS{alertname="PinlistNamespacesUnowned", alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{job="stuck"}', value: 1 }]

  - name: a node that keeps refusing, not one failover or a single server
    interval: 1m
    input_series:
      - series: pinlist_requests_total{code="UNAVAILABLE", instance="astray"}
        values: 0+5x10
      - series: pinlist_cluster_nodes{instance="astray"}
        values: 3x10
      - series: pinlist_requests_total{code="UNAVAILABLE", instance="failover"}
        values: 0x6 900x3
      - series: pinlist_cluster_nodes{instance="failover"}
        values: 3x10
      - series: pinlist_requests_total{code="UNAVAILABLE", instance="single"}
        values: 0+5x10
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistNodeRefusing", alertstate="firing"})
        eval_time: 8m
        exp_samples: [{ labels: '{instance="astray"}', value: 1 }]

  - name: one node left, whatever a node without a lease remembers, and not two
    interval: 1m
    input_series:
      - series: pinlist_cluster_nodes{job="one", instance="a"}
        values: 3 1x9
      - series: pinlist_cluster_lease_held{job="one", instance="a"}
        values: 1x10
      - series: pinlist_cluster_nodes{job="one", instance="b"}
        values: 3x10
      - series: pinlist_cluster_lease_held{job="one", instance="b"}
        values: 1 0x9
      - series: pinlist_cluster_nodes{job="two", instance="c"}
        values: 3 2x9
      - series: pinlist_cluster_lease_held{job="two", instance="c"}
        values: 1x10
    promql_expr_test:
      - expr: count by (job) (ALERTS{alertname="PinlistSingleNode", alertstate="firing"})
        eval_time: 4m
        exp_samples: []
      - expr: count by (job) (ALERTS{alertname="PinlistSingleNode", alertstate="firing"})
        eval_time: 7m
        exp_samples: [{ labels: '{job="one"}', value: 1 }]

  - name: an eviction, for ten minutes, and not a drain
    interval: 1m
    input_series:
      - series: pinlist_cluster_events_total{job="death", instance="a", event="evicted"}
        values: 0 0 1x20
      - series: pinlist_cluster_events_total{job="drain", instance="b", event="evicted"}
        values: 0x22
      - series: pinlist_cluster_events_total{job="drain", instance="b", event="acquired"}
        values: 0 0 4x20
    promql_expr_test:
      - expr: count by (job) (ALERTS{alertname="PinlistFailover", alertstate="firing"})
        eval_time: 1m
        exp_samples: []
      - expr: count by (job) (ALERTS{alertname="PinlistFailover", alertstate="firing"})
        eval_time: 2m
        exp_samples: [{ labels: '{job="death"}', value: 1 }]
      - expr: count by (job) (ALERTS{alertname="PinlistFailover", alertstate="firing"})
        eval_time: 15m
        exp_samples: []

  - name: three lost leases, not one
    interval: 1m
    input_series:
      - series: pinlist_cluster_events_total{event="lost", instance="stalling"}
        values: 0x9 1x4 2x4 3x10
      - series: pinlist_cluster_events_total{event="lost", instance="once"}
        values: 0x9 1x20
    promql_expr_test:
      - expr: count by (instance) (ALERTS{alertname="PinlistNodeFlapping", alertstate="firing"})
        eval_time: 25m
        exp_samples: [{ labels: '{instance="stalling"}', value: 1 }]
