"""Scans of an invented cluster in a real Prometheus."""
import csv
import json
import subprocess
import sys
import threading
from statistics import mean
from urllib.error import HTTPError
from urllib.request import urlopen

import obey
import pytest
import yaml
from fake_prometheus import FakePrometheus
from pools import recommendation
from real_prometheus import real_prometheus
from service import BINARY, ROOT, ControlledService, wait_until
from manifests import schema_errors
from test_openapi import described_names, names_in, validate
from test_page import Page, browser  # noqa: F401

sys.path.append(str(ROOT / "examples/cluster"))
from cluster import DAY, HPA, WORKLOADS, Past, Workload, as_lines  # noqa: E402

END, DAYS = ControlledService.START_TIME, 3
ODD = Workload('a"}\\', '=<b>"#: x', 1, replicas=6)
HIDDEN_HPA = Workload("tools", "blind", 1, target=0.5)
PASTS = {workload.name: Past(workload, END, DAYS) for workload in [*WORKLOADS, ODD, HIDDEN_HPA]}
NOT_ALLOWED = [f"{HPA}_info", f"{HPA}_spec_target_metric", "kube_pod_status_ready_time"]
SKIPPED = {
    "preview": "short_history",
    "postgres": "stateful",
    "mailer": "other_metric",
    "legacy": "no_request",
}


def scraped():
    """One cluster is scraped twice. The other has Grafana's allow list, and no honor_labels."""
    for past in PASTS.values():
        for metric, labels, samples in past.series():
            if past.workload is HIDDEN_HPA and metric.startswith(HPA):
                continue
            for instance in "ab":
                yield metric, labels | {"cluster": "twice", "instance": instance}, samples
            if metric.startswith("kube_"):
                own = {"namespace": "monitoring", "pod": "state-0", "container": "state"}
                labels = {f"exported_{k}" if k in own else k: v for k, v in labels.items()} | own
            if metric not in NOT_ALLOWED:
                yield metric, labels | {"cluster": "listed"}, samples


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    with real_prometheus(tmp_path_factory.mktemp("cluster"), as_lines(scraped())) as (_, found):
        yield found


def run(url, *flags, cluster="twice"):
    command = [
        BINARY,
        "scan",
        f"--prometheus-url={url}",
        "--end=2026-05-29T00:00:00Z",
        f"--history-seconds={DAYS}d",
    ]
    command += [f'--selector=cluster="{cluster}"'] if cluster else []
    return subprocess.run([*command, *flags], capture_output=True, text=True)


@pytest.fixture(scope="module")
def reports(url):
    return {name: json.loads(run(url, cluster=name).stdout) for name in ("twice", "listed")}


def by_name(report):
    return {workload["name"]: workload for workload in report["workloads"]}


def codes(workload):
    return {warning["code"] for warning in workload["warnings"]}


@pytest.mark.parametrize("cluster", ["twice", "listed"])
def test_it_recovers_each_workload(reports, cluster):
    assert reports[cluster]["failed"] == [] and len(reports[cluster]["workloads"]) >= 8
    for name, found in by_name(reports[cluster]).items():
        past, knows_boot = PASTS[name], cluster == "twice"
        assert (found["namespace"], found["kind"]) == (past.workload.namespace, past.workload.kind)
        figures = [found[key] for key in ("mean_load", "server_capacity", "boot_seconds")]
        truth = [mean(past.load), past.workload.request, past.workload.boot if knows_boot else 60]
        assert figures == pytest.approx(truth, rel=0.03), name
        assert found["today"]["mean_servers"] == pytest.approx(mean(past.replicas), rel=0.03)
        assert ("boot_assumed" in codes(found)) != knows_boot
        assert ("hpa" in found["today"]) == (past.workload.target > 0 and name != "blind")


def test_it_keeps_quiet_where_it_should_and_says_why(reports):
    for cluster, more in ("twice", {}), ("listed", {"images": "other_metric"}):
        assert {
            each["name"]: each["code"] for each in reports[cluster]["skipped"]
        } == SKIPPED | more


def test_it_flags_more_than_waste(reports):
    found = by_name(reports["twice"])
    assert {"at_maximum", "short_of_servers"} <= codes(found["search"])
    assert found["search"]["advice"]["hpa"]["settings"]["max_servers"] > 3
    assert "request_too_low" in codes(found["reports"]) and "advice" not in found["reports"]
    assert "request_too_high" in codes(found["wiki"]) and found["wiki"]["saving_per_month"] == 0
    assert [name for name in found if "hpa_assumed" in codes(found[name])] == ["blind"]
    assert "settings_changed" in codes(found["indexer"])
    assert [name for name in found if "memory_short" in codes(found[name])] == ["images"]


def test_savings_are_ranked_and_add_up_and_today_is_what_ran(reports):
    report = reports["twice"]
    savings = [workload["saving_per_month"] for workload in report["workloads"]]
    assert savings == sorted(savings, reverse=True) and savings[0] > 0
    assert report["total"]["saving_per_month"] == pytest.approx(sum(savings))
    cost = 6 * (2 * 0.031611 + 0.004237) * 730
    assert by_name(report)["web-api"]["today"]["cost_per_month"] == pytest.approx(cost)


def test_patches_pass_their_schemas_and_hold_on_later_days(url, reports):
    patches = list(yaml.safe_load_all(run(url, "--format=patches").stdout))
    assert schema_errors(patches) == []
    named = {patch["spec"]["scaleTargetRef"]["name"]: patch for patch in patches}
    assert named["images"]["kind"] == "ScaledObject" and ODD.name in named and "wiki" not in named
    assert named["checkout"]["spec"]["scaleTargetRef"]["apiVersion"] == "argoproj.io/v1alpha1"
    for name in "web", "web-api", "checkout", "images", "indexer":
        spec, workload = named[name]["spec"], PASTS[name].workload
        if name == "images":
            target = {"averageUtilization": int(spec["triggers"][0]["metadata"]["value"])}
            spec = spec["advanced"]["horizontalPodAutoscalerConfig"] | {
                "metrics": [{"resource": {"target": target}}],
                "minReplicas": spec["minReplicaCount"],
                "maxReplicas": spec["maxReplicaCount"],
            }
        settings, advice = (
            obey.settings_in({"spec": spec}),
            by_name(reports["twice"])[name]["advice"]["hpa"],
        )
        later = [
            workload.demand(time) / workload.request for time in range(END, END + 3 * DAY, 300)
        ]
        fleet = obey.run_hpa(obey.Fleet(workload.boot), later, 300, settings, is_capped=True)
        assert settings == advice["settings"] and settings["hpa_min_servers"] >= 2
        assert fleet.unserved < 0.0005
        assert fleet.server_hours / 72 == pytest.approx(advice["mean_servers"], rel=0.05)


@pytest.mark.parametrize("cluster", ["twice", "listed"])
def test_the_pools_file_loads_and_reads_the_same_load(url, reports, tmp_path, cluster):
    (tmp_path / "pools.json").write_text(run(url, "--format=pools", cluster=cluster).stdout)
    with ControlledService("--pools", tmp_path / "pools.json", "--prometheus-url", url) as service:
        for pool, name in [
            ("shop.web", "web"),
            ("shop.checkout.Rollout", "checkout"),
            ("data.indexer.StatefulSet", "indexer"),
        ]:
            reply = wait_until(
                lambda: (got := recommendation(service, pool)).status == 200 and got.json()
            )
            assert reply["current_servers"] == PASTS[name].replicas[-1]
            assert reply["needed_servers"] == pytest.approx(PASTS[name].load[-1], abs=1.5)


def test_odd_names_stay_text_in_a_table(url):
    (row,) = csv.DictReader(
        run(url, "--format=csv", f"--namespace={ODD.namespace}").stdout.splitlines()
    )
    assert (row["namespace"], row["name"], row["skipped"]) == (ODD.namespace, f"'{ODD.name}", "")


def test_what_cannot_be_scanned_is_refused_with_the_remedy(url):
    assert "--selector 'cluster=" in run(url, cluster=None).stderr
    assert "kube-state-metrics" in run(url, cluster="none").stderr
    assert "no pod runs in the namespace 'shoq'" in run(url, "--namespace=shop,shoq").stderr
    assert "only for rightsize serve" in run(url, "--port=1").stderr


def test_it_is_gentle_and_one_namespace_does_not_lose_the_rest(url, reports):
    slots, crowded = threading.Semaphore(2), []

    def answer(query):
        form = query.form
        points = (int(form["end"]) - int(form["start"])) // int(form["step"])
        if points > 300 or 'namespace="data"' in form["query"]:
            return 422, {"status": "error", "error": "query would load too many samples"}
        crowded.append(not slots.acquire(blocking=False))
        try:
            return 200, json.load(urlopen(url + query.path, query.body.encode()))
        except HTTPError as refusal:
            return refusal.code, json.load(refusal)
        finally:
            slots.release()

    with FakePrometheus() as proxy:
        proxy.answer = answer
        result = run(proxy.url)
    report = json.loads(result.stdout)
    assert result.returncode == 1 and "too many samples" in result.stderr and not any(crowded)
    assert [failure["namespace"] for failure in report["failed"]] == ["data"]
    assert by_name(report)["web"]["mean_load"] == pytest.approx(
        by_name(reports["twice"])["web"]["mean_load"]
    )


@pytest.mark.parametrize(
    "warnings, is_whole",
    [
        (["PromQL info: a remark"], True),
        (["PromQL info: a remark", "a store is down"], False),
        (["No StoreAPIs matched for this query"], False),
    ],
)
def test_partial_data_gives_no_advice(url, warnings, is_whole):
    def answer(query):
        return 200, json.load(urlopen(url + query.path, query.body.encode())) | {
            "warnings": warnings
        }

    with FakePrometheus() as proxy:
        proxy.answer = answer
        result = run(proxy.url, "--namespace=tools")
    assert (result.returncode == 0, "only part of the data" not in result.stderr) == (is_whole,) * 2


@pytest.fixture(scope="module")
def scanning(url):
    flags = [
        "--scan",
        f"--prometheus-url={url}",
        '--selector=cluster="twice"',
        f"--history-seconds={DAYS}d",
    ]
    with ControlledService(*flags) as service:
        wait_until(lambda: service.request("/v1/scan").status == 200)
        yield service


def test_the_page_sorts_filters_and_opens_a_workload(browser, scanning):  # noqa: F811
    page = Page(browser, f"{scanning.url}/scan.html")
    page.wait_for("#verdict", "would save")
    page.find("#headings th").click()
    page.wait_for("#rows tr", ODD.name)
    page.find("#filter").send_keys("checkout")
    page.find("#rows tr").click()
    page.wait_for("#patch", "argoproj.io")
    assert page.find("#chart canvas") and page.browser.get_log("browser") == []


def test_the_service_has_the_same_report_and_exports_each_saving(scanning, reports):
    assert scanning.request("/v1/scan").json()["total"] == pytest.approx(reports["twice"]["total"])
    metric = 'scan_saving_per_month{workload_namespace="shop",kind="Deployment",workload="web"}'
    assert scanning.metric(metric) == pytest.approx(
        by_name(reports["twice"])["web"]["saving_per_month"]
    )
    subprocess.run(
        ["promtool", "check", "metrics"], input=scanning.request("/metrics").body, check=True
    )


def test_replies_fit_their_schemas(scanning):
    for path, name in ("scan", "Scan"), ("scan/workload?namespace=shop&name=web", "Workload"):
        reply, schema = scanning.request(f"/v1/{path}").json(), {
            "$ref": f"#/components/schemas/{name}"
        }
        validate(reply, schema)
        assert names_in(reply) <= described_names(schema, set())


def test_the_service_says_how_far_it_is_and_tries_again_after_a_failure(url):
    is_up, may_answer = threading.Event(), threading.Event()

    def answer(query):
        may_answer.wait(60)
        if not is_up.is_set():
            return 500, {"error": "it is down"}
        return 200, json.load(urlopen(url + query.path, query.body.encode()))

    with FakePrometheus() as proxy:
        proxy.answer = answer
        flags = [
            "--scan",
            f"--prometheus-url={proxy.url}",
            '--selector=cluster="twice"',
            "--namespace=tools",
        ]
        with ControlledService(*flags, now=END - DAY - 300) as service:
            assert service.request("/v1/scan").json()["code"] == "loading"
            may_answer.set()
            wait_until(lambda: "it is down" in service.request("/v1/scan").json()["detail"])
            is_up.set()
            for seconds, end in (300, "2026-05-28T00:00:00Z"), (DAY, "2026-05-29T00:00:00Z"):
                service.pass_time(seconds)
                wait_until(lambda: service.request("/v1/scan").json().get("end") == end)
