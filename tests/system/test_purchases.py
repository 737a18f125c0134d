"""Commitments and mixes through the API and the command line."""
import json
import subprocess
from urllib.parse import urlencode

import highs
import numpy as np
import pytest
from service import BINARY, ROOT, Service

WAVE = np.round(
    60 + 40 * np.sin(np.arange(600) / 9) + np.random.default_rng(1).uniform(0, 20, 600), 2
)
HOURLY = {
    "server_capacity": 1,
    "step_seconds": 3600,
    "server_price": 1,
    "committed_price": 0.6,
    "power_up_cost": 0,
}
TYPES = ROOT / "examples/server-types.csv"


def codes(reply):
    return [warning["code"] for warning in reply["warnings"]]


def test_a_server_is_reserved_if_it_is_needed_often_enough(service):
    reply = service.request("/v1/schedule", HOURLY | {"load": [1, 3, 3, 5]}).json()
    assert (reply["committed_servers"], reply["servers"]) == (3, [1, 3, 3, 5])
    assert (reply["cost"]["committed"], reply["cost"]["total"]) == pytest.approx((7.2, 9.2))
    assert reply["baselines"]["uncommitted"]["cost"] == 12 and codes(reply) == ["short_history"]
    assert reply["commitment"]["utilization"] == pytest.approx(10 / 12)
    costs = {
        other["committed_servers"]: other["cost"] for other in reply["commitment"]["alternatives"]
    }
    assert costs == pytest.approx({0: 12, 1: 10.4, 2: 9.8, 3: 9.2, 4: 10.6, 5: 12})

    given = service.request("/v1/schedule", HOURLY | {"load": [1, 3, 3, 5], "committed_servers": 7})
    assert (given.json()["cost"]["total"], codes(given.json())) == (pytest.approx(16.8), [])


@pytest.mark.parametrize("power_up_cost", [0, 4])
def test_a_commitment_equals_highs(service, power_up_cost):
    reply = service.request(
        "/v1/schedule", HOURLY | {"load": WAVE.tolist(), "power_up_cost": power_up_cost}
    )
    assert reply.json()["cost"]["total"] == pytest.approx(
        highs.solve_committed(WAVE, 0.6, power_up_cost)
    )


def test_a_backtest_reserves_for_what_each_policy_ran(service):
    request = HOURLY | {"load": WAVE.tolist(), "observed_servers": 150, "max_utilization": 0.9}
    policies = service.request("/v1/backtest", request).json()["policies"]
    for name in ("adaptive", "static", "observed"):
        ran = np.array(policies[name]["servers"])
        costs = [0.6 * n * len(ran) + np.maximum(ran - n, 0).sum() for n in range(151)]
        assert policies[name]["cost"] == pytest.approx(min(costs))
        assert costs[policies[name]["committed_servers"]] == pytest.approx(min(costs))


@pytest.mark.parametrize(
    "extra, field", [({"price": -1, "max_servers": 9}, "price"), ({"frontier": True}, "frontier")]
)
def test_what_a_commitment_cannot_do_is_refused_by_name(service, extra, field):
    assert service.request("/v1/backtest", HOURLY | {"load": [1]} | extra).json()["field"] == field


def some_types(count):
    random = np.random.default_rng(count)
    return [
        {
            "name": f"type {n}",
            "server_capacity": 2 << n % 4,
            "server_price": ((2 << n % 4) * random.uniform(0.8, 1.2, 30)).repeat(20).tolist(),
            "power_up_cost": float(2 << n % 4),
        }
        for n in range(count)
    ]


@pytest.mark.parametrize("count", [2, 4, 7])
def test_a_large_mix_carries_the_load_and_has_the_bound_of_highs(service, count):
    load, types = 30 * WAVE, some_types(count)
    request = {"server_types": types, "load": load.tolist(), "step_seconds": 3600}
    reply = service.request("/v1/mix", request).json()
    capacity, cost = 0, 0
    for kind, ran in zip(types, (np.array(kind["servers"]) for kind in reply["types"])):
        capacity += kind["server_capacity"] * ran
        starts = np.maximum(np.diff(ran, prepend=0), 0).sum()
        cost += ran @ kind["server_price"] + starts * kind["power_up_cost"]
    assert all(capacity >= load - 1e-9) and reply["cost"]["total"] == pytest.approx(cost)
    relaxation = highs.solve_mix(load, types, 1)[0]
    assert relaxation * (1 - 1e-4) <= reply["lower_bound"] <= relaxation * (1 + 1e-9)
    assert reply["gap"] < 0.001 and cost < reply["baselines"]["best_single_type"]["cost"]


def test_types_come_from_csv_or_json_and_replies_as_either(service, tmp_path):
    def mix(types, *flags):
        command = [BINARY, "mix", ROOT / "examples/week.csv", "--server-types", f"@{types}", *flags]
        return subprocess.check_output(command, text=True)

    heading, *rows = (line.split(",") for line in TYPES.read_text().splitlines())
    numbers = {"server_capacity", "server_price", "max_servers"}
    types = [
        {k: float(v) if k in numbers else v for k, v in zip(heading, row) if v} for row in rows
    ]
    (tmp_path / "types.json").write_text(json.dumps(types))
    reply = mix(TYPES)
    assert mix(tmp_path / "types.json") == reply
    parts = ["-F", f"load=@{ROOT}/examples/week.csv", "-F", f"server_types=@{TYPES}"]
    assert (
        subprocess.check_output(["curl", "-s", *parts, f"{service.url}/v1/mix"], text=True) == reply
    )

    first, second, *_ = mix(TYPES, "--format=csv").splitlines()
    assert first == "time,load," + ",".join(kind["name"] for kind in types)
    assert second.split(",")[2:] == [str(kind["servers"][0]) for kind in json.loads(reply)["types"]]


SMALL = {"name": "small", "server_capacity": 1, "server_price": 1, "boot_seconds": 0}


@pytest.mark.parametrize(
    "request_part, code, said",
    [
        ({"max_scale_up": 1}, "unknown_parameter", "max_scale_up has no meaning here"),
        ({"server_price": 1}, "unknown_parameter", "server_price has no meaning here"),
        ({"server_types": [SMALL | {"max_servers": 1}]}, "infeasible", "step 1 needs 2 more"),
        ({"server_types": [SMALL, SMALL]}, "invalid_parameter", "at type 2: the name 'small'"),
        ({"server_types": [{"name": "a"}]}, "missing_parameter", "needs server_capacity"),
        ({"server_types": [SMALL | {"vcpu": 2}]}, "unknown_parameter", "'vcpu' is not a field"),
        ({"server_types": [SMALL | {"server_price": [1]}]}, "invalid_parameter", "has 1 value"),
        (
            {"server_types": [SMALL | {"name": str(n)} for n in range(17)]},
            "invalid_parameter",
            "16",
        ),
    ],
)
def test_a_bad_mix_says_what_to_change(service, request_part, code, said):
    request = {"load": [1, 3], "step_seconds": 60, "server_types": [SMALL]} | request_part
    problem = service.request("/v1/mix", request).json()
    assert problem["code"] == code and said in problem["detail"]


def test_a_mix_counts_against_the_memory_limit():
    types = [SMALL | {"name": str(n), "server_capacity": n + 1} for n in range(16)]
    request = {"load": [900, 100] * 20_000, "step_seconds": 60, "server_types": types}
    with Service("--max-memory=64MiB") as small:
        assert small.request("/v1/mix", request).json()["code"] == "too_large"


def test_a_column_of_types_that_is_given_twice_is_refused(service):
    types = "name,server_capacity,server_price,boot_seconds,Server_Price\na,1,1,0,2\n"
    reply = service.request(f"/v1/mix?step_seconds=60&{urlencode({'server_types': types})}", [1])
    assert reply.json()["code"] == "repeated_parameter" and "server_price" in reply.json()["detail"]
