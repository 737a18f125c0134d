"""Plans with events, with unusual days, and under an HPA."""
import os
from datetime import datetime, timedelta
from random import Random
from zoneinfo import ZoneInfo

import obey
import pytest
from schedulers import moment_of, set_by_aws, through_tolerance, wanted_by_keda
from service import ControlledService
from manifests import schema_errors
from test_plan import MONDAY, WEEK, codes, history, office, plan, wave
from test_plan_schedulers import CLOCK_CHANGES, warnings_of

DAY = 48


def changed(request, first_day, days, factor):
    """Days are counted back from the history's end."""
    load, first = list(request["load"]), len(request["load"]) - first_day * DAY
    load[first : first + days * DAY] = [factor * x for x in load[first : first + days * DAY]]
    return request | {"load": load}


def dates(first_day, days):
    start = MONDAY - timedelta(days=first_day)
    return {"start": str(start.date()), "end": str((start + timedelta(days=days - 1)).date())}


def split(shape, weeks):
    """A history, and the week that then came."""
    whole = history(shape, weeks + 1, MONDAY + timedelta(days=7), noise=0.05)
    return whole | {"load": whole["load"][:-WEEK]}, whole["load"][-WEEK:]


def dropped(load, servers):
    return sum(max(x - n, 0) for x, n in zip(load, servers, strict=True)) / sum(load)


@pytest.mark.parametrize("shape", [wave, office])
def test_a_declared_day_is_served_and_the_others_cost_the_same(service, shape):
    request, came = split(shape, 4)
    without = plan(service, request)["servers"]
    servers = plan(service, request, events=[{"start": "2026-05-08", "load_factor": 3}])["servers"]
    friday = slice(4 * DAY, 5 * DAY)
    assert dropped([3 * x for x in came[friday]], servers[friday]) <= 0.02
    assert sum(servers[friday]) < 3.5 * sum(without[friday])
    assert sum(servers) - sum(servers[friday]) == pytest.approx(
        sum(without) - sum(without[friday]), rel=0.03
    )


def test_a_known_factor_is_divided_out_and_the_check_is_of_the_real_load(service):
    usual = history(wave, noise=0.05)
    events = [dates(9, 6) | {"load_factor": 4}]
    plain, declared = plan(service, usual), plan(service, changed(usual, 9, 6, 4), events=events)
    assert declared["timetable"] == plain["timetable"] and declared["unusual_days"] == []
    assert declared["check"]["cost_per_month"] > 1.5 * plain["check"]["cost_per_month"]
    assert declared["check"]["unserved_load"] < 0.01


@pytest.mark.parametrize(
    "weeks, weeks_ago", [(2, 1), (3, 1), (3, 2), (4, 1), (4, 4), (6, 1), (6, 2), (6, 4)]
)
@pytest.mark.parametrize("shape", [wave, office])
def test_a_shutdown_week_is_found_and_teaches_nothing(service, shape, weeks, weeks_ago):
    request, came = split(shape, weeks)
    odd, week = changed(request, 7 * weeks_ago, 7, 0.05), dates(7 * weeks_ago, 7)
    clean, undeclared = plan(service, request), plan(service, odd)
    assert dropped(came, undeclared["servers"]) < 0.02 and clean["unusual_days"] == []
    assert ("recent_fall" in codes(undeclared)) == (weeks_ago == 1)
    (found,) = undeclared["unusual_days"]
    assert found == week | {"name": "quiet: 5% of the usual load", "ignore": True}
    ignored = plan(service, odd, events=[found])
    assert dropped(came, ignored["servers"]) < 0.02 and ignored["unusual_days"] == []
    if weeks > 2:  # one week alone needs a wide margin
        assert sum(ignored["servers"]) == pytest.approx(sum(clean["servers"]), rel=0.03)
    assert (
        plan(service, changed(request, 7 * weeks_ago, 7, 9), events=[found])["servers"]
        == ignored["servers"]
    )


def test_a_fall_is_followed_once_it_has_lasted_or_is_declared_and_a_rise_at_once(service):
    usual = history(wave, 8, noise=0.05)
    full = sum(plan(service, usual)["servers"])

    def share(days, factor, **parameters):
        return (
            sum(plan(service, changed(usual, days, days, factor), **parameters)["servers"]) / full
        )

    assert share(7, 0.5) > 0.97 and share(14, 0.5) > 0.97 and share(21, 0.5) < 0.6
    assert share(10, 0.5, events=[dates(10, 10) | {"load_factor": 1}]) < 0.6
    assert share(7, 2) > 1.9
    assert sum(plan(service, changed(usual, 14, 7, 3))["servers"]) < 1.03 * full


def test_weekly_bounds_become_part_of_the_timetable(service):
    events = [
        {"days": "mon-fri", "start": "08:00", "end": "20:00", "min_servers": 10},
        {"days": "daily", "start": "23:00", "end": "05:00", "max_servers": 2},
    ]
    reply = plan(service, history(lambda _: 4), events=events, boot_seconds=300)
    entries = {
        (len(entry["days"]), entry["time"], entry["servers"]) for entry in reply["timetable"]
    }
    assert entries == {(7, "05:00", 4), (5, "07:55", 10), (5, "20:00", 4), (7, "23:00", 2)}
    assert reply["exceptions"] == []
    for parameters in [{"repeat": "day"}, {"max_changes": 23}]:
        assert (
            plan(service, history(lambda _: 4), events=events, **parameters)["field"] in parameters
        )


def test_a_plan_says_what_it_cannot_do_for_an_event(service):
    sale, usual = {"name": "sale", "start": "2026-05-08", "load_factor": 3}, history(office)
    later = plan(service, usual, events=[sale, sale | {"name": "later", "start": "2026-07-01"}])
    assert "plan again before 2026-07-01" in later["warnings"][0]["detail"]
    assert "overloaded" in codes(plan(service, usual, events=[sale], max_servers=150))
    assert "'sale'" in plan(service, usual, events=[sale], max_scale_down=0)["detail"]


def draw_events(random, start):
    """The two dated ones lie round the coming weekend, when clocks change."""

    def dated(first, last):
        begins = start.replace(tzinfo=None) + timedelta(
            minutes=15 * random.randint(96 * first, 96 * last)
        )
        ends = begins + timedelta(minutes=15 * random.choice([5, 20, 96, 200, 96 * 12]))
        return {"start": begins.isoformat(), "end": ends.isoformat()}

    effects = [{"load_factor": 3}, {"load_factor": 0.4}, {"load_factor": 0}, {"min_servers": 150}]
    events = [dated(0, 4) | random.choice(effects), dated(2, 6) | random.choice(effects)]
    if random.random() < 0.3:
        events[1] = dated(2, 6) | {"max_servers": 24}
    if random.random() < 0.4:
        weekly = {"days": random.choice(["daily", "sat sun"]), "start": "02:30", "end": "11:10"}
        events.append(
            weekly
            | random.choice([{"min_servers": 21}, {"load_factor": 1.5}, {"max_servers": 160}])
        )
    return events


def planned_at(reply, times):
    zone, days = ZoneInfo(reply["timezone"]), "mon tue wed thu fri sat sun".split()
    weekly = sorted(
        (days.index(day), entry["time"], entry["servers"])
        for entry in reply["timetable"]
        for day in entry["days"]
    )
    dated = [
        (moment_of(one["start"]), moment_of(one["end"]), one["servers"])
        for one in reply["exceptions"]
    ]
    for time in times:
        local = datetime.fromtimestamp(time, zone)
        now = (local.weekday(), f"{local:%H:%M}")
        usual = [weekly[-1], *(change for change in weekly if change[:2] <= now)][-1][2]
        yield next((servers for start, end, servers in dated if start <= time < end), usual)


@pytest.mark.parametrize("seed", range(24 * int(os.environ.get("COMBINATIONS", 1))))
def test_aws_and_keda_run_the_plan_through_events_and_resume_after_them(seed):
    random, (zone, day) = Random(seed), CLOCK_CHANGES[seed % len(CLOCK_CHANGES)]
    start = datetime.fromisoformat(f"2026-{day}T00:00:00+00:00")
    shape = random.choice([wave, wave, office, lambda _: 30])
    request = history(shape, 3, start, zone, random.choice([0, 0.03])) | {
        "boot_seconds": 420,
        "server_price": 1,
    }
    rules = random.choice(
        [{}, {}, {"max_scale_up": 60, "max_scale_down": 45, "server_multiple": 3}]
    )
    request |= rules | {"events": draw_events(random, start), "name": "web"}
    times = [int(start.timestamp()) + 1800 * step for step in range(7 * WEEK)]
    with ControlledService(now=times[0]) as service:
        reply = plan(service, request)
        aws, keda = (
            service.request(f"/v1/plan?format={name}", request) for name in ["aws", "keda"]
        )
    if "detail" in reply:
        assert "'event 1' needs 150 servers" in reply["detail"]
        return
    planned = list(planned_at(reply, times))
    assert planned[:WEEK] == reply["servers"]
    assert not rules or all(-45 <= b - a <= 60 and a % 3 == 0 for a, b in zip(planned, planned[1:]))

    count_now = int(warnings_of(aws)["set_now"].split()[-1])
    assert set_by_aws(aws.json(), count_now, times) == planned

    assert schema_errors([keda.json()]) == []
    changes = {int(moment_of(one[key])) for one in reply["exceptions"] for key in ["start", "end"]}
    ticks = sorted({*times, *(time - 420 for time in times[1:]), *changes})
    asked = wanted_by_keda(keda.json()["spec"], ticks)
    at_tick = dict(zip(ticks, zip(asked, through_tolerance(asked, 0.1))))
    wanted, running = zip(*(at_tick[time] for time in times))
    assert all(count >= least for count, least in zip(running, planned))
    assert rules or all(count <= 1.25 * least for count, least in zip(running, planned))
    assert (
        planned[-WEEK:] == planned[-2 * WEEK : -WEEK]
        and wanted[-WEEK:] == wanted[-2 * WEEK : -WEEK]
    )
    assert (
        ("triggers_expire" in warnings_of(keda))
        or wanted[:WEEK] == wanted[WEEK : 2 * WEEK]
        or not reply["exceptions"]
    )

    for event in request["events"][:2]:
        first, end = (
            datetime.fromisoformat(event[key]).replace(tzinfo=ZoneInfo(zone)).timestamp()
            for key in ["start", "end"]
        )
        ready = planned_at(reply, range(int(first) - 420, int(end), 300))
        assert min(ready) >= event.get("min_servers", 0)
        assert max(planned_at(reply, range(int(first), int(end), 300)), default=0) <= event.get(
            "max_servers", 9999
        )


def test_aws_gets_no_time_that_is_past_when_an_event_is_under_way():
    request = history(wave, noise=0.05) | {"server_price": 1}
    request["events"] = [{"start": "2026-05-05", "end": "2026-05-06", "load_factor": 2}]
    times = [int(MONDAY.timestamp()) + 1800 * step for step in range(70, 3 * WEEK)]
    with ControlledService(now=times[0]) as service:
        reply, aws = plan(service, request), service.request("/v1/plan?format=aws", request)
    count_now = int(warnings_of(aws)["set_now"].split()[-1])
    assert set_by_aws(aws.json(), count_now, times) == list(planned_at(reply, times))


@pytest.mark.parametrize("shape, adds_nothing", [(office, False), (wave, True)])
def test_the_check_under_an_hpa_is_what_the_scaled_object_does(service, shape, adds_nothing):
    hpa = {"hpa_utilization": 0.7, "hpa_window_seconds": 600, "hpa_min_servers": 12}
    whole = history(shape, 3, MONDAY + timedelta(days=7), noise=0.05) | hpa
    whole |= {"boot_seconds": 300, "max_servers": 400, "repeat": "week"}
    whole["events"] = [{"start": "2026-05-07", "min_servers": 120}]
    reply = plan(service, whole)
    scaled = plan(service, whole | {"load": whole["load"][:-WEEK]}, format="keda", name="web")
    spec = scaled["spec"]
    assert schema_errors([scaled]) == []
    assert spec["triggers"][-1] == {
        "type": "cpu",
        "metricType": "Utilization",
        "metadata": {"value": "70"},
    }
    behavior = spec["advanced"]["horizontalPodAutoscalerConfig"]["behavior"]
    assert behavior["scaleDown"] == {"stabilizationWindowSeconds": 600}
    ticks = range(int(MONDAY.timestamp()), int(MONDAY.timestamp()) + 7 * 86400, obey.TICK_SECONDS)
    for name, triggered in [("with_hpa", wanted_by_keda(spec, ticks)), ("hpa_alone", [])]:
        settings = hpa | {"max_servers": spec["maxReplicaCount"]}
        fleet = obey.run_hpa(
            obey.Fleet(300), whole["load"][-WEEK:], 1800, settings, True, triggered
        )
        claimed = {
            "unserved_load": fleet.unserved,
            "cost_per_month": fleet.server_hours * 730 / 168,
        }
        assert reply["check"][name] == pytest.approx(claimed)
    assert ("timetable_adds_nothing" in codes(reply)) == adds_nothing
