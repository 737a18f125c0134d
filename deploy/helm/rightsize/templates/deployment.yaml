apiVersion: apps/v1
kind: Deployment
metadata:
  {{- include "rightsize.metadata" . | nindent 2 }}
spec:
  replicas: {{ .Values.replicas }}
  strategy:
    rollingUpdate: {maxUnavailable: 0, maxSurge: 1}
  selector:
    matchLabels:
      {{- include "rightsize.selector" . | nindent 6 }}
  template:
    metadata:
      labels:
        {{- include "rightsize.selector" . | nindent 8 }}
      annotations:
        # The pools file is read at start-up, so a change to it must restart the pods.
        checksum/pools: {{ toJson .Values.pools | sha256sum | quote }}
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: {{ .Values.terminationGracePeriodSeconds }}
      imagePullSecrets: {{ toJson .Values.image.pullSecrets }}
      nodeSelector: {{ toJson .Values.nodeSelector }}
      tolerations: {{ toJson .Values.tolerations }}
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
            matchLabels:
              {{- include "rightsize.selector" . | nindent 14 }}
      containers:
        - name: rightsize
          image: "{{ .Values.image.repository }}:{{ .Values.image.tag | default .Chart.AppVersion }}"
          # As flags, and not variables, so that a misspelt option stops the pod.
          args:
            - serve
            {{- range $name, $value := include "rightsize.options" . | fromJson }}
            - {{ printf "--%s=%s" ($name | replace "_" "-") (kindIs "string" $value | ternary (toString $value) (toJson $value)) | quote }}
            {{- end }}
          env:
            - name: RIGHTSIZE_TOKEN
              valueFrom:
                secretKeyRef: {{ toJson .Values.tokenSecret }}
          ports:
            - {name: http, containerPort: {{ .Values.options.port | default 8080 }}}
          resources: {{ toJson .Values.resources }}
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
      {{- if or .Values.pools .Values.prometheus.tokenSecret.name }}
          volumeMounts:
            {{- if .Values.pools }}
            - {name: pools, mountPath: /etc/rightsize/pools, readOnly: true}
            {{- end }}
            {{- if .Values.prometheus.tokenSecret.name }}
            - {name: prometheus, mountPath: /etc/rightsize/prometheus, readOnly: true}
            {{- end }}
      volumes:
        {{- if .Values.pools }}
        - name: pools
          configMap: {name: {{ include "rightsize.name" . }}}
        {{- end }}
        {{- with .Values.prometheus.tokenSecret }}
        {{- if .name }}
        - name: prometheus
          secret:
            secretName: {{ .name | quote }}
            items:
              - {key: {{ .key | quote }}, path: token}
        {{- end }}
        {{- end }}
      {{- end }}
