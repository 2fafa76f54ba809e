# Prometheus rules. They expect both services to be scraped at /q/metrics, under jobs whose names start with tfm.
groups:
  - name: tfm
    rules:
      - alert: TfmServiceDown
        expr: up{job=~"tfm.*"} == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} does not answer"
      - alert: TfmServiceIsGone
        expr: count by (job) (last_over_time(up{job=~"tfm.*"}[1d])) unless count by (job) (up{job=~"tfm.*"})
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "No instance of {{ $labels.job }} is found any more"
      - alert: TfmLagGrows
        expr: max by (topic) (tfm_lag_records) > 1000 and max by (topic) (deriv(tfm_lag_records[10m])) >= 0
        for: 15m
        labels: {severity: warning}
        annotations:
          summary: "The stream-app is not catching up on {{ $labels.topic }}; see its health, or add an instance"
      - alert: TfmStreamIsSilent
        expr: sum by (stream) (increase(tfm_frames_total[1h])) == 0 and sum by (stream) (increase(tfm_frames_total[1d])) > 100
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.stream }} has had no frame for an hour"
      - alert: TfmRecordsAreRejected
        expr: sum by (reason) (increase(tfm_rejections_total[15m])) > 10
        labels: {severity: warning}
        annotations:
          summary: "Records are rejected as {{ $labels.reason }}; 'tfm tail rejected' shows why"
      - alert: TfmFitsFail
        expr: sum by (task) (increase(tfm_fit_seconds_count{verdict="failed"}[3h])) >= 2
        labels: {severity: warning}
        annotations:
          summary: "Fits to {{ $labels.task }} fail; 'tfm status --json' shows why"
      - alert: TfmModelIsOld
        expr: max by (stream, task) (tfm_model_age_seconds) > 14 * 86400
        labels: {severity: info}
        annotations:
          summary: "The {{ $labels.task }} model of {{ $labels.stream }} is over two weeks old"
      - alert: TfmBandsAreTooNarrow
        expr: sum by (stream) (rate(tfm_live_coverage_sum[6h])) / sum by (stream) (rate(tfm_live_coverage_count[6h])) < 0.8
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: "The 90% bands of {{ $labels.stream }} hold under 80% of its readings"
