apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  {{- include "rightsize.metadata" . | nindent 2 }}
spec:
  maxUnavailable: 1
  selector:
    matchLabels:
      {{- include "rightsize.selector" . | nindent 6 }}
