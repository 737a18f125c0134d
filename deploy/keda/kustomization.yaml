# The service with pools, and KEDA scaling a Deployment named web from one of them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases:
  - ../kubernetes
resources:
  - scaled-object.yaml
patchesStrategicMerge:
  - use-pools.yaml
configMapGenerator:
  - name: rightsize-pools
    files: [pools.json]
