# Solves shards. Node does not see CPU requests, so keep --threads equal to them.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: fragtree-worker
spec:
  selector:
    matchLabels: { app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/component: worker }
    spec:
      containers:
        - name: fragtree
          image: fragtree
          args: [worker, --threads, '4', --host, 0.0.0.0, --metrics-port, '9464']
          resources:
            requests: { cpu: '4', memory: 2Gi }
            limits: { memory: 4Gi }
---
apiVersion: autoscaling/v2
kind: HorizontalPodAutoscaler
metadata:
  name: fragtree-worker
spec:
  scaleTargetRef: { apiVersion: apps/v1, kind: Deployment, name: fragtree-worker }
  minReplicas: 1
  maxReplicas: 25
  metrics:
    - type: Resource
      resource: { name: cpu, target: { type: Utilization, averageUtilization: 60 } }
