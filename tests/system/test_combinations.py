"""Random combinations of all the parameters. COMBINATIONS multiplies how many are tried."""
import csv
import io
import math
import os
import re
from datetime import datetime, timedelta
from random import Random
from urllib.parse import urlencode

import draws
import obey
import oracle
import pytest
import yaml
from pytest import approx

ROUNDS = {"schedule": 1500, "backtest": 700, "recommend": 700, "plan": 150, "mix": 300}


def requests(operation, share=1.0, has_events=False):
    for seed in range(int(ROUNDS[operation] * share * float(os.environ.get("COMBINATIONS", 1)))):
        random = Random(seed)
        yield draws.with_events(random, operation) if has_events else draws.OPERATIONS[operation](
            random
        )


def ask(service, operation, request):
    """The answer, or None for a refusal, which must be the caller's fault and make sense."""
    reply = service.request(f"/v1/{operation}", request)
    assert reply.status in (200, 422), f"{reply.json()['detail']} {request}"
    for detail in re.findall(r'"detail":"([^"]*)"', reply.body.decode()):
        assert not re.search(r"(?<![.\d])\d{9}|\bnan\b|\binf\b", detail), request
    return reply.json() if reply.status == 200 else None


def answers(service, operation, share=1.0, has_events=False):
    tried = answered = 0
    for request in requests(operation, share, has_events):
        tried += 1
        if answer := ask(service, operation, request):
            answered += 1
            yield request, answer
    assert answered > tried / 2


def codes(answer):
    return {warning["code"] for warning in answer["warnings"]}


def test_schedules_cost_what_brute_force_finds(service):
    for request in requests("schedule"):
        answer, best = ask(service, "schedule", request), oracle.optimum(request)
        if request.get("algorithm") != "approx":
            cost = answer["cost"]["total"] if answer else math.inf
            assert cost == approx(best, rel=1e-9, abs=1e-9), request
        elif answer:
            assert answer["cost"]["total"] >= best - 1e-9, request
            assert not answer["guarantee"] or answer["cost"]["total"] <= 4 * best + 1e-9, request


def test_every_format_of_a_schedule_has_the_same_counts(service):
    for request, answer in answers(service, "schedule", 0.1):
        table = service.request("/v1/schedule", request | {"format": "csv"}).body.decode()
        assert [int(row["servers"]) for row in csv.DictReader(io.StringIO(table))] == answer[
            "servers"
        ]
        for change in ask(service, "schedule", request | {"format": "changes"})["changes"]:
            assert answer["servers"][change["step"]] == change["servers"]


def test_mixes_cost_what_brute_force_finds(service):
    for request in requests("mix"):
        answer = ask(service, "mix", request)
        # A load at the edge of rounding may go either way.
        low, high = (
            oracle.cheapest_mix(request | {"load": [load * factor for load in request["load"]]})
            for factor in [1 - 1e-13, 1 + 2e-12]
        )
        assert (
            low - 1e-9 <= (answer["cost"]["total"] if answer else math.inf) <= high + 1e-9
        ), request


def check_live_count(request, step, before, count):
    counts = oracle.may_run(request | {"min_servers": 0}, step)
    required = max(oracle.need_with_rules(request, step), oracle.at(request, "min_servers", step))
    if request.get("load_type") == "served":  # the policy may have seen less than the load
        required = max(oracle.at(request, "min_servers", step), 1)
    reachable = [x for x in counts if oracle.may_follow(request, before, x)]
    if "max_servers" not in request and "allowed_servers" not in request and count > counts[-1]:
        return  # beyond what the oracle lists
    assert count in (reachable or counts), (step, request)
    assert count >= min(required, max(reachable, default=0)), (step, request)


def test_recommendations_keep_to_the_rules(service):
    for request, answer in answers(service, "recommend"):
        steps = len(request["load"])
        has_count = (
            request.keys() & {"current_servers", "observed_servers"}
            or steps > 1
            or request.get("initial_servers")
        )
        before = answer["current_servers"] if has_count else None
        check_live_count(request, steps - 1, before, answer["servers"])


def replayed(request, settings):
    """Runs handed-out settings by themselves, on nothing but the load and the boot time."""
    demand = [oracle.work(request, step) for step in range(len(request["load"]))]
    fleet = obey.Fleet(request.get("boot_seconds", 0), request.get("initial_servers", 0))
    if "hpa_utilization" in settings:
        return obey.run_hpa(
            fleet, demand, request["step_seconds"], settings, request.get("load_type") == "served"
        )
    counts = settings["servers"]
    counts = counts if isinstance(counts, list) else [counts] * len(demand)
    return obey.follow(fleet, demand, request["step_seconds"], counts)


def check_replay(request, outcome, settings):
    fleet = replayed(request, settings)
    claimed = outcome["unserved_load"], outcome["server_hours"], outcome["power_ups"]
    assert (fleet.unserved, fleet.server_hours, fleet.power_ups) == approx(claimed), request
    return fleet


def test_what_a_backtest_hands_out_does_what_it_says_by_itself(service):
    for request, answer in answers(service, "backtest"):
        policies, steps = answer["policies"], range(len(request["load"]))
        for name in policies.keys() & {"adaptive", "lazy", "static", "observed"}:
            check_replay(request, policies[name], policies[name])
        for name in ["adaptive", "lazy"]:
            counts = [request.get("initial_servers") or None, *policies[name]["servers"]]
            for step in steps:
                check_live_count(request, step, counts[step], counts[step + 1])
        for name in ["hpa_tuned", "static_tuned"]:
            assert (name in policies) == ("max_unserved" in request) or "rival_left_out" in codes(
                answer
            )
            tuned = answer.get("frontier", {}).get(name, []) + [policies.get(name)]
            for outcome in filter(None, tuned):
                fleet = check_replay(request, outcome, outcome["settings"])
                for step in steps:
                    assert min(fleet.counts) >= oracle.at(request, "min_servers", step), request
                    assert max(fleet.counts) <= oracle.at(
                        request, "max_servers", step, 1e9
                    ), request


def test_the_advice_is_safe_and_its_yaml_does_what_it_says(service):
    for request, answer in answers(service, "backtest"):
        asks = request.keys() & {"max_unserved", "hpa_utilization", "observed_servers"}
        assert ("advice" in answer) == bool(asks), request
        for advice in [answer.get("advice", {}), answer.get("advice", {}).get("equal_risk", {})]:
            if "hpa" not in advice:
                continue
            settings = obey.settings_in(yaml.safe_load(advice["hpa"]["yaml"]))
            assert settings == advice["hpa"]["settings"], request
            assert settings["hpa_utilization"] <= request.get("max_utilization", 0.8), request
            assert 60 <= settings["hpa_window_seconds"] <= 3600, request
            fleet = check_replay(request | {"load_type": "served"}, advice["hpa"], settings)
            for step in range(len(request["load"])):
                assert min(fleet.counts) >= oracle.at(request, "min_servers", step), request


def test_a_fixed_fleet_is_large_enough_for_the_rules(service):
    for request, answer in answers(service, "backtest", 0.5):
        if "static_tuned" not in answer["policies"]:
            continue
        count = answer["policies"]["static_tuned"]["settings"]["servers"]
        assert set(answer["policies"]["static_tuned"]["servers"]) == {count}
        assert oracle.may_follow(request, request.get("initial_servers") or None, count), request
        for step in range(len(request["load"])):
            counts = oracle.may_run(request, step)
            spare = request.get("spare_servers")
            required = oracle.round_up(oracle.work(request, step)) + spare if spare else 0
            assert count in counts and count >= min(required, counts[-1]), request


def as_measured(request, asked):
    """The load and the counts that a fleet would show after obeying these counts."""
    boot = max(math.ceil(request.get("boot_seconds", 0) / request["step_seconds"]), 1)
    initial, capacity = request.get("initial_servers", 0), request.get("server_capacity", 1)
    counts = [initial, *asked]
    ready = (min(counts[max(step + 1 - boot, 0) : step + 1]) for step in range(len(counts)))
    load = [min(demand, servers * capacity) for demand, servers in zip(request["load"], ready)]
    return {"load": load, "observed_servers": [*asked, counts[-1]]}


@pytest.mark.parametrize("has_events", [False, True])
def test_a_backtest_s_step_is_the_recommendation_for_its_history(service, tables, has_events):
    takes = set(tables["operations"]["recommend"]["parameters"])
    for request, answer in answers(service, "backtest", has_events=has_events):
        steps = len(request["load"]) // 2 + 1
        history = {name: request[name] for name in request.keys() & takes - {"observed_servers"}}
        if request.get("load_type") == "served":
            history |= as_measured(request, answer["policies"]["adaptive"]["servers"][: steps - 1])
        for name in ["load", "price", "max_servers"]:  # min_servers is known ahead
            if isinstance(history.get(name), list):
                history[name] = history[name][:steps]
        if history.get("load_type") == "served" and not history.get("initial_servers"):
            continue  # such a backtest sees its first load whole, and no history can say so
        now = ask(service, "recommend", {"max_servers": 10**9} | history)
        assert now["servers"] == answer["policies"]["adaptive"]["servers"][steps - 1], request


def test_plans_keep_to_the_rules_and_their_check_is_of_plans_like_them(service):
    for request, answer in answers(service, "plan"):
        counts, check = answer["servers"], answer["check"]
        assert set(counts) <= set(oracle.may_run(request, 0)), request
        days = sum(len(entry["days"]) for entry in answer["timetable"])
        changes = days // 7 if answer["repeat"] == "day" else days
        assert len(set(counts)) == 1 or changes <= request.get("max_changes", 125), request
        if request["step_seconds"] <= 1800:  # a longer step may hide a change
            assert all(oracle.may_follow(request, *pair) for pair in zip(counts, counts[1:]))
        assert check["fixed_servers"] in oracle.may_run(request, 0), request
        # One count for a single stint is itself a fixed fleet, so it cannot beat the best one.
        if len(answer["timetable"]) == 1 and check["days"] <= 7 and "cost_curve" not in request:
            assert (check["saving"] or 0) <= 1e-9, request


def bounds_of_events(request, time):
    """The tightest bounds at a moment, which is counted in seconds from the first step."""
    now, fewest, most = datetime(2026, 5, 4) + timedelta(seconds=time), 0, math.inf
    for event in request["events"]:
        if "days" in event:
            clock, start, end = f"{now:%H:%M}", event["start"], event["end"]
            began = now - timedelta(days=clock < start)
            is_on = start <= clock < end if start < end else clock >= start or clock < end
            is_on &= event["days"] == "daily" or f"{began:%a}".lower() in event["days"]
        else:
            is_on = event["start"] <= now.isoformat() < event["end"]
        if is_on:
            fewest = max(fewest, event.get("min_servers", 0))
            most = min(most, event.get("max_servers", math.inf))
    return fewest, most


def test_live_policies_keep_to_events_and_do_what_they_say(service):
    for request, answer in answers(service, "backtest", has_events=True):
        length = request["step_seconds"]
        for name in ["adaptive", "lazy"]:
            outcome = answer["policies"][name]
            check_replay(request, outcome, outcome)
            for step, count in enumerate(outcome["servers"]):
                moments = range(step * length, (step + 1) * length, 60)
                fewest, most = zip(*(bounds_of_events(request, time) for time in moments))
                assert count <= max(min(most), max(fewest)), (step, request)
                assert count >= max(fewest) or "max_scale_up" in request, (step, request)
        for outcome in filter(None, [answer["policies"].get("hpa_tuned")]):
            check_replay(request, outcome, outcome["settings"])


def test_an_event_that_is_far_off_changes_nothing(service):
    far = [{"start": "2027-09-01", "load_factor": 3}, {"start": "2020-01-01", "ignore": True}]
    for operation in ["backtest", "recommend", "plan"]:
        for request, answer in answers(service, operation, 0.3):
            among = ask(service, operation, request | {"start": draws.MONDAY, "events": far})
            for name in ["servers", "policies", "advice", "timetable", "check", "reason"]:
                assert among.get(name) == answer.get(name), (name, request)


def test_plans_keep_to_events_and_to_the_rules(service):
    for request, answer in answers(service, "plan", 2, has_events=True):
        counts, length = answer["servers"], request["step_seconds"]
        for step, count in enumerate(counts, len(request["load"])):
            fewest, most = bounds_of_events(request, step * length)
            assert fewest <= count <= most, (step, request)
        if length <= 1800:
            assert all(
                oracle.may_follow(request, *pair) for pair in zip(counts, counts[1:])
            ), request
        for name in ["aws", "keda", "csv"]:
            assert service.request(f"/v1/plan?format={name}", request).status in (200, 422)


def test_a_plan_for_a_steady_load_is_as_good_as_its_rival(service):
    for request in requests("plan", 0.5):
        steady = request | {"load": [5 * request.get("server_capacity", 1)] * len(request["load"])}
        if "cost_curve" not in request and (answer := ask(service, "plan", steady)):
            assert (answer["check"]["saving"] or 0) == approx(0, abs=1e-9), steady


def scaled(request, names, factor):
    def scale(name, value):
        if name == "server_types":
            return [scaled(kind, names, factor) for kind in value]
        if name not in names:
            return value
        return [x * factor for x in value] if isinstance(value, list) else value * factor

    return {name: scale(name, value) for name, value in request.items()}


OF_UNITS = {"capacity_assumed", "price_assumed", "price_per_step"}


def counts_in(answer):
    """Every count and share in a reply, and nothing that has a unit."""
    if isinstance(answer, list):
        return [counts_in(item) for item in answer]
    if not isinstance(answer, dict):
        return round(answer, 9) if isinstance(answer, float) else answer
    with_unit = r"cost|per_month|load$|unserved$|bound|capacity|detail|reason|^start|timezone"
    if "warnings" in answer:  # these come only from leaving a unit out
        answer = answer | {"warnings": [w for w in answer["warnings"] if w["code"] not in OF_UNITS]}
    kept = (name for name in answer if name == "unserved_load" or not re.search(with_unit, name))
    return {name: counts_in(answer[name]) for name in kept}


MONEY = (
    "server_price power_up_cost idle_cost peak_cost cost_curve delay_cost committed_price".split()
)


@pytest.mark.parametrize("operation", ROUNDS)
def test_a_change_of_unit_or_currency_changes_nothing_else(service, operation):
    """The factors are powers of two, so that no tie is broken by rounding."""
    for request, answer in answers(service, operation, 0.3):
        sized = request if operation == "mix" else {"server_capacity": 1} | request
        in_other_unit = scaled(sized, ["load", "forecast", "server_capacity"], 1024)
        is_priced = operation == "mix" or request.keys() & {"server_price", "cost_curve"}
        in_other_currency = scaled(request if is_priced else {"idle_cost": 1} | request, MONEY, 64)
        for other in [in_other_unit, in_other_currency]:
            assert counts_in(ask(service, operation, other)) == counts_in(answer), other


@pytest.mark.parametrize("operation", ROUNDS)
def test_the_same_wall_clock_in_another_zone_changes_nothing_else(service, operation):
    for request, answer in answers(service, operation, 0.2):
        local = request | {"start": draws.MONDAY.rstrip("Z"), "timezone": "Asia/Kolkata"}
        assert counts_in(ask(service, operation, local)) == counts_in(answer), local


@pytest.mark.parametrize("step_hours", [2, 3, 6, 8, 12, 24])
@pytest.mark.parametrize("start", ["2026-02-23", "2026-09-21"])
def test_a_clock_change_in_the_history_moves_no_day(service, step_hours, start):
    load = [10 if hour // 24 % 7 > 4 else 100 for hour in range(0, 42 * 24, step_hours)]
    request = {"load": load, "start": f"{start}T00:00:00Z", "step_seconds": 3600 * step_hours}
    counts = ask(service, "plan", request | {"timezone": "Europe/Berlin"})["servers"]
    each_day = 24 // step_hours
    assert (
        min(counts[: 5 * each_day]) >= 100 and max(counts[5 * each_day + 1 : -1], default=10) < 20
    )


def as_file(random, request):
    """The query and the table that say the same as a request whose other lists are left out."""
    query = {name: x for name, x in request.items() if not isinstance(x, list) and name != "start"}
    query |= {name: ",".join(map(str, x)) for name, x in request.items() if isinstance(x, list)}
    del query["load"]
    step, load = request["step_seconds"], request["load"]
    columns = {"pods": [2] * len(load)}
    options = random.choice(
        [
            {"column": "used", "time_column": "when", "fill": "zero", "aggregate": "mean"},
            {"series": "used"},
            {"column": "used", "per_second": "true", "combine": "max"},
            {"column": "used", "servers_column": "pods", "load_per_server": "true"},
        ]
    )
    factor = step if "per_second" in options else 0.5 if "load_per_server" in options else 1
    columns["used"] = [x * factor for x in load]
    if isinstance(request.get("price"), list):
        columns["tariff"] = request["price"]
        options["price_column"] = "tariff"
        del query["price"]
    rows = [["when", *columns]]
    for index, cells in enumerate(zip(*columns.values())):
        when = datetime(2026, 5, 4) + timedelta(seconds=index * step)
        rows.append([f"{when:%d/%m/%Y %H:%M:%S}", *(str(x).replace(".", ",") for x in cells)])
    options |= {"decimal_mark": "comma", "date_order": "day_first"}
    return query | options, "\n".join(";".join(row) for row in rows).encode()


def test_a_table_gets_the_answer_that_its_array_does(service):
    random = Random(1)
    for request, answer in answers(service, "schedule", 0.2):
        if len(request["load"]) > 1:
            query, table = as_file(random, request)
            reply = service.request(
                f"/v1/schedule?{urlencode(query)}".replace("True", "true"), table
            )
            assert reply.json().get("cost") == approx(answer["cost"]), (query, table, reply.body)


def test_every_parameter_is_drawn(tables):
    drawn = {name for operation in ROUNDS for request in requests(operation) for name in request}
    drawn |= {name for request in requests("plan", has_events=True) for name in request}
    random = Random(1)
    drawn |= {name for request in requests("schedule") for name in as_file(random, request)[0]}
    # The first two have a test each above. The others change which samples a file has, and no more.
    assert tables["parameters"].keys() - drawn == {
        "format",
        "timezone",
        "counter",
        "price_series",
        "end_column",
    }
