// Reads a JSON array of manifests, and prints a line for each that does not fit its schema.
import { readFileSync } from "node:fs";

const EXTENSIONS = {
  "keda.sh": "@kubernetes-models/keda",
  "monitoring.coreos.com": "@kubernetes-models/prometheus-operator",
};

for (const manifest of JSON.parse(readFileSync(0, "utf8"))) {
  const { apiVersion, kind } = manifest;
  const models = EXTENSIONS[apiVersion.split("/")[0]] ?? "kubernetes-models";
  const Model = (await import(`${models}/${apiVersion}/${kind}`))[kind];
  try {
    new Model(manifest).validate();
  } catch (error) {
    console.log(`${kind}: ${error.message}`);
  }
}
