# For the Compose file. A service's name resolves to all of its instances.
global:
  scrape_interval: 15s

rule_files: [alerts.yaml]

scrape_configs:
  - job_name: tfm-stream-app
    metrics_path: /q/metrics
    dns_sd_configs:
      - {names: [stream-app], type: A, port: 8080}
  - job_name: tfm-trainer
    metrics_path: /q/metrics
    dns_sd_configs:
      - {names: [trainer], type: A, port: 8081}
