{{- if .Values.serviceMonitor.enabled }}
apiVersion: monitoring.coreos.com/v1
kind: ServiceMonitor
metadata:
  {{- include "rightsize.metadata" . | nindent 2 }}
    {{- with .Values.serviceMonitor.labels }}
    {{- toYaml . | nindent 4 }}
    {{- end }}
spec:
  # The alerts and the dashboard expect the job to be named rightsize.
  jobLabel: app.kubernetes.io/name
  selector:
    matchLabels:
      {{- include "rightsize.selector" . | nindent 6 }}
  endpoints:
    - port: http
      authorization:
        credentials: {{ toJson .Values.tokenSecret }}
{{- end }}
