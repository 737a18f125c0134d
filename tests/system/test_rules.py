"""Operators' rules through the API: what users have asked for, and that every answer obeys."""
import math
import random
from contextlib import contextmanager

import highs
import pytest
from fake_prometheus import FakePrometheus
from pools import PARAMETERS, recommendation, write_pools
from service import ControlledService

WAVE = [
    round(30 + 25 * math.sin(n / 7.64) + random.Random(n).uniform(0, 15), 2) for n in range(720)
]


def ask(service, route, **request):
    return service.request(f"/v1/{route}", {"power_up_cost": 0} | request).json()


def changes(servers):
    return [after - before for before, after in zip(servers, servers[1:])]


@pytest.mark.parametrize(
    "rule, load, servers",
    [
        ({"max_scale_down": 3}, [10, 1, 1, 1, 1], [10, 7, 4, 1, 1]),
        ({"max_scale_up": 4}, [1, 1, 1, 10], [1, 2, 6, 10]),
        ({"scale_down_delay_seconds": "10m"}, [9, 2, 2, 2, 3], [9, 9, 9, 2, 3]),
        ({"server_multiple": 5}, [0, 1, 6, 15, 16], [0, 5, 10, 15, 20]),
        ({"allowed_servers": [63, 18, 21, 26, 32, 42]}, [1, 19, 33, 50], [18, 21, 42, 63]),
        ({"spare_servers": 6, "max_utilization": 0.8}, [0, 10, 24, 80], [6, 16, 30, 100]),
    ],
)
def test_each_rule_gives_its_schedule_and_its_cost(service, rule, load, servers):
    reply = ask(service, "schedule", load=load, step_seconds=300, **rule)
    without = sum(math.ceil(x / rule.get("max_utilization", 1)) for x in load)
    assert reply["servers"] == servers
    assert (reply["rules"]["cost_without"], reply["rules"]["cost"]) == (
        without,
        sum(servers) - without,
    )


@pytest.mark.parametrize(
    "rules, field, step, said",
    [
        ({"initial_servers": 2, "max_scale_up": 2}, "max_scale_up", 2, "raise max_scale_up to 3"),
        ({"max_scale_down": 1, "max_servers": [9, 9, 9, 4]}, "max_scale_down", 3, "down to 5"),
        ({"server_multiple": 4, "max_servers": 10}, "max_servers", 2, "server_multiple, but"),
        ({"spare_servers": 3, "max_servers": 10}, "max_servers", 2, "spare_servers, but"),
        ({"allowed_servers": [2, 4]}, "allowed_servers", 2, "a count of 9 or more"),
    ],
)
def test_a_collision_names_its_step_its_rules_and_the_least_change(
    service, rules, field, step, said
):
    problem = ask(service, "schedule", load=[1, 2, 9, 1], **rules)
    assert (problem["code"], problem["field"], problem["step"]) == ("infeasible", field, step)
    assert said in problem["detail"]


def test_approx_obeys_or_refuses_by_name(service):
    request = {"load": [1, 5, 1], "algorithm": "approx", "max_servers": 64}
    assert ask(service, "schedule", spare_servers=4, **request)["servers"] == [8, 16, 8]
    for rule in ("max_scale_up", "max_scale_down", "server_multiple"):
        assert ask(service, "schedule", **request, **{rule: 2})["field"] == rule


def test_a_huge_fleet_is_solved_if_convex_and_else_refused(service):
    request = {"load": [x * 1e6 for x in WAVE], "max_scale_up": 10**6, "max_scale_down": 10**6}
    servers = ask(service, "schedule", peak_cost=4, cost_exponent=2, **request)["servers"]
    assert max(map(abs, changes(servers))) == 10**6
    assert ask(service, "schedule", cost_curve=[1, 1.1, 3, 3, 9], **request)["code"] == "too_hard"


@pytest.mark.parametrize("limit", [1, 4])
def test_both_limits_give_the_optimum_of_highs(service, limit):
    reply = ask(
        service, "schedule", load=WAVE, power_up_cost=9, max_scale_up=limit, max_scale_down=limit
    )
    assert reply["cost"]["total"] == pytest.approx(highs.solve_flat(WAVE, 100, 9, limit)[0])


RULES = {"max_scale_up": 6, "max_scale_down": 3, "server_multiple": 3, "step_seconds": 1800}


def assert_obeys(servers):
    assert all(count % 3 == 0 for count in servers)
    assert all(-3 <= change <= 6 for change in changes(servers))


def test_every_policy_but_an_hpa_obeys_and_what_a_limit_holds_back_is_unserved(service):
    request = RULES | {"load": WAVE, "power_up_cost": 2, "max_servers": 99}
    reply = ask(service, "backtest", max_unserved=0.01, **request)
    for name in reply["policies"].keys() - {"hpa", "hpa_tuned"}:
        assert_obeys(reply["policies"][name]["servers"])
    assert "hpa_ignores_rule" in [warning["code"] for warning in reply["warnings"]]
    adaptive = reply["policies"]["adaptive"]
    dropped = sum(max(x - n, 0) for x, n in zip(WAVE, adaptive["servers"]))
    assert dropped > 0 and adaptive["unserved_load"] == pytest.approx(dropped / sum(WAVE))
    assert "rate_limited" in [warning["code"] for warning in reply["warnings"]]
    for steps in range(1, 100, 7):
        now = ask(service, "recommend", **request | {"load": WAVE[:steps]})
        assert now["servers"] == adaptive["servers"][steps - 1]

    jump = ask(service, "recommend", **request | {"load": [60], "current_servers": 9})
    assert (jump["servers"], jump["warnings"][0]["code"]) == (15, "rate_limited")


@pytest.mark.parametrize("max_changes", [12, 125])
def test_a_plan_obeys(service, max_changes):
    dated = {"start": "2026-03-12T00:00:00Z", "timezone": "Europe/Berlin", "boot_seconds": 300}
    servers = ask(service, "plan", load=WAVE, max_changes=max_changes, **RULES, **dated)["servers"]
    assert_obeys(servers)
    assert len(set(servers)) > 2


@contextmanager
def limited_pool(folder, source, limits, **pool):
    parameters = PARAMETERS | limits | {"power_up_cost": 0}
    pool |= {"load_query": "load", "history_seconds": 3600, "parameters": parameters}
    with ControlledService(write_pools(folder, web=pool), "--prometheus-url", source.url) as web:
        yield web


@pytest.mark.parametrize("has_count", [True, False])
def test_a_pool_keeps_its_limits_however_often_it_is_polled(tmp_path, has_count):
    start, obeyed = ControlledService.START_TIME, [5]
    limits = {"max_scale_up": 2, "max_scale_down": 1, "load_type": "offered"}
    pool = {"current_servers_query": "count"} if has_count else {}

    def lagging(time):
        return obeyed[min(max((time - start) // 15 - 6, 0), len(obeyed) - 1)]

    with FakePrometheus(load=lambda t: 400 if 0 < t - start < 600 else 50, count=lagging) as source:
        with limited_pool(tmp_path, source, limits, **pool) as web:
            assert recommendation(web).json()["servers"] == 5
            for _ in range(4 * 60 - 1):
                web.pass_time(15)
                obeyed.append(recommendation(web).json()["servers"])
    assert set(changes(obeyed[3::4])) == {-1, 0, 2} and obeyed[-1] == 5


def test_a_limit_on_rising_does_not_undo_a_rise_that_someone_else_made(tmp_path):
    start = ControlledService.START_TIME
    metrics = {
        "load": lambda time: 800 if time > start else 50,
        "count": lambda time: 60 if time > start + 70 else 5,
    }
    with FakePrometheus(**metrics) as source:
        limits = {"max_scale_up": 1, "load_type": "offered"}
        with limited_pool(tmp_path, source, limits, current_servers_query="count") as web:
            assert recommendation(web).json()["servers"] == 5
            web.pass_time(75)
            seen = [web.pass_time(5) or recommendation(web).json()["servers"] for _ in range(24)]
    assert set(seen) <= {60, 61} and seen[-1] == 61


def test_agones_keeps_the_limit_although_the_gauge_does_not_know_its_count(tmp_path):
    obeyed = [50]
    with FakePrometheus(load=lambda _: 50) as source:
        with limited_pool(tmp_path, source, {"max_scale_down": 1}) as web:
            for _ in range(4 * 5):
                status = {"replicas": obeyed[-1], "allocatedReplicas": 0}
                reply = web.request(
                    "/v1/pools/web/agones", {"request": {"uid": "u", "status": status}}
                )
                obeyed.append(reply.json()["response"]["replicas"])
                assert recommendation(web).json()["servers"] == 5
                web.pass_time(15)
    assert obeyed[::4] == [50, 49, 48, 47, 46, 45]
