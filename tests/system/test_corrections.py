"""Requests in which two features meet, with the answer that is right for each."""
import json
import math
from random import Random

import pytest
from calls import form
from fake_prometheus import FakePrometheus
from pools import recommendation, write_pools
from service import CORRUPTED_POWER_UP_COST, ROOT, ControlledService

WEEK = (ROOT / "examples/week.csv").read_bytes()
MONEY = "server_capacity=250&server_price=0.17&boot_seconds=5m"


def ask(service, path, body):
    reply = service.request(f"/v1/{path}", body)
    assert reply.status == 200, reply.body
    return reply.json()


def warning(answer, code):
    return next((each["detail"] for each in answer["warnings"] if each["code"] == code), None)


def test_a_corrupted_result_is_a_500_with_a_log_line_and_a_metric():
    with ControlledService("--access-log=false") as service:
        request = {"load": [1, 3], "power_up_cost": CORRUPTED_POWER_UP_COST}
        reply = service.request("/v1/schedule", request)
        assert (reply.status, reply.json()["code"], reply.json()["step"]) == (
            500,
            "wrong_result",
            1,
        )
        assert service.metric("wrong_results_total") == 1
        service.wait_until(lambda: "wrong_result" in service.log())
        assert json.loads(service.log().splitlines()[-1])["level"] == "error"


def test_an_hpa_s_settings_hold_the_rules_that_it_can_express(service):
    rules = "min_servers=10&max_servers=60&scale_down_delay_seconds=30m&max_scale_down=2"
    answer = ask(service, f"backtest?{MONEY}&max_unserved=0.01&{rules}", WEEK)
    settings = answer["policies"]["hpa_tuned"]["settings"]
    assert settings["hpa_min_servers"] >= 10 and settings["hpa_window_seconds"] >= 1800
    assert (settings["max_servers"], settings["max_scale_down"]) == (60, 2)
    assert not warning(answer, "hpa_ignores_rule")


@pytest.mark.parametrize("first_price", [0, 0.001, 50])
def test_the_first_price_does_not_set_the_policy(service, first_price):
    random = Random(1)
    load = [100 * random.lognormvariate(0, 0.5) for _ in range(3000)]
    request = {"load": load, "step_seconds": 300, "boot_seconds": 300, "power_up_cost": 2}
    request |= {"max_unserved": 0.01}
    usual = ask(service, "backtest", request)["policies"]["adaptive"]
    prices = [first_price] + [1] * (len(load) - 1)
    odd = ask(service, "backtest", request | {"price": prices})["policies"]["adaptive"]
    assert odd["unserved_load"] == pytest.approx(usual["unserved_load"], rel=0.1)
    assert odd["server_hours"] == pytest.approx(usual["server_hours"], rel=0.02)


def test_reserved_servers_may_make_a_higher_peak_worth_its_ramp(service):
    request = {"load": [0, 0, 2, 0], "step_seconds": 3600, "max_servers": 9, "power_up_cost": 0}
    request |= {"delay_cost": 1, "server_price": 1, "max_scale_down": 3}
    answer = ask(service, "schedule", request | {"committed_price": 0.1, "committed_servers": 2})
    assert answer["servers"][2] == 4 and answer["cost"]["total"] == pytest.approx(6.8)


def test_a_pool_with_one_step_of_history_keeps_to_max_servers(tmp_path):
    now = ControlledService.START_TIME
    parameters = {"max_servers": 8, "power_up_cost": 5}
    pool = {"load_query": "new", "current_servers_query": "count", "parameters": parameters}
    with FakePrometheus(new=lambda when: 3 if when > now else None, count=lambda _: 12) as source:
        flags = [write_pools(tmp_path, web=pool), f"--prometheus-url={source.url}"]
        with ControlledService(*flags, now=now + 30) as service:
            service.wait_until(lambda: recommendation(service).status == 200)
            assert recommendation(service).json()["servers"] == 8


@pytest.mark.parametrize(
    "rise_at, rules, servers",
    [(20, "", 12), (25, "", 2), (25, "max_scale_up=4", 8), (30, "max_scale_up=4", 4)],
)
def test_a_known_rise_in_min_servers_is_booted_for(service, rise_at, rules, servers):
    load = b"time,load\n2026-05-04 10:00,2\n2026-05-04 10:05,2\n2026-05-04 10:10,2\n"
    minimums = b"time,min\n2026-05-04 10:00,1\n2026-05-04 10:%d,12\n" % rise_at
    path = f"recommend?max_servers=20&boot_seconds=10m&current_servers=4&{rules}"
    from_file = ask(service, path, form(load=load, min_servers=minimums))
    ahead = {"load": [2] * 3, "step_seconds": 300, "min_servers": [1] * (rise_at // 5) + [12]}
    assert from_file["servers"] == ask(service, path, ahead)["servers"] == servers
    assert ("min_servers rises" in from_file["reason"]) == (servers > 2)


@pytest.mark.parametrize(
    "rules, advice",
    [
        ("server_multiple=4&max_scale_up=3", "raise max_scale_up to 4"),
        ("allowed_servers=0,2,9&max_scale_down=5", "raise max_scale_down to 7"),
        ("allowed_servers=0,2,4,99&max_scale_up=2", None),
        ("server_multiple=4&max_scale_up=4", None),
    ],
)
def test_rules_that_freeze_a_fleet_get_a_warning(service, rules, advice):
    answer = ask(service, f"recommend?max_servers=20&power_up_cost=1&{rules}", [1, 2])
    assert warning(answer, "frozen").endswith(advice) if advice else not warning(answer, "frozen")


def test_a_fixed_count_is_checked_as_one_and_blames_the_limit(service):
    answer = ask(service, f"plan?{MONEY}&max_changes=2&repeat=week", WEEK)
    assert len(answer["timetable"]) == 1 and answer["check"]["saving"] <= 0
    assert "raise max_changes" in warning(answer, "no_shape")


def cheapest_cover(types, load):
    """For whole capacities and one step of an hour."""
    cheapest = [0]
    for wanted in range(1, math.ceil(load) + 1):
        prices = (
            (kind["server_capacity"], kind["server_price"] + kind["power_up_cost"])
            for kind in types
        )
        cheapest.append(min(price + cheapest[max(wanted - size, 0)] for size, price in prices))
    return cheapest[-1]


def test_a_few_servers_of_many_types_are_mixed_exactly(service):
    random = Random(1)
    for _ in range(40):
        types = [
            {
                "name": str(index),
                "server_capacity": size,
                "power_up_cost": size * random.choice([0, 0.2]),
            }
            | {"server_price": size * random.uniform(0.02, 0.06)}
            for index, size in enumerate(random.choices([9, 10, 20, 46, 92, 432, 552], k=14))
        ]
        load = random.uniform(100, 900)
        answer = ask(service, "mix", {"load": [load], "step_seconds": 3600, "server_types": types})
        assert answer["cost"]["total"] <= 1.005 * cheapest_cover(types, load)
        assert (
            answer["lower_bound"] <= cheapest_cover(types, load) * (1 + 1e-9)
            and answer["gap"] <= 0.005
        )


def test_types_of_very_different_size_leave_no_gap(service):
    types = [
        {"name": "tiny", "server_capacity": 0.002, "server_price": 0.003, "power_up_cost": 5000},
        {"name": "small", "server_capacity": 0.003, "server_price": 0.002, "power_up_cost": 2},
        {"name": "huge", "server_capacity": 20, "server_price": 1e-5, "power_up_cost": 0},
    ]
    assert (
        ask(service, "mix", {"load": [3] * 12, "step_seconds": 60, "server_types": types})["gap"]
        == 0
    )
