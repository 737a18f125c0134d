image:
  repository: rightsize  # where you pushed the image
  tag: ""  # the chart's version, if empty
  pullSecrets: []

replicas: 2

# The Secret that holds the token which callers must send. Create it before you install.
tokenSecret:
  name: rightsize
  key: token

prometheus:
  url: ""  # needed for pools and for the scan, such as http://prometheus-operated.monitoring:9090
  tokenSecret:  # optional: a bearer token for Prometheus
    name: ""
    key: token

# Fleets whose count an autoscaler can fetch, by name. The fields are those of a pools file.
pools: {}
#   web:
#     load_query: sum(rate(http_requests_total{job="web"}[2m]))
#     current_servers_query: max(kube_deployment_spec_replicas{deployment="web"})
#     parameters: {server_capacity: 250, boot_seconds: 1m, max_unserved: 0.1%, max_servers: 40}

# Each replica scans the cluster once a day, for /v1/scan and the page.
scan:
  enabled: false
  namespaces: []  # all, if empty
  selector: ""  # such as cluster="prod", if Prometheus holds several

# Has the Prometheus Operator scrape every replica.
serviceMonitor:
  enabled: false
  labels: {}  # whatever your Prometheus's serviceMonitorSelector asks for

# Any other option of rightsize serve. Requests may use three quarters of the memory limit.
options:
  drain_seconds: 10
  solve_seconds: 30

terminationGracePeriodSeconds: 120  # above draining, an upload and a solve together

resources:
  requests: {cpu: 250m, memory: 1Gi}
  limits: {cpu: "2", memory: 1Gi}

nodeSelector: {}
tolerations: []
