apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: pinlist-cluster
spec:
  # The others must have the memory for the namespaces of all that are away.
  maxUnavailable: 1
  # Without the database no pod is ready, which should not hold up the drain of a machine.
  unhealthyPodEvictionPolicy: AlwaysAllow
  selector:
    matchLabels:
      app.kubernetes.io/name: pinlist-cluster
