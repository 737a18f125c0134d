"""Plans: what they learn, and that real schedulers would run what they say."""
import math
import random
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo

import pytest
from fake_prometheus import FakePrometheus
from pools import write_pools
from service import ControlledService

MONDAY = datetime(2026, 5, 4, tzinfo=timezone.utc)
STEP, WEEK = timedelta(minutes=30), 7 * 48


def office(local):
    return 100 if local.weekday() < 5 and 9 <= local.hour < 17 else 10


def wave(local):
    """Busiest at night, so that the counts change round the hours when clocks do."""
    hour = local.hour + local.minute / 60
    return (60 + 50 * math.cos((hour - 5) * math.pi / 12)) * (1 + local.weekday() / 10)


def history(shape, weeks=6, end=MONDAY, zone="UTC", noise=0.0):
    start, noises = end - weeks * WEEK * STEP, random.Random(1)
    times = [(start + n * STEP).astimezone(ZoneInfo(zone)) for n in range(round(weeks * WEEK))]
    load = [shape(time) * noises.lognormvariate(0, noise) for time in times]
    return {"load": load, "start": start.isoformat(), "step_seconds": 1800, "timezone": zone}


def plan(service, request, **parameters):
    return service.request("/v1/plan", {"server_price": 1} | request | parameters).json()


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]


def test_office_hours_are_learnt_by_the_wall_clock_and_rises_come_a_boot_early(service):
    after_spring = datetime(2026, 4, 13, tzinfo=timezone.utc)
    reply = plan(service, history(office, end=after_spring, zone="Europe/Berlin"), boot_seconds=400)
    days = ["mon", "tue", "wed", "thu", "fri"]
    assert reply["timetable"] == [
        {"days": days, "time": "08:53", "servers": 100},
        {"days": days, "time": "17:00", "servers": 10},
    ]
    assert (reply["check"]["unserved_load"], reply["check"]["fixed_servers"]) == (0, 100)
    assert reply["check"]["saving"] == pytest.approx(1 - (10 + 90 * 5 * 487 / 10080) / 100, 1e-3)


@pytest.mark.parametrize("factor", [0, 8])
@pytest.mark.parametrize("days_ago", [2, 5, 12])
def test_one_outage_or_holiday_does_not_set_the_plan(service, factor, days_ago):
    usual = history(wave, noise=0.05)
    odd, first = dict(usual, load=list(usual["load"])), len(usual["load"]) - 48 * days_ago
    odd["load"][first : first + 48] = [factor * x for x in usual["load"][first : first + 48]]
    before, after = plan(service, usual)["servers"], plan(service, odd)["servers"]
    assert sum(after) == pytest.approx(sum(before), rel=0.05)
    assert sum(max(b - a, 0) for a, b in zip(after, before)) < 0.03 * sum(before)


def test_growth_is_followed_and_the_check_is_what_the_earlier_plan_did(service):
    whole = history(lambda t: wave(t) * (2 + (t - MONDAY) / timedelta(days=25)), 3, noise=0.05)
    earlier, coming = dict(whole, load=whole["load"][:-WEEK]), whole["load"][-WEEK:]
    servers = plan(service, earlier)["servers"]
    unserved = sum(max(x - n, 0) for x, n in zip(coming, servers)) / sum(coming)
    check = plan(service, whole)["check"]
    assert check["unserved_load"] == pytest.approx(unserved) and unserved < 0.01
    assert check["cost_per_month"] == pytest.approx(sum(servers) / WEEK * 730)
    assert sum(servers) < 1.35 * sum(coming)


def test_noise_gets_a_fixed_count(service):
    reply = plan(service, history(lambda _: 50, noise=0.2))
    assert len(reply["timetable"]) == 1 and "no_shape" in codes(reply)


def test_fewer_changes_cost_more_and_dear_starts_are_avoided(service):
    request, totals = history(wave, noise=0.05), []
    for limit in (1, 4, 14, 40, 125):
        servers = plan(service, request, max_changes=limit, repeat="week")["servers"]
        assert sum(a != b for a, b in zip(servers, servers[1:] + servers[:1])) <= limit
        totals.append(sum(servers))
    assert totals == sorted(set(totals), reverse=True)
    assert len(plan(service, request, power_up_cost=1000)["timetable"]) == 1


def test_a_short_history_says_what_is_needed(service):
    assert "has 1 whole day, and this plan needs 2" in plan(service, history(wave, 1 / 7))["detail"]
    unchecked = plan(service, history(wave, 2 / 7))
    assert unchecked["check"] is None and "rests on 2 days" in unchecked["warnings"][0]["detail"]
    assert plan(service, {"load": [1] * 999, "step_seconds": 1800})["field"] == "start"


def test_a_pool_is_planned_from_its_history(tmp_path):
    pool = {"load_query": "load", "history_seconds": "6d", "sample_seconds": 60}
    with FakePrometheus(load=lambda time: 500 if time % 86400 < 43200 else 100) as source:
        with ControlledService(
            write_pools(tmp_path, web=pool), "--prometheus-url", source.url
        ) as web:
            reply = web.request("/v1/pools/web/plan?timezone=Asia/Tokyo&format=csv")
            assert reply.body == b"day,time,servers\ndaily,09:00,50\ndaily,21:00,10\n"
            assert (
                web.request("/v1/pools/web/plan?format=aws").json()[0]["AutoScalingGroupName"]
                == "web"
            )
