apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: placeholders
spec:
  scaleTargetRef: {name: placeholders}
  minReplicaCount: 1
  maxReplicaCount: 100
  advanced:
    horizontalPodAutoscalerConfig:
      # By default the HPA ignores changes under 10%, limits rises and delays falls by 300 s.
      # `tolerance` needs Kubernetes 1.33 with HPAConfigurableTolerance; see docs/autoscaling.md.
      behavior:
        scaleUp:
          tolerance: "0"
          stabilizationWindowSeconds: 0
          policies:
            - {type: Pods, value: 100, periodSeconds: 15}
        scaleDown:
          tolerance: "0"
          stabilizationWindowSeconds: 0
          policies:
            - {type: Percent, value: 100, periodSeconds: 15}
  triggers:
    - type: metrics-api
      metricType: AverageValue
      metadata:
        url: http://rightsize.default:8080/v1/pools/nodes/recommendation
        valueLocation: servers
        targetValue: "1"  # so that the number is the replica count
        authMode: bearer
      authenticationRef: {name: rightsize}
