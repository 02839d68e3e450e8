apiVersion: apps/v1
kind: StatefulSet
metadata:
  name: pinlist
spec:
  serviceName: pinlist
  # A second replica would be another server with other data.
  replicas: 1
  selector:
    matchLabels:
      app.kubernetes.io/name: pinlist
  template:
    metadata:
      labels:
        app.kubernetes.io/name: pinlist
    spec:
      # A shutdown takes up to 11 s: 5 for requests, 5 for storage and 1 for traces.
      terminationGracePeriodSeconds: 20
      automountServiceAccountToken: false
      # A Service named pinlist-http would set PINLIST_HTTP_PORT to a URL.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        fsGroup: 1000
        fsGroupChangePolicy: OnRootMismatch
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: pinlist
          # Build it from the Dockerfile, push it, and name it here.
          image: pinlist:0.1.0
          env:
            - { name: PINLIST_TOKENS_FILE, value: /etc/pinlist/tokens.json }
            # The rest of the limit is for Node, buffers and open calls: see docs/limits.md.
            - { name: PINLIST_MAX_MEMORY, value: 1GiB }
          ports:
            - { name: http, containerPort: 7470 }
            - { name: grpc, containerPort: 7471 }
          resources:
            requests: { cpu: '1', memory: 2560Mi }
            # The second core is for the garbage collector and the disk, so that they throttle no request.
            limits: { cpu: '2', memory: 2560Mi }
          # /healthz answers during a recovery, so this need only cover the start of the process.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: data, mountPath: /data }
            # Not a subPath, which would hide changes to the Secret.
            - { name: tokens, mountPath: /etc/pinlist, readOnly: true }
      volumes:
        - name: tokens
          secret:
            secretName: pinlist-tokens
            items: [{ key: tokens.json, path: tokens.json }]
  volumeClaimTemplates:
    - metadata:
        name: data
      spec:
        accessModes: [ReadWriteOnce]
        resources:
          # A snapshot needs room for 3.5 times the live data.
          requests: { storage: 5Gi }
