global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files: [health-rules.yml]

alerting:
  alertmanagers:
    - static_configs:
        - targets: ["alertmanager:9093"]

scrape_configs:
  # For a monitor with tokens, add: authorization: {credentials_file: PATH_OF_THE_READ_TOKEN}
  - job_name: tailwatch
    static_configs:
      - targets: ["tailwatch:8080"]
