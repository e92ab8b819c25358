apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [api.yaml, worker.yaml, worker-scaling.yaml]
images:
  # The image that you built from the Dockerfile and pushed.
  - { name: assay, newName: assay, newTag: latest }
