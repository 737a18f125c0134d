apiVersion: apps/v1
kind: Deployment
metadata:
  name: rightsize
spec:
  replicas: 3
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels: {app.kubernetes.io/name: rightsize}
  template:
    metadata:
      labels: {app.kubernetes.io/name: rightsize}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 120  # above draining, an upload and a solve together
      securityContext:
        runAsNonRoot: true
        runAsUser: 65532
        runAsGroup: 65532
        seccompProfile: {type: RuntimeDefault}
      topologySpreadConstraints:
        - maxSkew: 1
          topologyKey: kubernetes.io/hostname
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels: {app.kubernetes.io/name: rightsize}
      containers:
        - name: rightsize
          image: rightsize
          ports:
            - {name: http, containerPort: 8080}
          env:
            - name: RIGHTSIZE_TOKEN
              valueFrom:
                secretKeyRef: {name: rightsize, key: token}
            - {name: RIGHTSIZE_MAX_MEMORY, value: 768MiB}
            - {name: RIGHTSIZE_DRAIN_SECONDS, value: "10"}
            - {name: RIGHTSIZE_UPLOAD_SECONDS, value: "75"}
            - {name: RIGHTSIZE_SOLVE_SECONDS, value: "30"}
          resources:
            requests: {cpu: 250m, memory: 1024Mi}
            limits: {cpu: "2", memory: 1024Mi}
          livenessProbe:
            httpGet: {path: /healthz, port: http}
            timeoutSeconds: 3
          readinessProbe:
            httpGet: {path: /readyz, port: http}
            periodSeconds: 2
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities:
              drop: [ALL]
