{{- if .Values.pools }}
apiVersion: v1
kind: ConfigMap
metadata:
  {{- include "rightsize.metadata" . | nindent 2 }}
data:
  pools.json: {{ dict "pools" .Values.pools | toJson | quote }}
{{- end }}
