"""Pools that read counters from a real source, round the edges of missing samples."""
import pytest
from pools import recommendation, write_pools
from real_prometheus import REAL_SOURCES
from service import ControlledService

PODS, NEED = 4, 21
TROUBLE = ControlledService.START_TIME + 7  # no step or scrape starts then
FLEET = {"max_servers": 90, "power_up_cost": 0, "server_capacity": 10, "load_type": "offered"}

# For a pod and the seconds since the trouble began: whether its scrape fails.
FAILURES = {
    "stop": lambda pod, since: since >= 0,
    "short_gap": lambda pod, since: 0 <= since < 75,
    "long_gap": lambda pod, since: 0 <= since < 400,
    "some_pods": lambda pod, since: pod < 2 and 0 <= since < 280,
    "fall": lambda pod, since: False,
}

# The query, the seconds between scrapes, and more parameters.
READINGS = {
    "rate": ("sum(rate({}[2m]))", 15, {}),
    "quick_rate": ("sum(rate({}[30s]))", 5, {"step_seconds": 4}),
    "counter": ("{}", 15, {"counter": True, "combine": "sum"}),
}


def samples():
    for reading, (_, scrape, _) in READINGS.items():
        for case, fails in FAILURES.items():
            for pod in range(PODS):
                for since in range(-1800 + pod, 900, scrape):
                    seconds = 5000 + since - (0.75 * max(since, 0) if case == "fall" else 0)
                    if not fails(pod, since):
                        total = seconds * 205 / PODS
                        yield f'{reading}_{case}{{pod="{pod}"}} {total} {TROUBLE + since}\n'


@pytest.fixture(scope="module", params=REAL_SOURCES)
def source(request, tmp_path_factory):
    with request.param(tmp_path_factory.mktemp("source"), samples()) as (_, url):
        yield url


def answers(source, folder, reading, case):
    """The count, or None for a refusal, every 10 s from a minute before the trouble."""
    query, _, parameters = READINGS[reading]
    pool = {"load_query": query.format(f"{reading}_{case}"), "history_seconds": "20m"}
    pools, counts = write_pools(folder, web=pool | {"parameters": FLEET | parameters}), []
    with ControlledService(pools, "--prometheus-url", source, now=TROUBLE - 60) as service:
        for _ in range(80):
            reply = recommendation(service)
            assert reply.status in (200, 503)
            counts.append(reply.json().get("servers"))
            service.pass_time(10)
    return counts


@pytest.mark.parametrize("case", ["stop", "short_gap", "long_gap", "some_pods"])
@pytest.mark.parametrize("reading", READINGS)
def test_missing_samples_neither_lower_the_count_nor_make_a_spike(source, tmp_path, reading, case):
    counts = answers(source, tmp_path, reading, case)
    assert (counts[0], counts[-1]) == (NEED, None if case == "stop" else NEED), counts
    assert all(NEED <= count <= 1.2 * NEED for count in counts if count is not None), counts


@pytest.mark.parametrize("reading", READINGS)
def test_a_true_fall_is_followed(source, tmp_path, reading):
    counts = answers(source, tmp_path, reading, "fall")
    assert counts[0] == NEED and set(counts[45:]) == {6}, counts
