# For a Prometheus in the cluster that has no operator: add these entries to its configuration.
rule_files:
  - alerts.yaml
scrape_configs:
  - job_name: rightsize
    authorization:
      credentials_file: /etc/prometheus/rightsize/token  # mount the secret named rightsize here
    kubernetes_sd_configs:
      - role: pod
    relabel_configs:
      - action: keep
        source_labels:
          - __meta_kubernetes_pod_label_app_kubernetes_io_name
          - __meta_kubernetes_pod_container_port_name
        regex: rightsize;http
