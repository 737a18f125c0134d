"""A pool's count is safe to obey, however it is polled and whatever Prometheus does."""
import math
import random
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from fake_prometheus import FakePrometheus
from pools import PARAMETERS, listed, recommendation, write_pools
from service import ControlledService, wait_until

START, HOUR, DAY = ControlledService.START_TIME, 3600, 86400
GAUGE = 'pool_recommended_servers{pool="web"}'


@contextmanager
def serving(folder, source, *flags, now=START, **pool):
    pools = write_pools(folder, web={"load_query": "load", "history_seconds": 2 * HOUR} | pool)
    with ControlledService(pools, "--prometheus-url", source.url, *flags, now=now) as service:
        yield service


def count(service):
    """What KEDA would take from a poll: the count, or None to leave the fleet alone."""
    reply = recommendation(service)
    return reply.json()["servers"] if reply.status == 200 else None


def counts(service, polls, seconds=15):
    return [service.pass_time(seconds) or count(service) for _ in range(polls)]


def test_a_short_spike_neither_comes_and_goes_nor_depends_on_the_replica(tmp_path):
    with FakePrometheus(load=lambda t: 200 if 0 <= t - (START - 590) < 15 else 70) as source:
        with serving(tmp_path, source) as service:
            seen = [count(service), *counts(service, 260)]
            assert seen == sorted(seen, reverse=True) and (seen[0], seen[-1]) == (20, 7)
            last = recommendation(service).body
        with serving(tmp_path, source, now=START + 260 * 15) as restarted:
            assert recommendation(restarted).body == last


def noisy_load(time):
    noise = random.Random(time // 15).lognormvariate(0, 0.08)
    return round((500 + 250 * math.sin(time * 2 * math.pi / DAY)) * noise, 1)


def starts(servers):
    return sum(max(after - before, 0) for before, after in zip(servers, servers[1:]))


def test_polling_every_15_s_with_a_lagging_count_adds_no_churn(tmp_path):
    fleet = {"server_capacity": 16, "max_servers": 100, "power_up_cost": 6, "boot_seconds": 300}
    parameters = fleet | {"step_seconds": 300, "max_unserved": 0.01, "load_type": "offered"}
    obeyed, lag = [35], 8  # Prometheus shows each count two minutes late

    def replicas(time):
        return obeyed[min(max((time - START) // 15 - lag, 0), len(obeyed) - 1)]

    with FakePrometheus(load=noisy_load, replicas=replicas) as source:
        pool = {"current_servers_query": "replicas", "parameters": parameters}
        with serving(tmp_path, source, history_seconds=7 * DAY, **pool) as service:
            assert count(service)
            for _ in range(DAY // 15):
                obeyed += counts(service, 1)
            backtest = service.request("/v1/pools/web/backtest?include_load=true").json()
        with serving(tmp_path, source, history_seconds=7 * DAY, now=START + DAY, **pool) as fresh:
            assert count(fresh) == obeyed[-1]
    replayed = backtest["policies"]["adaptive"]["servers"][-289:]
    print(starts(obeyed[1:]), starts(replayed))
    assert 0 < starts(obeyed[1:]) <= 1.1 * starts(replayed)


def partial(reply):
    return reply | {"warnings": ["no StoreAPIs matched"]}


def flagged(reply):
    return reply | {"isPartial": True}


@pytest.mark.parametrize("mark", [partial, flagged])
def test_partial_data_never_lowers_the_count_and_is_never_kept(tmp_path, mark):
    eager = PARAMETERS | {"power_up_cost": 0}
    with FakePrometheus(load=lambda _: 300) as source:
        with serving(tmp_path, source, parameters=eager) as service:
            assert count(service) == 30
            with FakePrometheus(load=lambda _: 100) as part:
                source.answer = lambda query: (200, mark(part.evaluate(query)[1]))
                assert counts(service, 30, seconds=60) == [None] * 30
                assert recommendation(service).json()["code"] == "partial_data"
                part.metrics["load"] = lambda _: 500
                assert count(service) in (50, None) and listed(service).get("servers") != 10
            source.answer = source.evaluate
            load = service.request("/v1/pools/web/backtest?include_load=true").json()["load"]
            assert set(load) == {300}


OUTAGES = {
    "error": lambda source: setattr(source, "answer", lambda _: (502, "bad gateway")),
    "empty": lambda source: source.metrics.update(load=lambda _: None),
    "late": lambda source: source.metrics.update(load=lambda t: 300 if t < START - 60 else None),
}


@pytest.mark.parametrize("outage", OUTAGES)
def test_missing_data_never_lowers_the_count_and_leaves_no_hole(tmp_path, outage):
    with FakePrometheus(load=lambda _: 300) as source:
        with serving(tmp_path, source, parameters=PARAMETERS | {"power_up_cost": 0}) as service:
            assert count(service) == 30
            OUTAGES[outage](source)
            seen = counts(service, 90, seconds=60)
            assert set(seen) <= {30, None} and seen[-1] is None
            assert math.isnan(service.metric(GAUGE))

            source.answer, source.metrics["load"] = source.evaluate, lambda _: 300
            assert wait_until(lambda: count(service)) == 30
            assert recommendation(service).json()["warnings"] == []


def test_one_late_series_does_not_lower_the_total(tmp_path):
    summed = PARAMETERS | {"power_up_cost": 0, "combine": "sum"}
    with FakePrometheus(load=lambda t: {"a": 100, "b": 200 if t <= START else None}) as source:
        with serving(tmp_path, source, parameters=summed) as service:
            assert [count(service), *counts(service, 16)] == [30] * 17
            assert counts(service, 10, seconds=60)[-1] == 10


def test_series_add_nothing_outside_their_lives_and_a_bad_sample_is_skipped(tmp_path):
    def pods(time):
        glitch = {START - 10 * DAY: -5, START - 9 * DAY: math.inf}.get(time, 10)
        return {f"{time // DAY}-{pod}": glitch for pod in range(4)}

    pool = {"parameters": PARAMETERS | {"combine": "sum", "step_seconds": 600}}
    with FakePrometheus(load=pods) as source:
        with serving(tmp_path, source, history_seconds=14 * DAY, sample_seconds=600, **pool) as web:
            assert count(web) == 4
            assert set(web.request("/v1/pools/web/backtest?include_load=1").json()["load"]) == {40}


def test_a_counter_is_read_as_its_rate(tmp_path):
    with FakePrometheus(load=lambda t: 120 * (t - START + DAY)) as source:
        with serving(tmp_path, source, parameters=PARAMETERS | {"counter": True}) as service:
            assert [count(service), *counts(service, 8)] == [12] * 9


def test_the_gauge_stays_fresh_with_no_poll(tmp_path):
    with FakePrometheus(load=lambda t: 300 if t <= START else 800) as source:
        with serving(tmp_path, source) as service:
            wait_until(lambda: service.metric(GAUGE) == 30)
            service.pass_time(61)
            wait_until(lambda: service.metric(GAUGE) == 80)


def test_a_warm_poll_asks_only_for_the_tail(tmp_path):
    spans = []
    with FakePrometheus(load=lambda _: 300) as source:
        with serving(tmp_path, source, history_seconds=DAY) as service:
            assert count(service) == 30
            source.answer = lambda query: spans.append(query.form) or source.evaluate(query)
            assert count(service) == 30
    assert max(int(form["end"]) - int(form["start"]) for form in spans if "step" in form) <= 660


@contextmanager
def hanging(source, hangs=lambda _: True):
    released, waiting = threading.Event(), []

    def answer(query):
        if hangs(query):
            waiting.append(query)
            released.wait()
        return source.evaluate(query)

    source.answer = answer
    try:
        yield waiting
    finally:
        released.set()


def test_it_says_how_much_has_loaded(tmp_path):
    with FakePrometheus(load=lambda _: 300) as source:
        with hanging(source, lambda query: int(query.form.get("end", 0)) > START - DAY / 2) as held:
            with serving(tmp_path, source, history_seconds=DAY) as service:
                wait_until(lambda: held)
                service.pass_time(3)
                refusal = recommendation(service)
                assert (refusal.status, refusal.json()["code"]) == (503, "loading")
                assert listed(service)["state"] == "loading" and 0 < listed(service)["loaded"] < 1


def test_a_hanging_prometheus_gives_no_count_and_starves_nobody(tmp_path):
    with FakePrometheus(load=lambda _: 300) as source, ThreadPoolExecutor(20) as callers:
        with serving(tmp_path, source, "--workers=1") as service:
            assert count(service) == 30
            with hanging(source) as held:
                polls = [callers.submit(recommendation, service) for _ in range(20)]
                wait_until(lambda: service.metric("connections") > 20 and len(held) >= 8)
                assert service.request("/v1/recommend", PARAMETERS | {"load": [1]}).status == 200
                assert not any(poll.done() for poll in polls)
                service.wait_until(lambda: all(poll.done() for poll in polls))
                assert {poll.result().json()["code"] for poll in polls} == {"prometheus_failed"}
            assert count(service) == 30


def test_a_slow_query_is_advised_to_become_a_recording_rule(tmp_path):
    with FakePrometheus(load=lambda _: 300) as source, serving(tmp_path, source) as service:
        wait_until(lambda: listed(service)["state"] == "ready")
        source.answer = lambda query: service.pass_time(0.7) or source.evaluate(query)
        (warning,) = recommendation(service).json()["warnings"]
        assert warning["code"] == "slow_query" and "recording rule" in warning["detail"]


def review(service, **status):
    request = {"request": {"uid": "u-1", "name": "fleet", "status": status}}
    return service.request("/v1/pools/web/agones", request)


def test_agones_gets_a_count_that_covers_its_busy_servers_or_an_error(tmp_path):
    token = tmp_path / "token"
    token.write_text("secret")
    pool = {"parameters": PARAMETERS | {"power_up_cost": 0}, "require_token": False}
    with FakePrometheus(load=lambda _: 300) as source:
        with serving(tmp_path, source, "--token-file", token, **pool) as service:
            for status, scale, replicas in [
                ({"replicas": 10, "allocatedReplicas": 5}, True, 30),
                ({"replicas": 30, "allocatedReplicas": 5}, False, 30),
                ({"replicas": 50, "allocatedReplicas": 35, "reservedReplicas": 3}, True, 39),
            ]:
                expected = {"uid": "u-1", "scale": scale, "replicas": replicas}
                assert review(service, **status).json() == {"response": expected}
            assert review(service, replicas=-1).json()["field"] == "replicas"
            assert service.request("/v1/pools/web/backtest").status == 401

            source.answer = lambda _: (502, "bad gateway")
            doubt = review(service, replicas=50, allocatedReplicas=5)
            assert (doubt.status, doubt.json()["code"]) == (503, "prometheus_failed")
            assert "response" not in doubt.json()
        with serving(tmp_path, source, "--token-file", token) as guarded:
            assert review(guarded, replicas=1, allocatedReplicas=0).status == 401
