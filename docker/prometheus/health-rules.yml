# The monitor's own health. docs/deployment.md says what to do for each alert.
groups:
  - name: tailwatch-health
    rules:
      - alert: TailwatchDown
        expr: up{job="tailwatch"} == 0 or absent(up{job="tailwatch"})
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "A monitor does not answer."}

      - alert: TailwatchNotReady
        expr: tailwatch_ready == 0
        for: 10m
        labels: {severity: critical}
        annotations: {summary: "A monitor is up but has not been processing claims for 10 minutes."}

      - alert: TailwatchRestarting
        expr: changes(process_start_time_seconds{job="tailwatch"}[30m]) >= 3
        labels: {severity: warning}
        annotations: {summary: "A monitor has restarted three times in half an hour."}

      - alert: TailwatchStalled
        expr: max by (job) (tailwatch_stalled_partitions) > 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "Claims are waiting on a partition and none of them is being processed."}

      - alert: TailwatchFallingBehind
        expr: max by (job) (tailwatch_lag_records) > 20000 or max by (job) (tailwatch_delay_seconds) > 60
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Over 20,000 records are waiting, or some for over a minute, so risk alerts come late."}

      - alert: TailwatchRefitsStuck
        expr: max by (job) (tailwatch_pending_refits) > 0 and min by (job) (tailwatch_assessment_age_seconds) > 120
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "Assessments are out of date and no new one is coming."}

      - alert: TailwatchFiguresStale
        expr: max by (job) (tailwatch_portfolios_stale) > 0 unless max by (job) (tailwatch_delay_seconds) > 6
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "Some portfolios' figures are not current, although no claims are waiting."}

      - alert: TailwatchCalculationFailed
        expr: |
          max by (job) (
            increase(tailwatch_failures_total[15m]) > 0
              or (tailwatch_failures_total > 0 unless tailwatch_failures_total offset 15m)
              or tailwatch_portfolios_failed > 0)
        labels: {severity: critical}
        annotations: {summary: "A measure, check or rule has failed, so a portfolio is not fully watched."}

      - alert: TailwatchRejectingClaims
        expr: max by (job) (increase(tailwatch_claims_total{outcome="rejected"}[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: "Events were rejected, so some claims are missing from the figures."}

      - alert: TailwatchSettingsRefused
        expr: max by (job) (tailwatch_refused_settings) > 0
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A change of a portfolio's settings was refused and is not in force."}

      - alert: TailwatchDeliveryFailing
        expr: max by (job, receiver) (tailwatch_delivery_failing) > 0 or max by (job, receiver) (tailwatch_delivery_delay_seconds) > 300
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "Risk alerts are not reaching a receiver."}

      - alert: TailwatchHeapFull
        expr: |
          sum by (job, instance) (jvm_gc_live_data_size_bytes{job="tailwatch"})
            / sum by (job, instance) (jvm_gc_max_data_size_bytes{job="tailwatch"}) > 0.9
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "A monitor's heap is over 90% full after collection."}
