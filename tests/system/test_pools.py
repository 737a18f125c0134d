"""Pools against a real Prometheus and a real VictoriaMetrics."""
import os
import subprocess

import pytest
from pools import PARAMETERS, listed, recommendation, write_pools
from real_prometheus import REAL_SOURCES
from service import BINARY, ROOT, ControlledService

STEPS = 14_000
# Only a reader that has seen the spike on the oldest page still holds for it.
PATIENT = PARAMETERS | {"power_up_cost": 20_000}


def series(age):
    """Each metric's sample from this many minutes ago, or None."""
    load = 700 if age == 13_000 else 400 if 20 <= age < 25 else 100
    return {
        "steady": load,
        "gappy": None if 30 <= age < 4000 else load,
        "nans": "NaN" if age % 3 == 1 and age > 2 else load,
        "ends_in_nan": "NaN" if age < 10 else load,
        "ended": load if age > 30 else None,
        "replicas": 33,
    }


@pytest.fixture(scope="module", params=REAL_SOURCES)
def prometheus(request, tmp_path_factory):
    samples = (
        f"{name} {value} {ControlledService.START_TIME - 60 * age}\n"
        for name in series(0)
        for age in range(STEPS, -1, -1)
        if (value := series(age)[name]) is not None
    )
    with request.param(tmp_path_factory.mktemp("prometheus"), samples) as running:
        yield running


@pytest.fixture(scope="module")
def pooled(prometheus, tmp_path_factory):
    pools = write_pools(
        tmp_path_factory.mktemp("pools"),
        **{name: {"load_query": f"sum({name}) + 0"} for name in series(0)},
        patient={"load_query": "steady", "parameters": PATIENT},
        counted={"load_query": "steady", "current_servers_query": "replicas"},
        uncounted={"load_query": "steady", "current_servers_query": "nothing"},
        empty={"load_query": "nothing"},
        several={"load_query": '{__name__=~"steady|gappy"}'},
        broken={"load_query": "sum("},
    )
    with ControlledService(pools, "--prometheus-url", prometheus[1]) as service:
        yield service


@pytest.mark.parametrize(
    "pool, servers, warnings",
    [
        ("steady", 40, []),
        ("patient", 70, []),
        ("counted", 33, []),
        ("gappy", 40, ["filled"]),
    ],
)
def test_the_count_comes_from_the_whole_history(pooled, pool, servers, warnings):
    reply = recommendation(pooled, pool).json()
    assert (reply["servers"], [w["code"] for w in reply["warnings"]]) == (servers, warnings)
    assert pooled.metric(f'pool_recommended_servers{{pool="{pool}"}}') == servers


def test_a_sample_that_is_not_a_number_is_skipped(pooled):
    assert recommendation(pooled, "nans").json()["servers"] == 40


def test_it_answers_as_recommend_does(pooled):
    load = [series(age)["steady"] for age in range(STEPS, -1, -1)]
    direct = pooled.request("/v1/recommend?step_seconds=60", PARAMETERS | {"load": load})
    assert recommendation(pooled, "steady").body == direct.body


@pytest.mark.parametrize(
    "pool, code, cause",
    [
        ("empty", "no_data", "load_query gave no values"),
        ("uncounted", "no_data", "current_servers_query gave 0 series"),
        ("ended", "stale_data", "max_age_seconds is 120"),
        ("ends_in_nan", "stale_data", "max_age_seconds is 120"),
        ("several", "prometheus_failed", "2 series"),
        ("broken", "prometheus_failed", "correct the pool's query"),
    ],
)
def test_bad_data_is_never_a_low_count(pooled, pool, code, cause):
    reply = recommendation(pooled, pool)
    assert (reply.status, reply.json()["code"]) == (503, code)
    assert cause in reply.json()["detail"] and "servers" not in reply.json()


def test_callers_choose_nothing(pooled):
    assert pooled.request("/v1/pools/steady/recommendation?load_query=up").status == 422
    assert pooled.request("/v1/pools/up/recommendation").status == 404


def test_a_pools_backtest_is_that_of_its_history_and_what_ran(pooled):
    load = [series(age)["steady"] for age in range(STEPS, 0, -1)]
    given = {"load": load, "observed_servers": 33, "max_unserved": 0.01, "policy": "adaptive"}
    given["load_type"] = "served"
    direct = pooled.request("/v1/backtest?step_seconds=60", PARAMETERS | given).json()
    reply = pooled.request("/v1/pools/counted/backtest?max_unserved=1%25&policy=adaptive").json()
    assert reply["policies"] == direct["policies"] and "observed" in reply["policies"]
    refusal = pooled.request("/v1/pools/counted/backtest?step_seconds=5m").json()
    assert (refusal["code"], refusal["field"]) == ("conflicting_parameters", "step_seconds")


def test_the_list_shows_each_pools_state_and_no_query(pooled):
    for pool in ("steady", "broken"):
        recommendation(pooled, pool)
    assert (listed(pooled, "steady")["state"], listed(pooled, "steady")["servers"]) == ("ready", 40)
    broken = listed(pooled, "broken")
    assert (broken["state"], broken["problem"]["code"]) == ("failing", "prometheus_failed")
    assert "servers" not in broken and b"sum(steady)" not in pooled.request("/v1/pools").body


def test_promtool_accepts_the_metrics(pooled):
    metrics = pooled.request("/metrics").body
    assert subprocess.run(["promtool", "check", "metrics"], input=metrics).returncode == 0


def test_the_example_loop_passes_the_count_on(pooled):
    url = f"{pooled.url}/v1/pools/steady/recommendation"
    command = [ROOT / "deploy/autoscale-loop.sh", url, "echo", "scale-to"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, start_new_session=True) as loop:
        line = loop.stdout.readline()
        os.killpg(loop.pid, 9)
    assert line == b"scale-to 40\n"


def test_a_stopped_prometheus_is_a_503(pooled, prometheus):
    prometheus[0].kill()
    prometheus[0].wait()
    reply = recommendation(pooled, "steady")
    assert reply.status == 503 and "did not answer" in reply.json()["detail"]


def test_a_bad_file_stops_start_up(tmp_path):
    pools = write_pools(tmp_path, web={"load_querry": "up"})
    command = [BINARY, "serve", "--port=0", pools, "--prometheus-url=http://127.0.0.1:1"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2
    assert "pools.json: pool 'web': 'load_querry' is not a known name" in result.stderr


def test_the_histories_count_against_the_memory_limit(tmp_path):
    flags = [write_pools(tmp_path, web={"load_query": "up"}), "--prometheus-url=http://127.0.0.1:1"]
    with ControlledService(*flags, "--max-memory=64MiB") as service:
        held = service.metric("pool_history_bytes")
        assert held == 8 * (14 * 1440 + 1)
        assert service.metric("request_memory_limit_bytes") == (64 << 20) - held
    many = {f"pool{n}": {"load_query": "up", "history_seconds": "100d"} for n in range(20)}
    command = [BINARY, "serve", write_pools(tmp_path, **many), flags[1], "--max-memory=64MiB"]
    result = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert result.returncode == 2 and "a quarter of --max-memory" in result.stderr


@pytest.mark.parametrize("file", sorted(ROOT.glob("tests/released/*/pools.json")))
def test_the_released_pools_files_still_open(file):
    flags = ["--pools", file]
    with ControlledService(*flags, "--prometheus-url=http://127.0.0.1:1") as service:
        assert listed(service, "web")["parameters"]["server_capacity"] == 250
        assert listed(service, "nodes")["history_seconds"] == 28 * 86400
