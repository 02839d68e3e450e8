apiVersion: v1
kind: Service
metadata:
  name: pinlist
spec:
  # Headless: there is one pod, and nothing to balance.
  clusterIP: None
  selector:
    app.kubernetes.io/name: pinlist
  ports:
    - { name: http, port: 7470, targetPort: http }
    - { name: grpc, port: 7471, targetPort: grpc }
