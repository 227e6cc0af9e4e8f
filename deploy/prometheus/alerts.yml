groups:
  - name: fragtree
    rules:
      - alert: FragtreeUnwatched
        expr: absent(fragtree_cluster_up)
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: The dashboard gives no metrics, so no other alert can fire.

      - alert: FragtreeServerDown
        expr: fragtree_cluster_up == 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: Temporal or NATS does not answer. The dashboard says which.

      - alert: FragtreeNoWorker
        expr: fragtree_run_blocked == 1 unless on (run) fragtree_run_stream_full == 1
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: Run {{ $labels.run }} waits for a worker of its build.

      - alert: FragtreeStreamFull
        expr: fragtree_run_stream_full == 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: Run {{ $labels.run }} waits until its results are collected.

      - alert: FragtreeRunStalled
        expr: |
          fragtree_run_shards_done < fragtree_run_shards
          and changes(fragtree_run_shards_done[15m]) == 0
          unless on (run) fragtree_run_blocked == 1
        for: 15m
        labels: { severity: critical }
        annotations:
          summary: Run {{ $labels.run }} finishes no shard of its {{ $labels.stage }} stage.

      - alert: FragtreeRunFailed
        expr: time() - fragtree_cluster_last_failure_timestamp_seconds < 3600
        labels: { severity: critical }
        annotations:
          summary: A run failed in the last hour. The dashboard gives the cause.

      - alert: FragtreeManyRetries
        expr: sum(rate(fragtree_shard_retries_total[15m])) > 0.05 * sum(rate(fragtree_shards_total[15m]))
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: More than 5% of the shards need a retry. Workers may be running out of memory.

      - alert: FragtreeItemsCrash
        expr: fragtree_run_crashed_items > 0
        labels: { severity: warning }
        annotations:
          summary: Run {{ $labels.run }} passes by compounds or pairs that crash. Its folder will name them.

      - alert: FragtreeScheduleFailed
        expr: fragtree_schedule_last_firing_failed == 1
        labels: { severity: critical }
        annotations:
          summary: The last firing of {{ $labels.schedule }} failed.

      - alert: FragtreeScheduleSkipped
        expr: delta(fragtree_schedule_skipped_firings[1d]) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.schedule }} skipped a firing, because the one before was still running.'
