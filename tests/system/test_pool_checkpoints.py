"""A pool keeps its policy's state between polls, and that never changes an answer."""
import math

import pytest
from fake_prometheus import FakePrometheus
from pools import listed, recommendation, write_pools
from service import ControlledService

START, STEP, HISTORY_STEPS = ControlledService.START_TIME, 600, 4 * 144
FLEET = {"server_capacity": 10, "max_servers": 500, "server_price": 1, "boot_seconds": STEP}
FLEET |= {"step_seconds": STEP, "max_unserved": 0.01}
NIGHTS = [{"days": ["mon", "fri", "sat"], "start": "01:00", "end": "09:00", "ignore": True}]
POOLS = {
    "offered": {"parameters": FLEET},
    "served": {"parameters": FLEET, "current_servers_query": "replicas"},
    "eventful": {"parameters": FLEET | {"events": NIGHTS}},
}


def pools_in(folder):
    common = {"load_query": "load", "history_seconds": HISTORY_STEPS * STEP, "sample_seconds": 300}
    return write_pools(folder, **{name: common | pool for name, pool in POOLS.items()})


def usual_load(time):
    return round(900 + 600 * math.sin(time // 300 / 46) + time // 300 * 7919 % 211)


def start(flags, now, *more):
    service = ControlledService(*flags, *more, now=now)
    for name in POOLS:
        service.wait_until(lambda: listed(service, name)["state"] == "ready")
    return service


def answers(service):
    return {name: recommendation(service, name).json() for name in POOLS}


@pytest.fixture
def source():
    late = {}
    with FakePrometheus(
        load=lambda time: usual_load(time) + late.get(time // 300 * 300, 0),
        replicas=lambda time: usual_load(time - 900) // 8,
    ) as prometheus:
        yield prometheus, late


def test_a_restarted_replica_agrees_with_one_that_has_run_for_a_week(source, tmp_path):
    prometheus, late = source
    flags = [pools_in(tmp_path), "--prometheus-url", prometheus.url]
    with start(flags, START) as veteran:
        for hour in range(1, 7 * 24 + 1):
            veteran.pass_time(3600)
            now = START + 3600 * hour
            answers(veteran)
            # A sample that is a few minutes late changes a step that the last poll has seen.
            late[now - 300] = 700 * (hour % 5 == 0)
            if hour % 21 == 0:
                with start(flags, now) as fresh:
                    assert answers(fresh) == answers(veteran), hour


def test_a_warm_poll_replays_only_the_last_steps(source, tmp_path):
    with start([pools_in(tmp_path), "--prometheus-url", source[0].url], START) as service:
        before = service.metric("pool_replayed_steps_total")
        assert all("servers" in answer for answer in answers(service).values())
        assert service.metric("pool_replayed_steps_total") - before < HISTORY_STEPS / 4
        assert service.metric("pool_checkpoint_bytes") > 0


def test_pools_that_find_no_room_for_their_state_still_answer_alike(source, tmp_path):
    pool = {"load_query": "load", "history_seconds": "4d", "parameters": FLEET}
    names = [f"p{number}" for number in range(150)]
    flags = [write_pools(tmp_path, **dict.fromkeys(names, pool | {"sample_seconds": STEP}))]
    with ControlledService(
        *flags, "--prometheus-url", source[0].url, "--max-memory=16MiB"
    ) as tight:
        tight.wait_until(lambda: all(recommendation(tight, name).status == 200 for name in names))
        assert len({recommendation(tight, name).body for name in names}) == 1
        assert 7 << 20 < tight.metric("pool_checkpoint_bytes") <= 8 << 20
