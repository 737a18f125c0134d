apiVersion: v1
kind: Service
metadata:
  {{- include "rightsize.metadata" . | nindent 2 }}
spec:
  selector:
    {{- include "rightsize.selector" . | nindent 4 }}
  ports:
    - {name: http, port: 8080, targetPort: http}
