# Sets a node count through the cluster-autoscaler. Apply ../keda first.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources:
  - placeholders.yaml
  - scaled-object.yaml
