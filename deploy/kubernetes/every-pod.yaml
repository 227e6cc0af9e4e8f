# What all three Deployments have in common. kustomization.yaml applies it to each.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: any
spec:
  template:
    metadata:
      annotations: { prometheus.io/scrape: 'true', prometheus.io/port: '9464' }
    spec:
      # Longer than --grace-seconds, so that a worker hands its shards back before it is killed.
      terminationGracePeriodSeconds: 30
      automountServiceAccountToken: false
      # Else a Service named "temporal" or "nats" would set TEMPORAL_* and NATS_* variables of its own.
      enableServiceLinks: false
      securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: fragtree
          envFrom:
            - configMapRef: { name: fragtree }
            - secretRef: { name: fragtree-credentials, optional: true }
          ports: [{ name: metrics, containerPort: 9464 }]
          startupProbe: { httpGet: { path: /healthz, port: metrics }, periodSeconds: 3, failureThreshold: 30 }
          livenessProbe: { httpGet: { path: /healthz, port: metrics }, timeoutSeconds: 5, failureThreshold: 6 }
          readinessProbe: { httpGet: { path: /readyz, port: metrics }, timeoutSeconds: 5 }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
