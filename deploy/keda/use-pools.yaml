apiVersion: apps/v1
kind: Deployment
metadata:
  name: rightsize
spec:
  template:
    spec:
      containers:
        - name: rightsize
          env:
            - {name: RIGHTSIZE_POOLS, value: /etc/rightsize/pools.json}
            - {name: RIGHTSIZE_PROMETHEUS_URL, value: "http://prometheus.monitoring:9090"}
          volumeMounts:
            - {name: pools, mountPath: /etc/rightsize, readOnly: true}
      volumes:
        - name: pools
          configMap: {name: rightsize-pools}
