"""The files in deploy/ and the documents, as far as they can be checked without a cluster."""
import json
import re
import subprocess

import pytest
import yaml
from manifests import schema_errors
from real_prometheus import real_prometheus
from service import BINARY, ROOT, Service, wait_until

DEPLOY = ROOT / "deploy"


def output(*command, **options):
    return subprocess.check_output(command, text=True, stderr=subprocess.STDOUT, **options)


def rendered(folder):
    text = subprocess.check_output(["kubectl", "kustomize", DEPLOY / folder])
    return list(yaml.safe_load_all(text))


@pytest.mark.parametrize("folder", ["kubernetes", "keda", "placeholders"])
def test_manifests_fit_the_kubernetes_and_keda_schemas(folder):
    manifests = rendered(folder)
    assert manifests and schema_errors(manifests) == []


def test_the_schema_check_can_fail():
    assert schema_errors(
        [{"apiVersion": "apps/v1", "kind": "Deployment", "spec": {"replicas": "x"}}]
    )


def test_the_deployment_starts_and_its_memory_fits():
    deployment = next(m for m in rendered("keda") if m["kind"] == "Deployment")
    pod = deployment["spec"]["template"]["spec"]
    container = pod["containers"][0]
    env = {
        variable["name"]: variable["value"] for variable in container["env"] if "value" in variable
    }
    waits = sum(float(env[f"RIGHTSIZE_{name}_SECONDS"]) for name in ("DRAIN", "UPLOAD", "SOLVE"))
    assert waits < pod["terminationGracePeriodSeconds"]

    env |= {"RIGHTSIZE_POOLS": str(DEPLOY / "keda/pools.json"), "RIGHTSIZE_DRAIN_SECONDS": "0"}
    env["RIGHTSIZE_PROMETHEUS_URL"] = "http://127.0.0.1:1"
    with Service(env=env) as service:
        limit = int(container["resources"]["limits"]["memory"].removesuffix("Mi")) << 20
        assert service.metric("request_memory_limit_bytes") <= 0.75 * limit
        for probe in ("livenessProbe", "readinessProbe"):
            assert service.request(container[probe]["httpGet"]["path"]).status == 200
        pools = service.request("/metrics").body.decode()
    for scaled in (
        m for m in rendered("keda") + rendered("placeholders") if "triggers" in m.get("spec", {})
    ):
        url = scaled["spec"]["triggers"][0]["metadata"]["url"]
        assert f'pool="{url.split("/")[-2]}"' in pools


def test_compose_accepts_its_file():
    assert "read_only: true" in output("docker-compose", "-f", DEPLOY / "compose.yaml", "config")


def test_systemd_accepts_the_unit_and_rates_it_safe(tmp_path):
    unit = tmp_path / "rightsize.service"
    unit.write_text(
        (DEPLOY / unit.name).read_text().replace("ExecStart=rightsize", f"ExecStart={BINARY}")
    )
    assert "rightsize" not in output("systemd-analyze", "verify", "--man=no", unit)
    assert "exposure" in output(
        "systemd-analyze", "security", "--offline=true", "--threshold=15", unit
    )


def test_the_units_credentials_name_real_options(tables):
    names = re.findall(r"RIGHTSIZE_(\w+)=", (DEPLOY / "rightsize.service").read_text())
    assert len(names) == 4 and {name.lower() for name in names} <= set(tables["options"])


def test_prometheus_scrapes_the_deployment_with_its_token(tmp_path):
    pod = next(m for m in rendered("kubernetes") if m["kind"] == "Deployment")["spec"]["template"]
    labels, container = pod["metadata"]["labels"], pod["spec"]["containers"][0]
    port_name = container["ports"][0]["name"]
    manifest = yaml.safe_load((DEPLOY / "monitoring/pod-monitor.yaml").read_text())
    assert schema_errors([manifest]) == []
    monitor = manifest["spec"]
    endpoint = monitor["podMetricsEndpoints"][0]
    assert (
        monitor["selector"]["matchLabels"].items() <= labels.items()
        and endpoint["port"] == port_name
    )
    assert (
        endpoint["authorization"]["credentials"] == container["env"][0]["valueFrom"]["secretKeyRef"]
    )

    settings = yaml.safe_load((DEPLOY / "monitoring/prometheus.yaml").read_text())
    job = settings["scrape_configs"][0]
    found = {f"label_{re.sub('[./]', '_', name)}": value for name, value in labels.items()}
    found["container_port_name"] = port_name
    (tmp_path / "token").write_text("s3cret")
    job["authorization"]["credentials_file"] = str(tmp_path / "token")
    with Service(env={"RIGHTSIZE_TOKEN": "s3cret"}) as service:
        discovered = {f"__meta_kubernetes_pod_{name}": value for name, value in found.items()}
        job["static_configs"] = [{"targets": [f"127.0.0.1:{service.port}"], "labels": discovered}]
        del job["kubernetes_sd_configs"]
        config = {"scrape_configs": [job | {"scrape_interval": "1s"}]}
        with real_prometheus(tmp_path, ["old 1 1700000000\n"], json.dumps(config)) as (_, url):
            query = f"{url}/api/v1/query?query=rightsize_workers"
            assert wait_until(lambda: json.loads(output("curl", "-s", query))["data"]["result"])


def test_the_alerts_fire_when_they_should():
    tests = ROOT / "tests/system/helpers/alerts_test.yaml"
    assert "SUCCESS" in output("promtool", "test", "rules", tests)


def test_the_dashboard_and_the_alerts_ask_for_real_metrics_in_valid_promql(tmp_path):
    panels = json.loads((DEPLOY / "monitoring/dashboard.json").read_text())["panels"]
    queries = [target["expr"] for panel in panels for target in panel["targets"]]
    rules = [{"record": f"panel{n}", "expr": query} for n, query in enumerate(queries)]
    (tmp_path / "rules").write_text(json.dumps({"groups": [{"name": "all", "rules": rules}]}))
    assert "SUCCESS" in output("promtool", "check", "rules", tmp_path / "rules")

    text = " ".join(queries) + (DEPLOY / "monitoring/alerts.yaml").read_text()
    flags = ["--pools", DEPLOY / "keda/pools.json", "--prometheus-url=http://127.0.0.1:1"]
    with Service(*flags) as service:
        served = re.findall(r"# TYPE (\w+)", service.request("/metrics").body.decode())
    used = {name.removesuffix("_bucket") for name in re.findall(r"rightsize_\w+", text)}
    assert used <= set(served)


def test_the_nodes_query_counts_live_pods_and_is_zero_when_idle(tmp_path):
    query = json.loads((DEPLOY / "keda/pools.json").read_text())["pools"]["nodes"]["load_query"]
    pod = 'namespace="batch",pod="job"'
    series = {
        f'kube_pod_container_resource_requests{{{pod},resource="cpu"}}': "4 4 stale",
        f'kube_pod_status_phase{{{pod},phase="Running"}}': "1 0 stale",
        f'kube_pod_status_phase{{{pod},phase="Succeeded"}}': "0 1 stale",
        "kube_node_info": "1 1 1 stale",
    }
    expected = {"0m": [4], "1m": [0], "2m": [0], "3m": []}  # none without kube-state-metrics
    test = {
        "interval": "1m",
        "input_series": [{"series": name, "values": values} for name, values in series.items()],
        "promql_expr_test": [
            {"expr": query, "eval_time": time, "exp_samples": [{"value": v} for v in values]}
            for time, values in expected.items()
        ],
    }
    (tmp_path / "test").write_text(json.dumps({"tests": [test]}))
    assert "SUCCESS" in output("promtool", "test", "rules", tmp_path / "test")


def test_the_binary_is_hardened():
    headers = output("readelf", "--wide", "--dynamic", "--segments", "--dyn-syms", BINARY)
    for mark in ("BIND_NOW", "PIE", "GNU_RELRO", "__stack_chk_fail", "printf_chk"):
        assert mark in headers
    assert re.search(r"GNU_STACK.* RW ", headers)


def test_the_documented_limits_are_the_real_defaults(tables):
    rows = re.findall(
        r"^\| `--([a-z-]+)` \| `(.+?)` \|", (ROOT / "docs/operations.md").read_text(), re.M
    )
    defaults = {name: row["default"] for name, row in tables["options"].items() if row["default"]}
    assert {name.replace("-", "_"): default for name, default in rows} == defaults


def test_the_example_trace_is_what_its_script_prints():
    assert output(ROOT / "scripts/make_example.py") == (ROOT / "examples/week.csv").read_text()
