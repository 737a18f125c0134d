apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: rightsize
spec:
  maxUnavailable: 1
  selector:
    matchLabels: {app.kubernetes.io/name: rightsize}
