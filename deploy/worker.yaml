# A worker has no port to probe. The jobs of one that hangs go to the others when their leases expire.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: assay-worker
spec:
  selector:
    matchLabels: { app: assay-worker }
  template:
    metadata:
      labels: { app: assay-worker }
    spec:
      automountServiceAccountToken: false
      enableServiceLinks: false
      # On SIGTERM it releases its jobs to the queue, and does not wait for them to finish.
      terminationGracePeriodSeconds: 25
      securityContext: { runAsNonRoot: true, fsGroup: 1000, seccompProfile: { type: RuntimeDefault } }
      containers:
        - name: worker
          image: assay
          args: [worker]
          envFrom: [{ secretRef: { name: assay } }]
          env: [{ name: ASSAY_COMPUTE_THREADS, value: '2' }]
          resources:
            requests: { cpu: '2', memory: 4Gi }
            # The worker, plus three compute processes at 20% over their 2 GB limit.
            limits: { memory: 8Gi }
          securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: [ALL] } }
          volumeMounts: [{ name: scratch, mountPath: /data }]
      volumes: [{ name: scratch, emptyDir: {} }]
