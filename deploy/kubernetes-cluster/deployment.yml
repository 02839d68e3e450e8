apiVersion: apps/v1
kind: Deployment
metadata:
  name: pinlist-cluster
spec:
  replicas: 3
  strategy:
    # A new node joins before an old one leaves, so memory is never short.
    # An upgrade from format 1 cannot roll: see docs/deploy.md.
    rollingUpdate: { maxSurge: 1, maxUnavailable: 0 }
  selector:
    matchLabels:
      app.kubernetes.io/name: pinlist-cluster
  template:
    metadata:
      labels:
        app.kubernetes.io/name: pinlist-cluster
    spec:
      # A shutdown takes up to 11 s, after the 5 of preStop.
      terminationGracePeriodSeconds: 25
      topologySpreadConstraints:
        - topologyKey: kubernetes.io/hostname
          maxSkew: 1
          whenUnsatisfiable: ScheduleAnyway
          labelSelector:
            matchLabels:
              app.kubernetes.io/name: pinlist-cluster
      automountServiceAccountToken: false
      # A Service named pinlist-http would set PINLIST_HTTP_PORT to a URL.
      enableServiceLinks: false
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: pinlist
          # Build it from the Dockerfile, push it, and name it here.
          image: pinlist:0.1.0
          env:
            - name: PINLIST_DATABASE_URL
              valueFrom:
                secretKeyRef: { name: pinlist-database, key: url }
            - name: POD_IP
              valueFrom:
                fieldRef: { fieldPath: status.podIP }
            # An IPv6 address needs brackets around it, and PINLIST_HOST set to '::'.
            - { name: PINLIST_ADVERTISE, value: '$(POD_IP):7471' }
            - { name: PINLIST_TOKENS_FILE, value: /etc/pinlist/tokens.json }
            # The rest of the limit is for Node, buffers and open calls: see docs/limits.md.
            - { name: PINLIST_MAX_MEMORY, value: 1GiB }
          ports:
            - { name: http, containerPort: 7470 }
            - { name: grpc, containerPort: 7471 }
          resources:
            requests: { cpu: '1', memory: 2560Mi }
            # The second core is for the garbage collector, so that it throttles no request.
            limits: { cpu: '2', memory: 2560Mi }
          # /healthz answers during a recovery, so this need only cover the start of the process.
          startupProbe:
            httpGet: { path: /healthz, port: http }
            periodSeconds: 2
            failureThreshold: 30
          # Not /readyz, which fails without the database: a restart would not bring that back.
          livenessProbe:
            httpGet: { path: /healthz, port: http }
            timeoutSeconds: 5
            failureThreshold: 6
          readinessProbe:
            httpGet: { path: /readyz, port: http }
            periodSeconds: 5
            timeoutSeconds: 5
          lifecycle:
            # The Service goes on sending connections for a moment after the pod is told to stop.
            preStop:
              sleep: { seconds: 5 }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            # Not a subPath, which would hide changes to the Secret.
            - { name: tokens, mountPath: /etc/pinlist, readOnly: true }
      volumes:
        - name: tokens
          secret:
            secretName: pinlist-tokens
            items: [{ key: tokens.json, path: tokens.json }]
