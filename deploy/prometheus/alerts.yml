groups:
  - name: pinlist-service
    rules:
      - alert: PinlistDown
        expr: up{job="pinlist"} == 0 or absent(up{job="pinlist"})
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: Prometheus cannot scrape pinlist {{ $labels.instance }}
          action: Read the error on the Targets page. If the server has exited, its last lines say why.

      - alert: PinlistRestarting
        expr: changes(process_start_time_seconds{job="pinlist"}[30m]) >= 3
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} started {{ $value }} times in half an hour'
          action: If it was killed for its memory, raise the container's limit or lower --max-memory.

      - alert: PinlistInternalErrors
        # A series starts with its first error, which increase() alone would miss.
        expr: |
          increase(pinlist_requests_total{code="INTERNAL"}[10m]) > 0
          or (pinlist_requests_total{code="INTERNAL"} unless last_over_time(pinlist_requests_total{code="INTERNAL"}[1h] offset 10m))
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.operation }} failed unexpectedly'
          action: This is a bug. Report it with the log line "a request failed unexpectedly".

      - alert: PinlistLimitReached
        expr: rate(pinlist_requests_total{code="RESOURCE_EXHAUSTED"}[2m]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.operation }} keeps being refused at a limit'
          action: The client's error names the limit. Look it up in docs/limits.md.

      - alert: PinlistOperationsFailing
        # A miss or a lost race is an ordinary answer. A single call that fails is a failed request too.
        expr: |
          rate(pinlist_operations_total{code=~"RESOURCE_EXHAUSTED|INVALID_ARGUMENT"}[2m]) > 0
          unless rate(pinlist_requests_total[2m]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.operation }} keeps failing with {{ $labels.code }} inside batches'
          action: The batches succeed, so check that the caller reads each result. The log line "a refused request" has op_reason.

      - alert: PinlistSlowRequests
        expr: histogram_quantile(0.99, sum without (transport) (rate(pinlist_request_duration_seconds_bucket[5m]))) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The p99 of {{ $labels.operation }} is {{ $value | humanizeDuration }}
          action: On the overview, compare it with the disk, the time in the engine and the event-loop delay.

      - alert: PinlistSlowLogGrowing
        # Too few to move a quantile can still be one caller's every request.
        expr: rate(pinlist_slow_requests_total[5m]) > 0 and pinlist_slow_requests_total
        for: 15m
        labels: { severity: info }
        annotations:
          summary: Slow requests keep coming in {{ $labels.namespace }}
          action: Run pinlist top, or open the console. The slow log names the op, the list and the trace.

      - alert: PinlistHotList
        # A busy list is a problem only on a busy server.
        expr: |
          rate(pinlist_list_operations_total[5m])
          / on (instance) group_left () sum by (instance) (rate(pinlist_operations_total[5m])) > 0.5
          and on (instance) rate(process_cpu_seconds_total[5m]) > 0.8
        for: 10m
        labels: { severity: info }
        annotations:
          summary: '{{ $labels.namespace }}/{{ $labels.list }} has {{ $value | humanizePercentage }} of the ops of a busy server'
          action: Look for a caller that polls it, and give it waitMs or Watch. Otherwise send batches, or move its namespace.

      - alert: PinlistEventLoopLate
        # The share of time, since a quantile would count a long stall as one sample.
        expr: rate(pinlist_event_loop_delay_seconds_sum[5m]) > 0.5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The event loop is behind for {{ $value | humanizePercentage }} of the time
          action: Give the server a whole core, send smaller batches, or move a namespace to another server. In a cluster, add a node.

  - name: pinlist-data
    rules:
      - alert: PinlistMemoryNearlyFull
        expr: pinlist_arena_used_bytes / pinlist_arena_allowed_bytes > 0.9
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.namespace }} uses {{ $value | humanizePercentage }} of its memory'
          action: Drain or delete its longest lists, or raise its quota or --max-memory.

      - alert: PinlistListGrowing
        expr: pinlist_list_length > 100000 and deriv(pinlist_list_length[10m]) > 0
        for: 30m
        labels: { severity: info }
        annotations:
          summary: '{{ $labels.namespace }}/{{ $labels.list }} has grown for half an hour'
          action: If it is a queue, check that its workers run, and add more.

      - alert: PinlistLeasesExpiring
        # The rate alone would go on for minutes on a node that has given the namespace away.
        expr: rate(pinlist_lease_expiries_total[5m]) > 0.1 and pinlist_lease_expiries_total
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Leases keep running out in {{ $labels.namespace }}
          action: Look for a job that crashes its worker. If jobs are only slow, renew or raise leaseMs.

      - alert: PinlistQueueStuck
        expr: pinlist_list_front_age_seconds > 300
        labels: { severity: warning }
        annotations:
          summary: The next job of {{ $labels.namespace }}/{{ $labels.list }} has been next for {{ $value | humanizeDuration }}
          action: Check that its workers run, that it is not paused, and that its working list is not at its cap.

      - alert: PinlistJobsDying
        expr: increase(pinlist_dead_elements_total[15m]) > 0 and pinlist_dead_elements_total
        labels: { severity: warning }
        annotations:
          summary: Jobs have gone to a dead list in {{ $labels.namespace }}
          action: Open the dead list in the console, which shows each job's last error. Mend the cause, and retry them.

      - alert: PinlistListFull
        expr: rate(pinlist_cap_refusals_total[2m]) > 0 and pinlist_cap_refusals_total
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: A list in {{ $labels.namespace }} keeps refusing elements at its cap
          action: The client's error names the list. Add workers, or raise its maxLength.

      - alert: PinlistExpirySurge
        # Elements are meant to expire, so only a change of pace is news.
        expr: |
          rate(pinlist_expired_elements_total[5m]) > 10
          and rate(pinlist_expired_elements_total[5m]) > 10 * rate(pinlist_expired_elements_total[1h] offset 15m)
          and pinlist_expired_elements_total
        labels: { severity: info }
        annotations:
          summary: Elements expire over ten times as fast as before in {{ $labels.namespace }}
          action: Check that whatever takes or refreshes them still runs. If a cache was filled at once, vary its ttlMs.

  - name: pinlist-storage
    rules:
      - alert: PinlistNamespaceNotWritable
        expr: pinlist_namespace_writable == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.namespace }} refuses writes'
          action: The log has the cause. Free or repair the disk or the cluster's database, or restore a backup if data is damaged.

      - alert: PinlistJournalFailing
        expr: increase(pinlist_journal_failures_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: A write or a sync of the journal failed
          action: Check the disk's free space and the kernel's log, or in a cluster the database. Writes resume once it takes them.

      - alert: PinlistSnapshotsFailing
        expr: increase(pinlist_snapshot_failures_total[5m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Snapshots fail, so the journal keeps growing
          action: Make room for 3.5 times the live data on the disk, or for 4 times in a cluster's database.

      - alert: PinlistSlowDisk
        expr: histogram_quantile(0.99, rate(pinlist_journal_sync_duration_seconds_bucket[5m])) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The p99 of a journal sync is {{ $value | humanizeDuration }}
          action: Move other work off the disk or use a faster one; in a cluster, the database's. On a single server, --durability interval avoids the wait, at a risk.

  - name: pinlist-cluster
    rules:
      - alert: PinlistNodeWithoutLease
        expr: pinlist_cluster_lease_held == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} cannot renew its lease'
          action: Its log line "cannot reach the database" has the cause. If all nodes have it, nothing is served; check that the URL leads to a running primary.

      - alert: PinlistNamespacesUnowned
        # A node without a lease still reports what it last saw.
        expr: max by (job) (pinlist_cluster_unowned_namespaces and pinlist_cluster_lease_held == 1) > 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: No node owns {{ $value }} of the namespaces
          action: Look in the database for a transaction that keeps rows of pinlist_namespaces locked.

      - alert: PinlistNodeRefusing
        expr: sum by (job, instance) (rate(pinlist_requests_total{code="UNAVAILABLE"}[2m])) > 0 and on (job, instance) pinlist_cluster_nodes
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} keeps refusing requests as unavailable'
          action: The client's error has the cause. Check that this node reaches each address that `pinlist cluster` shows, and trusts its certificate.

      - alert: PinlistSingleNode
        expr: max by (job) (pinlist_cluster_nodes and pinlist_cluster_lease_held == 1) < 2
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The cluster has one node, and none to take over
          action: Start more nodes. If they run, check that they have the same --database-url.

      - alert: PinlistFailover
        expr: sum by (job) (increase(pinlist_cluster_events_total{event="evicted"}[10m])) > 0
        labels: { severity: info }
        annotations:
          summary: A node fell silent, and the others evicted it
          action: Find the line that ends under "Namespaces by node" on the ownership dashboard, and read that node's log.

      - alert: PinlistNodeFlapping
        expr: increase(pinlist_cluster_events_total{event="lost"}[30m]) >= 3
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} keeps losing its lease'
          action: Compare its event-loop delay and commit time with --node-lease. Remove the stalls, or raise the lease on all nodes.
