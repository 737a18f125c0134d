apiVersion: scheduling.k8s.io/v1
kind: PriorityClass
metadata:
  name: placeholder
value: -10  # the lowest for which the cluster-autoscaler still adds a node, by default
preemptionPolicy: Never
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: placeholders
spec:
  selector:
    matchLabels: {app.kubernetes.io/name: placeholder}
  template:
    metadata:
      labels: {app.kubernetes.io/name: placeholder}
    spec:
      priorityClassName: placeholder
      terminationGracePeriodSeconds: 0
      automountServiceAccountToken: false
      nodeSelector: {pool: batch}  # the node group to size
      affinity:
        podAntiAffinity:  # one to a node, so N replicas hold N nodes
          requiredDuringSchedulingIgnoredDuringExecution:
            - topologyKey: kubernetes.io/hostname
              labelSelector:
                matchLabels: {app.kubernetes.io/name: placeholder}
      containers:
        - name: sleep
          image: busybox:stable
          command: [sleep, infinity]
          resources:
            requests: {cpu: 1m, memory: 4Mi}  # real pods use the node as if it were empty
          securityContext:
            runAsNonRoot: true
            runAsUser: 65532
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            seccompProfile: {type: RuntimeDefault}
            capabilities:
              drop: [ALL]
