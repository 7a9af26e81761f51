# promtool test rules health-rules.test.yml
rule_files: [health-rules.yml]
evaluation_interval: 1m

tests:
  - name: an idle feed, old rejects and one restart raise nothing
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x17 0 1 1}
      - {series: 'tailwatch_ready{job="tailwatch", instance="a"}', values: 1x17 0 0 1}
      - {series: 'process_start_time_seconds{job="tailwatch", instance="a"}', values: 1x17 2 2 2}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_failures_total{job="tailwatch", instance="a"}', values: 3x20}
      - {series: 'tailwatch_portfolios_failed{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="applied"}', values: 900x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="rejected"}', values: 7x20}
      - {series: 'tailwatch_pending_refits{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_assessment_age_seconds{job="tailwatch", instance="a"}', values: 0+60x20}
      - {series: 'tailwatch_refused_settings{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_delivery_failing{job="tailwatch", instance="a", receiver="desk"}', values: 0x20}
      - {series: 'jvm_gc_live_data_size_bytes{job="tailwatch", instance="a"}', values: 50x20}
      - {series: 'jvm_gc_max_data_size_bytes{job="tailwatch", instance="a"}', values: 100x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: []

  - name: a busy monitor raises nothing
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 5000x20}
      - {series: 'tailwatch_delay_seconds{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_stalled_partitions{job="tailwatch", instance="a"}', values: 0x19 1}
      - {series: 'tailwatch_portfolios_stale{job="tailwatch", instance="a"}', values: 0x17 1 1 1}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="applied"}', values: 0+9000x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="rejected"}', values: 0x20}
      - {series: 'tailwatch_pending_refits{job="tailwatch", instance="a"}', values: 40x20}
      - {series: 'tailwatch_assessment_age_seconds{job="tailwatch", instance="a"}', values: 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples: []

  - name: a monitor that keeps dying
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x15 0x5}
      - {series: 'process_start_time_seconds{job="tailwatch", instance="a"}', values: 1+1x15}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchDown"}', value: 1}
          - {labels: '{alertname="TailwatchRestarting"}', value: 1}

  - name: a monitor that is up and stuck
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_ready{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 10x20}
      - {series: 'tailwatch_stalled_partitions{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="applied"}', values: 900x20}
      - {series: 'tailwatch_pending_refits{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_assessment_age_seconds{job="tailwatch", instance="a"}', values: 0+60x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchNotReady"}', value: 1}
          - {labels: '{alertname="TailwatchStalled"}', value: 1}
          - {labels: '{alertname="TailwatchRefitsStuck"}', value: 1}

  - name: an overloaded monitor
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 30000+1000x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="applied"}', values: 0+9000x20}
      - {series: 'jvm_gc_live_data_size_bytes{job="tailwatch", instance="a"}', values: 95x20}
      - {series: 'jvm_gc_max_data_size_bytes{job="tailwatch", instance="a"}', values: 100x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchFallingBehind"}', value: 1}
          - {labels: '{alertname="TailwatchHeapFull"}', value: 1}

  - name: bad input and a dead receiver
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="rejected"}', values: 0x15 1x5}
      - {series: 'tailwatch_refused_settings{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_delivery_failing{job="tailwatch", instance="a", receiver="desk"}', values: 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchRejectingClaims"}', value: 1}
          - {labels: '{alertname="TailwatchSettingsRefused"}', value: 1}
          - {labels: '{alertname="TailwatchDeliveryFailing"}', value: 1}

  - name: one record is stuck while the other partitions carry on
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 0x17 1 1 1}
      - {series: 'tailwatch_claims_total{job="tailwatch", instance="a", outcome="applied"}', values: 0+9000x20}
      - {series: 'tailwatch_stalled_partitions{job="tailwatch", instance="a"}', values: 0x17 1 1 1}
      - {series: 'tailwatch_delay_seconds{job="tailwatch", instance="a"}', values: 0x17 20 80 140}
      - {series: 'tailwatch_portfolios_stale{job="tailwatch", instance="a"}', values: 0x17 4 4 4}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchStalled"}', value: 1}

  - name: a small backlog that crawls
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_lag_records{job="tailwatch", instance="a"}', values: 5000-100x20}
      - {series: 'tailwatch_stalled_partitions{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_delay_seconds{job="tailwatch", instance="a"}', values: 0+60x20}
      - {series: 'tailwatch_portfolios_stale{job="tailwatch", instance="a"}', values: 4x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchFallingBehind"}', value: 1}

  - name: one refit is overdue and a calculation fails
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_delay_seconds{job="tailwatch", instance="a"}', values: 0x20}
      - {series: 'tailwatch_portfolios_stale{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_failures_total{job="tailwatch", instance="a"}', values: 0x15 1x5}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchFiguresStale"}', value: 1}
          - {labels: '{alertname="TailwatchCalculationFailed"}', value: 1}

  - name: a calculation fails before the first scrape
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_failures_total{job="tailwatch", instance="a"}', values: _x15 1x5}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchCalculationFailed"}', value: 1}

  - name: an old failure that still stands
    interval: 1m
    input_series:
      - {series: 'up{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_failures_total{job="tailwatch", instance="a"}', values: 1x20}
      - {series: 'tailwatch_portfolios_failed{job="tailwatch", instance="a"}', values: 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="TailwatchCalculationFailed"}', value: 1}
