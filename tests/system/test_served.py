"""Load that is measured on the servers, for fleets that really obey."""
import json
import math
import re
import sys
from concurrent.futures import ThreadPoolExecutor
from random import Random

import obey
import pytest
import yaml
from fake_prometheus import FakePrometheus
from pools import listed, recommendation, write_pools
from service import BINARY, ROOT, ControlledService
from test_corrections import MONEY, WEEK, ask, warning
from manifests import schema_errors

FLEET = {"step_seconds": 60, "boot_seconds": 60, "max_servers": 400, "load_type": "served"}


def wave(steps, level=30, noise=0.05):
    random = Random(1)
    return [
        level * (1 + 0.3 * math.sin(step / 40)) * random.lognormvariate(0, noise)
        for step in range(steps)
    ]


def obeyed(service, demand, running, carries=lambda step: 1, **parameters):
    """Polls for each step. Returns the replies, and the share of each demand that was served."""
    measured, asked, replies, served = [], [], [], []
    for step, now in enumerate(demand):
        measured.append(min(now, running * carries(step)))
        history = {"load": measured, "observed_servers": [*asked, running]}
        replies.append(ask(service, "recommend", FLEET | parameters | history))
        asked.append(replies[-1]["servers"])
        served.append(min(now, min(running, asked[-1]) * carries(step)) / now if now else 1)
        running = asked[-1]
    return replies, served


@pytest.mark.parametrize("parameters", [{}, {"max_unserved": 0.01}, {"policy": "lazy"}])
def test_a_tripled_demand_is_met_within_a_few_boots_and_its_fall_is_followed(service, parameters):
    replies, served = obeyed(service, [20] * 60 + [60] * 60 + [10] * 60, 25, **parameters)
    assert min(served[66:]) == 1 and replies[119]["servers"] < 80 and replies[-1]["servers"] < 16
    assert replies[60]["saturated"] and "the fleet is saturated" in replies[60]["reason"]
    assert not replies[-1]["saturated"]


def test_taking_that_load_as_offered_never_rises(service):
    replies, _ = obeyed(service, [20] * 20 + [60] * 20, 20, load_type="offered")
    assert {reply["servers"] for reply in replies} == {20}


@pytest.mark.parametrize("power_up_cost", [0, 8])
def test_a_served_backtest_is_recommend_in_a_closed_loop(service, power_up_cost):
    demand = wave(300, noise=0.15)
    parameters = {"max_unserved": 0.01, "initial_servers": 28, "power_up_cost": power_up_cost}
    replies, served = obeyed(service, demand, 28, **parameters)
    adaptive = ask(service, "backtest", FLEET | parameters | {"load": demand})["policies"][
        "adaptive"
    ]
    assert adaptive["servers"] == [reply["servers"] for reply in replies]
    dropped = sum(now * (1 - share) for now, share in zip(demand, served))
    assert 0 < adaptive["unserved_load"] == pytest.approx(dropped / sum(demand))


@pytest.mark.parametrize("true_capacity", [0.87, 0.7, 0.5])
@pytest.mark.parametrize("noise", [0, 0.1])
def test_a_capacity_that_is_too_high_is_survived_and_reported(service, true_capacity, noise):
    replies, served = obeyed(
        service, wave(400, noise=noise), 70, lambda _: true_capacity, max_unserved=0.01
    )
    assert sum(served) / len(served) > 0.97
    said = {warning(reply, "capacity_overstated") for reply in replies[200:]} - {None}
    assert said and all(
        float(text.split()[5]) == pytest.approx(true_capacity, rel=0.05) for text in said
    )


def test_a_release_that_lowers_the_capacity_is_survived(service):
    replies, served = obeyed(
        service, wave(500), 40, lambda step: 1 if step < 250 else 0.75, max_unserved=0.01
    )
    assert not any(warning(reply, "capacity_overstated") for reply in replies[100:250])
    assert sum(served[280:]) / len(served[280:]) > 0.98


def test_one_wild_reading_does_not_hide_the_ceiling(service):
    demand = wave(400)
    demand[200] = 99
    _, served = obeyed(
        service, demand, 50, lambda step: 3 if step == 200 else 0.8, max_unserved=0.01
    )
    assert sum(served[201:]) / len(served[201:]) > 0.98


def test_it_never_scales_to_zero_on_a_signal_that_would_vanish(service):
    replies, served = obeyed(service, [0] * 30 + [9] * 20, 0)
    assert min(reply["servers"] for reply in replies) == 1 and served[-1] == 1
    assert "room to show a rise" in replies[10]["reason"]


def test_served_load_needs_the_counts(service):
    refusal = service.request("/v1/recommend", FLEET | {"load": [1]}).json()
    assert (refusal["code"], refusal["field"]) == ("missing_parameter", "observed_servers")


def test_a_backtest_warns_of_a_history_that_was_itself_saturated(service):
    request = FLEET | {"load": [min(now, 33) for now in wave(300)]}
    full = sum(now >= 33 * 0.975 for now in request["load"])
    said = warning(
        ask(service, "backtest", request | {"observed_servers": 33}), "history_saturated"
    )
    assert int(re.search(r"in (\d+) of 300", said)[1]) == pytest.approx(full, rel=0.02)
    assert not warning(
        ask(service, "backtest", FLEET | {"load": wave(300), "observed_servers": 80}),
        "history_saturated",
    )


def test_an_hpa_with_too_high_a_target_never_rises_on_served_load(service):
    request = FLEET | {"load": [10] * 5 + [30] * 20, "hpa_utilization": 0.95}
    answer = ask(service, "backtest", request)
    assert (
        max(answer["policies"]["hpa"]["servers"]) == 11
        and not answer["advice"]["hpa"]["leave_as_is"]
    )


def test_the_advice_keeps_todays_risk_and_more_risk_stands_apart(service):
    today = f"backtest?{MONEY}&hpa_utilization=0.65&hpa_window_seconds=1h"
    answer = ask(service, today, WEEK)
    advice, hpa = answer["advice"], answer["policies"]["hpa"]
    assert (
        advice["max_unserved"] == max(hpa["unserved_load"], 0.0001) and "equal_risk" not in advice
    )
    for option in [advice["hpa"], advice["adaptive"]]:
        assert option["saving"] == pytest.approx(1 - option["cost"] / hpa["cost"])
    assert advice["hpa"]["unserved_load"] <= advice["max_unserved"]
    riskier = ask(service, f"{today}&max_unserved=0.02", WEEK)["advice"]
    assert riskier["equal_risk"]["hpa"]["settings"] == advice["hpa"]["settings"]
    assert riskier["hpa"]["saving"] > advice["hpa"]["saving"] > 0


def test_advice_that_has_been_taken_is_left_as_it_is(service):
    advice = ask(service, f"backtest?{MONEY}&max_unserved=0.002", WEEK)["advice"]["hpa"]
    taken = "&".join(f"{name}={value}" for name, value in advice["settings"].items())
    for target in ["", "&max_unserved=0.002"]:
        again = ask(service, f"backtest?{MONEY}&{taken}{target}", WEEK)["advice"]["hpa"]
        assert again["leave_as_is"] and again["settings"] == advice["settings"]
    assert advice["saving"] is None and not advice["leave_as_is"]


def test_the_check_is_of_settings_that_had_not_seen_those_steps(service):
    demand = wave(900, noise=0.2)
    request = FLEET | {"max_unserved": 0.002}
    check = ask(service, "backtest", request | {"load": demand})["advice"]["hpa"]["check"]
    earlier = ask(service, "backtest", request | {"load": demand[:600]})["advice"]["hpa"][
        "settings"
    ]
    fleet = obey.run_hpa(obey.Fleet(60), demand[600:], 60, earlier, is_capped=True)
    assert (check["steps"], check["unserved_load"]) == (300, pytest.approx(fleet.unserved))


@pytest.mark.parametrize("rules", ["", "&max_scale_up=6&max_scale_down=0"])
def test_the_advice_is_a_manifest_that_kubernetes_accepts(service, rules):
    path = f"/v1/backtest?{MONEY}&max_unserved=0.001&format=hpa{rules}"
    manifest = yaml.safe_load(service.request(f"{path}&name=123", WEEK).body)
    assert schema_errors([manifest]) == [] and manifest["spec"]["scaleTargetRef"]["name"] == "123"
    assert service.request(f"{path}&name=My_Web", WEEK).json()["field"] == "name"


def test_a_pool_that_cannot_know_its_counts_says_so(tmp_path):
    fleet = {"max_servers": 9, "boot_seconds": 60}
    pools = write_pools(
        tmp_path,
        blind={"load_query": "load", "parameters": fleet},
        offered={"load_query": "load", "parameters": fleet | {"load_type": "offered"}},
        counted={"load_query": "load", "current_servers_query": "count", "parameters": fleet},
    )
    with ControlledService(pools, "--prometheus-url=http://127.0.0.1:1") as service:
        lines = map(json.loads, service.log().splitlines())
        assert [line["pool"] for line in lines if line["level"] == "warning"] == ["blind"]
        assert "current_servers_query" in warning(listed(service, "blind"), "counts_unknown")
        assert (
            listed(service, "offered")["warnings"] == listed(service, "counted")["warnings"] == []
        )
        assert listed(service, "counted")["load_type"] == "served"


@pytest.mark.parametrize("real_boot, carries", [(60, 1), (150, 1), (30, 0.85), (0, 0.5), (60, 0.6)])
def test_a_pool_on_a_lagging_rate_follows_a_tripled_demand(tmp_path, real_boot, carries):
    start, counts, query = ControlledService.START_TIME, [28], "sum(rate(served[2m]))"

    def count(time):
        return counts[min(max((time - start) // 15, 0), len(counts) - 1)]

    def served(time):
        ready = min(count(time - age) for age in range(0, real_boot + 1, 15))
        return min(20 if time < start + 600 else 60, ready * carries)

    metrics = {query: lambda time: sum(served(time - age) for age in range(0, 120, 15)) / 8}
    pool = {"load_query": query, "current_servers_query": "count", "history_seconds": "1h"}
    pools = write_pools(
        tmp_path, web=pool | {"parameters": {"max_servers": 400, "boot_seconds": 60}}
    )
    with FakePrometheus(count=lambda time: count(time - 30), **metrics) as source:
        with ControlledService(pools, "--prometheus-url", source.url) as service:
            for _ in range(240):
                counts.append(recommendation(service).json()["servers"])
                service.pass_time(15)
            last = recommendation(service).json()
        with ControlledService(
            pools, "--prometheus-url", source.url, now=start + 3600
        ) as restarted:
            assert recommendation(restarted).json() == last
    later = [served(start + 15 * poll) for poll in range(150, 240)]
    assert max(later) == 60 and sum(later) / len(later) > 57 and counts[-1] * carries < 90


def test_agones_grows_a_fleet_with_no_ready_server(tmp_path):
    pools = write_pools(
        tmp_path,
        web={"load_query": "allocated", "parameters": {"max_servers": 99, "boot_seconds": 0}},
    )
    with FakePrometheus(allocated=lambda _: 20) as source:
        with ControlledService(pools, "--prometheus-url", source.url) as service:
            for ready, replicas, wanted in [(0, 20, 30), (0, 30, 30), (2, 22, 21)]:
                status = {"replicas": replicas, "allocatedReplicas": 20, "readyReplicas": ready}
                reply = service.request(
                    "/v1/pools/web/agones", {"request": {"uid": "u", "status": status}}
                )
                assert reply.json()["response"]["replicas"] == wanted


def test_real_workers_follow_the_demand_unless_their_load_is_taken_as_offered():
    sys.path.append(str(ROOT / "examples/demo"))
    import demo

    with ThreadPoolExecutor() as threads:
        served, offered = threads.map(lambda kind: demo.run(BINARY, kind), [None, "offered"])
    assert (served, offered) == (demo.DEMANDS, demo.DEMANDS[:1])
