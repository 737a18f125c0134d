apiVersion: v1
kind: Service
metadata:
  name: rightsize
spec:
  selector: {app.kubernetes.io/name: rightsize}
  ports:
    - {name: http, port: 8080, targetPort: http}
