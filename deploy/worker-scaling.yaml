# Needs KEDA.
apiVersion: keda.sh/v1alpha1
kind: ScaledObject
metadata:
  name: assay-worker
spec:
  scaleTargetRef: { name: assay-worker }
  # Never zero: workers also start the schedules.
  minReplicaCount: 1
  maxReplicaCount: 10
  advanced:
    horizontalPodAutoscalerConfig:
      # The jobs of a worker that is removed start again from their beginning.
      behavior: { scaleDown: { stabilizationWindowSeconds: 1800 } }
  triggers:
    - type: postgresql
      metadata:
        connectionFromEnv: DATABASE_URL
        query: >-
          SELECT (SELECT count(*) FROM "Job" WHERE "status" IN ('QUEUED', 'RUNNING'))
          + (SELECT count(*) FROM "ChildJob" WHERE "resultJson" IS NULL)
        targetQueryValue: '3'
