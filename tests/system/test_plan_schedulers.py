"""Plans as AWS and KEDA really run them."""
import json
import shlex
from datetime import datetime

import botocore.session
import pytest
from botocore.validate import ParamValidator
from schedulers import set_by_aws, through_tolerance, wanted_by_keda
from service import ControlledService
from manifests import schema_errors
from test_plan import MONDAY, STEP, WEEK, history, office, plan, wave

CLOCK_CHANGES = [
    ("Europe/Berlin", "03-26"),
    ("Europe/Berlin", "10-22"),
    ("America/New_York", "03-05"),
    ("America/New_York", "10-29"),
    ("Africa/Cairo", "04-20"),
    ("Africa/Cairo", "10-26"),
    ("America/Santiago", "09-02"),
    ("Asia/Beirut", "03-26"),
]


def nights(local):
    return 100 if local.hour >= 20 or local.hour < 4 + local.weekday() else 10


def warnings_of(reply):
    found = json.loads(reply.headers.get("Rightsize-Warnings", "[]"))
    return {warning["code"]: warning["detail"] for warning in found}


def week_from(start):
    return [int((start + n * STEP).timestamp()) for n in range(WEEK)]


@pytest.mark.parametrize("repeat, shape", [("week", wave), ("day", wave), ("week", office)])
@pytest.mark.parametrize("zone, day", CLOCK_CHANGES)
def test_aws_runs_the_plan_from_the_moment_that_it_is_applied(zone, day, repeat, shape):
    start = datetime.fromisoformat(f"2026-{day}T00:00:00+00:00")
    request = history(shape, end=start, zone=zone) | {"repeat": repeat, "boot_seconds": 300}
    request |= {"server_price": 1, "name": "it's web"}
    steps = week_from(start)[21:]
    with ControlledService(now=steps[0]) as service:
        servers = plan(service, request)["servers"][21:]
        reply = service.request("/v1/plan?format=aws", request)
    *command, count = shlex.split(warnings_of(reply)["set_now"].split(": ", 1)[1])
    assert command[2:] == [
        "update-auto-scaling-group",
        "--auto-scaling-group-name=it's web",
        "--min-size",
    ]
    assert set_by_aws(reply.json(), int(count), steps) == servers


@pytest.mark.parametrize(
    "repeat, shape", [("week", wave), ("week", nights), ("day", wave), ("day", lambda _: 7)]
)
@pytest.mark.parametrize("zone, day", CLOCK_CHANGES)
def test_keda_runs_at_least_the_plan_whatever_the_tolerance(service, zone, day, repeat, shape):
    start = datetime.fromisoformat(f"2026-{day}T00:00:00+00:00")
    request = history(shape, end=start, zone=zone) | {"repeat": repeat, "boot_seconds": 300}
    servers, spec = plan(service, request)["servers"], plan(service, request, format="keda")["spec"]
    wanted = wanted_by_keda(spec, week_from(start))
    for tolerance in (0, 0.1):
        running = through_tolerance(wanted, tolerance)
        assert all(count >= planned for count, planned in zip(running, servers))
        assert sum(running) < 1.15 * sum(servers)


@pytest.mark.parametrize(
    "rules", [{}, {"max_scale_up": 12, "max_scale_down": 9, "server_multiple": 3}]
)
def test_keda_keeps_the_rules_and_says_what_the_tolerance_costs(service, rules):
    request = history(wave) | {"server_price": 1, "repeat": "day"} | rules
    servers, reply = plan(service, request)["servers"], service.request(
        "/v1/plan?format=keda", request
    )
    wanted = wanted_by_keda(reply.json()["spec"], week_from(MONDAY))
    assert through_tolerance(wanted, 0.1) == wanted and through_tolerance(servers, 0.1) != servers
    said = warnings_of(reply)["raised_for_tolerance"].split(" adds ")[1].split("%")[0]
    assert float(said) / 100 == pytest.approx(sum(wanted) / sum(servers) - 1, rel=0.02)
    changes = [after - before for before, after in zip(wanted, wanted[1:])]
    assert not rules or (
        -9 <= min(changes) and max(changes) <= 12 and not any(c % 3 for c in wanted)
    )


@pytest.mark.parametrize("name", ["web", "123", 'a": [true]\n- b'])
def test_the_aws_actions_pass_their_schema_and_a_name_stays_text(service, name):
    request = history(wave, noise=0.05) | {"name": name}
    model = botocore.session.get_session().get_service_model("autoscaling")
    shape = model.operation_model("BatchPutScheduledUpdateGroupAction").input_shape
    batches = plan(service, request, format="aws")
    names = [a["ScheduledActionName"] for b in batches for a in b["ScheduledUpdateGroupActions"]]
    assert 50 < len(names) <= 125 and names == [f"rightsize-{n + 1:03}" for n in range(len(names))]
    for batch in batches:
        assert not ParamValidator().validate(batch, shape).has_errors()
        assert (
            batch["AutoScalingGroupName"] == name
            and len(batch["ScheduledUpdateGroupActions"]) <= 50
        )


@pytest.mark.parametrize("name", ["web", "123", "a" * 54])
def test_a_scaled_object_passes_its_schema(service, name):
    scaled = plan(service, history(wave), format="keda", name=name)
    assert schema_errors([scaled]) == [] and scaled["spec"]["scaleTargetRef"]["name"] == name


@pytest.mark.parametrize("name", ["My_Web", "a" * 55, "web-", 'a": [true]\n- b'])
def test_a_name_that_keda_would_refuse_is_refused(service, name):
    assert plan(service, history(wave), format="keda", name=name)["field"] == "name"


@pytest.mark.parametrize(
    "given, written",
    [
        ("/Europe/Berlin", "Europe/Berlin"),
        ("Europe//Berlin", "Europe/Berlin"),
        ("posix/Europe/Berlin", "Europe/Berlin"),
        ("posixrules", "America/New_York"),
        ("US/Eastern", "America/New_York"),
        ("UTC", "UTC"),
    ],
)
def test_only_canonical_zone_names_are_written(service, given, written):
    batches = plan(service, history(office), format="aws", timezone=given)
    assert {action["TimeZone"] for action in batches[0]["ScheduledUpdateGroupActions"]} == {written}
