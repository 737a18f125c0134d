{{- define "rightsize.name" -}}
{{- ternary .Release.Name (printf "%s-rightsize" .Release.Name) (contains "rightsize" .Release.Name) | trunc 63 | trimSuffix "-" -}}
{{- end }}

{{- define "rightsize.selector" -}}
app.kubernetes.io/name: rightsize
app.kubernetes.io/instance: {{ .Release.Name }}
{{- end }}

{{- define "rightsize.metadata" -}}
name: {{ include "rightsize.name" . }}
namespace: {{ .Release.Namespace }}
labels:
  {{- include "rightsize.selector" . | nindent 2 }}
  app.kubernetes.io/version: {{ .Chart.AppVersion | quote }}
  app.kubernetes.io/managed-by: {{ .Release.Service }}
{{- end }}

{{/* Every option of the service, by name. */}}
{{- define "rightsize.options" -}}
{{- $options := deepCopy .Values.options }}
{{- if or .Values.pools .Values.scan.enabled }}
{{- $_ := set $options "prometheus_url" (required "set prometheus.url, which pools and the scan need" .Values.prometheus.url) }}
{{- if .Values.prometheus.tokenSecret.name }}
{{- $_ := set $options "prometheus_token_file" "/etc/rightsize/prometheus/token" }}
{{- end }}
{{- end }}
{{- if .Values.pools }}
{{- $_ := set $options "pools" "/etc/rightsize/pools/pools.json" }}
{{- end }}
{{- if .Values.scan.enabled }}
{{- $_ := set $options "scan" true }}
{{- with .Values.scan.namespaces }}{{ $_ := set $options "namespace" (join "," .) }}{{ end }}
{{- with .Values.scan.selector }}{{ $_ := set $options "selector" . }}{{ end }}
{{- end }}
{{- toJson $options }}
{{- end }}
