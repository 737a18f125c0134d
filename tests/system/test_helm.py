"""The chart, rendered by a real helm. The service then runs with what it rendered."""
import json
import shutil
import subprocess

import pytest
import yaml
from fake_prometheus import FakePrometheus
from manifests import schema_errors
from service import BINARY, ROOT, Service

CHART = ROOT / "deploy/helm/rightsize"
HELM = shutil.which("helm") or ROOT / "build-helm/bin/helm"
PARAMETERS = {"server_capacity": "500m", "boot_seconds": "1m", "max_servers": 2_000_000}
POOL = {"load_query": 'load{job="a&b"} > 0', "history_seconds": "1h", "parameters": PARAMETERS}


def helm(command, values):
    words = [HELM, *command.split(), CHART, "--values=-"]
    return subprocess.run(words, input=json.dumps(values), capture_output=True, text=True)


def rendered(values):
    result = helm("template web --namespace=tools", values)
    assert result.returncode == 0, result.stderr
    return {manifest["kind"]: manifest for manifest in yaml.safe_load_all(result.stdout)}


def everything(url):
    return {
        "prometheus": {"url": url, "tokenSecret": {"name": "reader", "key": "bearer"}},
        "pools": {"web": POOL},
        "scan": {"enabled": True, "namespaces": ["shop", "data"], "selector": 'cluster="prod"'},
        "serviceMonitor": {"enabled": True, "labels": {"release": "monitoring"}},
        "options": {"max_steps": 20_000_000, "drain_seconds": 0, "access_log": False},
    }


@pytest.mark.parametrize("values, kinds", [({}, 3), (everything("http://prometheus:9090"), 5)])
def test_it_fits_the_schemas(values, kinds):
    manifests = rendered(values)
    assert len(manifests) == kinds and schema_errors(list(manifests.values())) == []
    assert helm("lint --strict", values).returncode == 0


def test_its_parts_find_each_other():
    manifests = rendered(everything("http://prometheus:9090"))
    pod, monitor = manifests["Deployment"]["spec"]["template"], manifests["ServiceMonitor"]
    service, endpoint = manifests["Service"], monitor["spec"]["endpoints"][0]
    assert service["spec"]["selector"] == pod["metadata"]["labels"]
    assert (
        monitor["spec"]["selector"]["matchLabels"].items() <= service["metadata"]["labels"].items()
    )
    assert monitor["metadata"]["labels"]["release"] == "monitoring"
    assert endpoint["port"] == service["spec"]["ports"][0]["name"]
    token = pod["spec"]["containers"][0]["env"][0]["valueFrom"]["secretKeyRef"]
    assert endpoint["authorization"]["credentials"] == token
    assert (
        pod["spec"]["volumes"][0]["configMap"]["name"] == manifests["ConfigMap"]["metadata"]["name"]
    )


def test_the_service_runs_with_its_arguments_and_files(tmp_path):
    with FakePrometheus(**{POOL["load_query"]: lambda _: 4}) as prometheus:
        manifests = rendered(everything(prometheus.url))
        container = manifests["Deployment"]["spec"]["template"]["spec"]["containers"][0]
        files = {"pools": manifests["ConfigMap"]["data"], "prometheus": {"token": "secret"}}
        for mount in container["volumeMounts"]:
            folder = tmp_path / mount["mountPath"].lstrip("/")
            folder.mkdir(parents=True)
            for name, text in files[mount["name"]].items():
                (folder / name).write_text(text)
        flags = [flag.replace("=/etc", f"={tmp_path}/etc") for flag in container["args"][1:]]
        assert {"--scan=true", "--namespace=shop,data", "--max-steps=20000000"} <= set(flags)
        with Service(*flags) as service:
            path = "/v1/pools/web/recommendation"
            assert service.wait_until(lambda: service.request(path).json().get("servers")) == 8


@pytest.mark.parametrize(
    "values, cause",
    [
        ({"scan": {"enabled": True}}, "set prometheus.url"),
        ({"scan": {"enable": True}}, "enable"),
        ({"pools": {"web": {"parameters": {}}}}, "load_query"),
    ],
)
def test_a_mistake_in_the_values_is_refused(values, cause):
    result = helm("template", values)
    assert result.returncode != 0 and cause in result.stderr


def test_it_has_the_programs_version():
    chart = yaml.safe_load((CHART / "Chart.yaml").read_text())
    version = subprocess.check_output([BINARY, "--version"], text=True).split()[1]
    assert chart["version"] == chart["appVersion"] == version
