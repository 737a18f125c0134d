# Has the Prometheus Operator scrape every replica. Apply it in rightsize's namespace.
apiVersion: monitoring.coreos.com/v1
kind: PodMonitor
metadata:
  name: rightsize
  labels:
    release: kube-prometheus-stack  # whatever your Prometheus's podMonitorSelector asks for
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: rightsize}
  podMetricsEndpoints:
    - port: http
      authorization:
        credentials: {name: rightsize, key: token}
