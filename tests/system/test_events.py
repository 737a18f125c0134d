"""Events: how they are read, and what the live policies do about them."""
import json
import math
import random
from datetime import timedelta
from urllib.parse import urlencode

import obey
import pytest
from fake_prometheus import FakePrometheus
from pools import write_pools
from service import ControlledService
from test_plan import MONDAY, codes

DAY, STEP = 288, 300
FLEET = {"server_price": 1, "boot_seconds": 600, "max_servers": 2000}
SALE = {"name": "sale", "start": "2026-05-13", "end": "2026-05-13", "load_factor": 3}
SALE_DAY = slice(9 * DAY, 10 * DAY)


def usual(days=14, noise=0.05, seed=1):
    noises = random.Random(seed)
    shape = (60 + 30 * math.cos(2 * math.pi * step / DAY) for step in range(days * DAY))
    return [load * noises.lognormvariate(0, noise) for load in shape]


def times(load, steps, factor):
    return load[: steps.start] + [factor * x for x in load[steps]] + load[steps.stop :]


def ask(service, operation, load, events, **parameters):
    request = FLEET | {"load": load, "start": MONDAY.isoformat(), "step_seconds": STEP}
    return service.request(f"/v1/{operation}", request | {"events": events} | parameters).json()


def counts(service, load, events, policy="adaptive", **parameters):
    return ask(service, "backtest", load, events, **parameters)["policies"][policy]["servers"]


def when(step):
    return (MONDAY + timedelta(seconds=step * STEP)).isoformat()


@pytest.mark.parametrize("load_type", ["offered", "served"])
def test_a_declared_day_is_served_and_is_not_learnt(service, load_type):
    asked = {"max_unserved": 0.002, "load_type": load_type}
    load = times(usual(), SALE_DAY, 3)
    plain, servers = counts(service, usual(), [], **asked), counts(service, load, [SALE], **asked)
    eve = SALE_DAY.start - 2
    day = obey.follow(
        obey.Fleet(600, servers[eve - 1]),
        load[eve : SALE_DAY.stop],
        STEP,
        servers[eve : SALE_DAY.stop],
    )
    assert day.unserved <= 0.004 and servers[:eve] == plain[:eve]
    assert sum(servers[SALE_DAY]) == pytest.approx(3 * sum(plain[SALE_DAY]), rel=0.03)
    assert sum(servers[SALE_DAY.stop :]) == pytest.approx(sum(plain[SALE_DAY.stop :]), rel=0.03)


@pytest.mark.parametrize("first_day", [0, 1, 8])
def test_what_happens_in_an_ignored_time_changes_nothing_later_but_is_scored(service, first_day):
    steps = slice(first_day * DAY, (first_day + 2) * DAY)
    ignored = [{"start": when(steps.start), "end": when(steps.stop), "ignore": True}]
    later = set()
    for factor in (0, 1, 8):
        load = times(usual(), steps, factor)
        answer = ask(service, "backtest", load, ignored, max_unserved=0.005)
        outcome = answer["policies"]["adaptive"]
        fleet = obey.follow(obey.Fleet(600), load, STEP, outcome["servers"])
        assert outcome["unserved_load"] == pytest.approx(fleet.unserved) and fleet.unserved < 0.015
        assert factor * sum(usual()[steps]) * 1.35 + 3000 > sum(outcome["servers"][steps])
        later.add(
            (
                tuple(outcome["servers"][steps.stop + 12 :]),
                json.dumps(answer["advice"]["hpa"]["settings"]),
            )
        )
    assert len(later) == 1


@pytest.mark.parametrize("policy", ["adaptive", "lazy"])
@pytest.mark.parametrize(
    "rules", [{}, {"max_scale_up": 7, "max_scale_down": 4, "server_multiple": 2}]
)
def test_coming_events_are_ready_on_time_within_the_rules(service, rules, policy):
    events = [
        {"name": "sale", "start": when(100), "end": when(120), "load_factor": 3},
        {"name": "launch", "start": when(200), "end": when(210), "min_servers": 99},
        {"name": "migration", "start": when(250), "end": when(260), "max_servers": 8},
    ]
    load = times([20] * DAY, slice(100, 120), 3)
    servers = counts(service, load, events, policy, **rules)
    assert min(servers[98:120]) >= 60 and min(servers[198:210]) >= 99 and max(servers[250:260]) <= 8
    assert servers[80] == servers[170] == servers[-1] == 20
    assert not rules or all(-4 <= b - a <= 7 for a, b in zip(servers, servers[1:]))
    early = 3 if rules else 0
    for step, name in [
        (98 - early, "sale"),
        (110, "sale"),
        (198 - early, "launch"),
        (250 - early // 2, "migration"),
        (50, ""),
    ]:
        now = ask(service, "recommend", load[: step + 1], events, policy=policy, **rules)
        assert now["servers"] == servers[step]
        assert [event["name"] for event in events if event["name"] in now["reason"]] == [
            name
        ] * bool(name), now


def test_a_factor_multiplies_the_load_and_not_the_operator_s_minimum(service):
    servers = counts(service, times([2] * 14 * DAY, SALE_DAY, 3), [SALE], min_servers=20)
    assert set(servers) == {20}


def test_overlapping_factors_multiply_and_the_tightest_bounds_hold(service):
    day = {"start": "2026-05-05"}
    events = [day | {"load_factor": 2}, day | {"load_factor": 3, "min_servers": 5}]
    for more, expected in [([], 60), ([day | {"min_servers": 70}], 70)]:
        assert ask(service, "recommend", [10] * DAY, events + more)["servers"] == expected
    caps = [day | {"max_servers": 30}, day | {"max_servers": 9}]
    assert ask(service, "recommend", [10] * (DAY + 1), caps)["servers"] == 9


def test_weekly_events_follow_the_wall_clock_and_may_pass_midnight(service):
    nights = {"days": ["sat", "sun"], "start": "22:00", "end": "06:00", "min_servers": 5}
    asked = {"timezone": "Europe/Berlin", "start": "2026-10-24T00:00", "step_seconds": 3600}
    servers = counts(service, [1] * 72, [nights], "lazy", boot_seconds=0, **asked)
    assert [hour for hour in range(72) if servers[hour] == 5] == [*range(22, 31), *range(47, 55)]


def test_an_hpa_is_simulated_without_the_bounds_of_events(service):
    events = [{"days": "mon-fri", "start": "09:00", "end": "17:00", "min_servers": 500}]
    with_events, without = (
        ask(service, "backtest", usual(3), some, max_unserved=0.01) for some in (events, [])
    )
    assert with_events["advice"]["hpa"] == without["advice"]["hpa"]
    assert "hpa_ignores_rule" in codes(with_events)


FLOOR = {"name": "day", "days": "daily", "start": "08:00", "end": "20:00", "min_servers": 10}
CAP = {"name": "night", "days": "daily", "start": "20:00", "end": "08:00", "max_servers": 2}


@pytest.mark.parametrize("operation", ["recommend", "backtest", "plan"])
@pytest.mark.parametrize(
    "events, parameters, words",
    [
        ([FLOOR, CAP | {"end": "08:01"}], {}, ["'day'", "'night'"]),
        (
            [FLOOR, {"name": "move", "start": "2026-06-06", "max_servers": 9}],
            {},
            ["'day'", "'move'"],
        ),
        ([FLOOR, CAP], {"max_scale_up": 7}, ["'day'", "'night'", "max_scale_up"]),
        ([FLOOR, CAP], {"max_scale_down": 7}, ["'day'", "'night'", "max_scale_down"]),
        ([FLOOR], {"max_servers": 9}, ["'day'", "max_servers"]),
        ([CAP], {"min_servers": 3}, ["'night'", "min_servers"]),
        ([CAP], {"spare_servers": 3}, ["'night'", "spare_servers"]),
        ([CAP], {"allowed_servers": [4, 8]}, ["'night'", "allowed_servers"]),
        ([SALE | {"end": "2026-05-12"}], {}, ["'sale'", "not after its start"]),
        ([SALE | {"start": "next Friday"}], {}, ["'sale'", "not a date"]),
        ([SALE | {"start": "09:00"}], {}, ["'sale'", "add days"]),
        ([SALE | {"days": ["fri"]}], {}, ["'sale'", "times of day"]),
        ([SALE | {"factor": 3}], {}, ["did you mean load_factor"]),
        ([SALE | {"load_factor": -1}], {}, ["event 1", "load_factor"]),
        ([SALE, {"start": "2026-05-13"}], {}, ["event 2", "changes nothing"]),
        ([FLOOR | {"days": ["funday"]}], {}, ["'day'", "funday"]),
        ([SALE | {"start": "05/06/2026", "end": "05/06/2026"}], {}, ["date_order"]),
    ],
)
def test_a_wrong_event_is_named(service, operation, events, parameters, words):
    detail = ask(service, operation, [1] * 3 * DAY, events, **parameters)["detail"]
    assert all(word in detail for word in words), detail


def test_events_need_dates_and_a_bound_with_no_effect_gets_a_warning(service):
    undated = FLEET | {"load": [1], "step_seconds": 60, "events": [SALE]}
    assert service.request("/v1/recommend", undated).json()["field"] == "start"
    assert codes(ask(service, "recommend", [1], [FLOOR], min_servers=12, server_capacity=1)) == [
        "event_bound_unused"
    ]


TABLES = [
    "name,start,end,days,load_factor,min_servers,ignore\n"
    'sale,2026-05-13,2026-05-14 12:00,,2.5,,\nshift,09:00,17:00,"sat, sun",,1200,\n'
    "outage,2026-05-05,,,,,true\n",
    "\ufeffsep=;\r\nOur events;;\r\n\r\nName;Start;End;Days;Load Factor;Min. servers;Ignore;"
    "Owner\r\n"
    "sale;13.05.2026;14.05.2026 12:00;;2,5;;;Ops\r\nshift;09:00:00;17:00:00;Sat-Sun;;1.200;;\r\n"
    "outage;05.05.2026;05.05.2026;;;;WAHR;\r\n;;;;;;;\r\n",
    "NAME\tSTART\tEND\tDAYS\tLOAD-FACTOR\tMIN SERVERS\tIGNORE\n"
    "sale\t5/13/2026\t5/14/26 12:00 PM\t-\t250%\tn/a\tno\n"
    "shift\t9:00 AM\t5:00 PM\tSaturday Sunday\t\t1200\n"
    "outage\t5/5/2026\t\t\t\t\tx\n",
]


@pytest.mark.parametrize("table", TABLES)
def test_a_spreadsheet_gives_the_events_that_json_does(service, table):
    query = urlencode({"events": table.lstrip("\ufeff"), "include_load": "true"})
    request = FLEET | {"load": [1], "start": MONDAY.isoformat(), "step_seconds": STEP}
    answer = service.request(f"/v1/backtest?{query}", request).json()
    read = [entry["event"] for entry in answer["events"]]
    assert read == [
        {
            "name": "shift",
            "days": ["sat", "sun"],
            "start": "09:00:00",
            "end": "17:00:00",
            "min_servers": 1200,
        },
        {"name": "outage", "start": "2026-05-05", "end": "2026-05-05", "ignore": True},
        {"name": "sale", "start": "2026-05-13", "end": "2026-05-14T12:00:00", "load_factor": 2.5},
    ]
    assert ("unused_column" in codes(answer)) == ("Owner" in table)
    assert ask(service, "backtest", [1], read, include_load=True)["events"] == answer["events"]


def test_a_pool_gets_ready_for_an_event_in_its_own_zone(tmp_path):
    sale = {
        "name": "sale",
        "start": "2026-05-29 09:20",
        "end": "2026-05-29 10:00",
        "load_factor": 3,
    }
    parameters = {"max_servers": 99, "boot_seconds": 300, "server_capacity": 10}
    parameters |= {"timezone": "Asia/Tokyo", "events": [sale]}
    pool = {"load_query": "load", "history_seconds": "1d", "parameters": parameters}
    with FakePrometheus(load=lambda _: 100) as source:
        with ControlledService(
            write_pools(tmp_path, web=pool), "--prometheus-url", source.url
        ) as web:
            before = web.request("/v1/pools/web/recommendation").json()
            web.pass_time(15 * 60)
            ready = web.request("/v1/pools/web/recommendation").json()
    assert (before["servers"], ready["servers"]) == (10, 30)
    assert "'sale' starts in 5 min" in ready["reason"] and "sale" not in before["reason"]
