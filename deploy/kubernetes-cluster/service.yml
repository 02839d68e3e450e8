apiVersion: v1
kind: Service
metadata:
  name: pinlist-cluster
spec:
  # Any node takes any request, so one address can stand for all.
  selector:
    app.kubernetes.io/name: pinlist-cluster
  ports:
    - { name: http, port: 7470, targetPort: http }
    - { name: grpc, port: 7471, targetPort: grpc }
