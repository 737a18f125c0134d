# The service with pools, and KEDA scaling a Deployment named web from one of them.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
# Debian 12's kubectl needs `bases` and `patchesStrategicMerge`. Newer ones warn, but accept them.
bases:
  - ../kubernetes
resources:
  - scaled-object.yaml
patchesStrategicMerge:
  - use-pools.yaml
configMapGenerator:
  - name: rightsize-pools
    files: [pools.json]
