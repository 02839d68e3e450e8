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

      - alert: PinlistSlowRequests
        expr: histogram_quantile(0.99, sum without (transport) (rate(pinlist_request_duration_seconds_bucket[5m]))) > 0.5
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The p99 of {{ $labels.operation }} is {{ $value | humanizeDuration }}
          action: On the overview, compare it with the disk, the time in the engine and the event-loop delay.

      - alert: PinlistEventLoopLate
        # The share of time, since a quantile would count a long stall as one sample.
        expr: rate(pinlist_event_loop_delay_seconds_sum[5m]) > 0.5
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The event loop is behind for {{ $value | humanizePercentage }} of the time
          action: Give the server a whole core, send smaller batches, or move a namespace to another server.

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
        expr: rate(pinlist_lease_expiries_total[5m]) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Leases keep running out in {{ $labels.namespace }}
          action: Look for a job that crashes its worker. If jobs are only slow, renew or raise leaseMs.

  - name: pinlist-storage
    rules:
      - alert: PinlistNamespaceNotWritable
        expr: pinlist_namespace_writable == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.namespace }} refuses writes'
          action: The log has the cause. Free or repair the disk, or restore a backup if a file is damaged.

      - alert: PinlistJournalFailing
        expr: increase(pinlist_journal_failures_total[10m]) > 0
        labels: { severity: critical }
        annotations:
          summary: A write or a sync of the journal failed
          action: Check the disk's free space and the kernel's log. Writes resume once the disk takes them.

      - alert: PinlistSnapshotsFailing
        expr: increase(pinlist_snapshot_failures_total[5m]) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: Snapshots fail, so the journal keeps growing
          action: Make room on the disk for 3.5 times the live data.

      - alert: PinlistSlowDisk
        expr: histogram_quantile(0.99, rate(pinlist_journal_sync_duration_seconds_bucket[5m])) > 0.25
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: The p99 of a journal sync is {{ $value | humanizeDuration }}
          action: Move other work off the disk or use a faster one. --durability interval avoids the wait, at a risk.
