apiVersion: apps/v1
kind: Deployment
metadata:
  name: assay-api
spec:
  replicas: 2
  selector:
    matchLabels: { app: assay-api }
  template:
    metadata:
      labels: { app: assay-api }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      terminationGracePeriodSeconds: 35
      securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: api
          image: assay
          args: [api]
          envFrom: [{ secretRef: { name: assay } }]
          env: [{ name: ASSAY_COMPUTE_THREADS, value: '2' }]
          ports: [{ name: http, containerPort: 3000 }]
          # The port opens after the migrations.
          startupProbe: { httpGet: { path: /healthz, port: http }, periodSeconds: 2, failureThreshold: 150 }
          livenessProbe: { httpGet: { path: /healthz, port: http }, timeoutSeconds: 5 }
          readinessProbe: { httpGet: { path: /readyz, port: http }, timeoutSeconds: 8 }
          # Requests keep coming until the pod has been removed from the Service.
          lifecycle: { preStop: { exec: { command: [sleep, '5'] } } }
          resources:
            requests: { cpu: 500m, memory: 1Gi }
            # The API, plus two compute processes at 20% over their 2 GB limit.
            limits: { memory: 5376Mi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: scratch, mountPath: /data }]
      volumes: [{ name: scratch, emptyDir: {} }]
---
apiVersion: v1
kind: Service
metadata:
  name: assay
spec:
  selector: { app: assay-api }
  ports: [{ name: http, port: 80, targetPort: http }]
---
apiVersion: policy/v1
kind: PodDisruptionBudget
metadata:
  name: assay-api
spec:
  maxUnavailable: 1
  selector:
    matchLabels: { app: assay-api }
