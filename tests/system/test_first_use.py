"""What a newcomer gets from defaults, and from the mistakes that are easy to make."""
import json
import math
import os
import re
import subprocess

import pytest
from service import BINARY, ROOT

WEEK = (ROOT / "examples/week.csv").read_bytes()
MONEY = "server_capacity=250&server_price=0.17&boot_seconds=5m"
TYPES = "name,server_capacity,server_price,boot_seconds%0Agood,250,0.17,5m%0Adear,250,9,5m"
QUERIES = {name: MONEY for name in ("schedule", "backtest", "plan")}
QUERIES |= {"recommend": f"{MONEY}&max_servers=40", "mix": f"server_types={TYPES}"}


def warnings_of(service, path, body=WEEK):
    reply = service.request(f"/v1/{path}", body).json()
    return {warning["code"]: warning["detail"] for warning in reply["warnings"]}


def text_of(service, path):
    reply = service.request(f"/v1/{path}&format=text", WEEK)
    assert reply.headers["Content-Type"].startswith("text/plain"), reply.body
    return reply.body.decode()


@pytest.mark.parametrize("operation", ["schedule", "backtest", "plan", "recommend"])
def test_money_on_the_default_capacity_gets_a_warning(service, operation):
    path = f"{operation}?server_price=0.17&boot_seconds=5m&max_servers=9000"
    assert "the peak is 6,957" in warnings_of(service, path)["capacity_assumed"]
    assert "capacity_assumed" not in warnings_of(service, f"{path}&server_capacity=1")


def test_so_do_settings_but_not_a_bare_problem(service):
    assert "capacity_assumed" in warnings_of(service, "backtest?power_up_cost=1&max_unserved=0.01")
    assert warnings_of(service, "schedule?power_up_cost=1") == {}


def test_the_counts_that_ran_suggest_a_capacity(service):
    body = {"load": [300, 880, 0], "observed_servers": [2, 4, 0], "step_seconds": 60}
    assert (
        "up to 220 each"
        in warnings_of(service, "backtest?boot_seconds=60", body)["capacity_assumed"]
    )


@pytest.mark.parametrize("operation", ["schedule", "backtest", "plan"])
def test_without_a_price_nothing_is_called_money(service, operation):
    path = f"{operation}?server_capacity=250&boot_seconds=5m"
    text = text_of(service, path).replace("server-hours a month", "")
    assert "a month" not in text and "server-steps" in text and "set --server-price" in text
    assert "price_assumed" in warnings_of(service, path)


@pytest.mark.parametrize(
    "query, advice",
    [
        (
            "price=0.17&boot_seconds=5m",
            "2.04 an hour: if it is for an hour, set server_price in its",
        ),
        ("price=0.17&power_up_cost=1", "2.04 an hour"),
        ("price=0.17,0.2&boot_seconds=5m", "set server_price to 1 as well"),
        ("price=0.17&boot_seconds=5m&server_price=1", None),
        ("price=0.17&boot_seconds=5m&cost_per=hour", None),
        ("price=0.17&boot_seconds=5m&idle_cost=3", None),
    ],
)
def test_an_hourly_price_given_as_price_gets_a_warning(service, query, advice):
    found = warnings_of(service, f"schedule?{query}", {"load": [1, 2], "step_seconds": 300})
    assert advice in found["price_per_step"] if advice else "price_per_step" not in found


@pytest.mark.parametrize("query, asks_for_price", [("", True), ("server_price=1", False)])
def test_the_first_error_asks_for_a_price_and_a_boot_time(service, query, asks_for_price):
    reply = service.request(f"/v1/backtest?{query}", WEEK)
    assert b"boot_seconds" in reply.body and b"power_up_cost" not in reply.body
    assert (b"server_price" in reply.body) == asks_for_price


@pytest.mark.parametrize(
    "written, value", [("500m", 0.5), ("1.5k", 1500), ("2Ki", 2048), ("1e1", 10)]
)
def test_a_capacity_may_be_written_as_kubernetes_does(service, written, value):
    problem = {"load": [7 * value], "power_up_cost": 1, "step_seconds": 60}
    assert service.request("/v1/schedule", problem | {"server_capacity": written}).json()[
        "servers"
    ] == [7]
    kind = {"name": "a", "server_capacity": written, "server_price": 1, "boot_seconds": 0}
    mix = {"load": [7 * value], "step_seconds": 60, "server_types": [kind]}
    assert service.request("/v1/mix", mix).json()["types"][0]["servers"] == [7]


@pytest.mark.parametrize("written", ["m", "5mm", "500 cores", "-5m", "1e400k"])
def test_any_other_capacity_is_refused(service, written):
    reply = service.request(
        "/v1/schedule", {"load": [1], "power_up_cost": 1, "server_capacity": written}
    )
    assert reply.json()["field"] == "server_capacity"


def test_a_hint_names_an_operation_that_takes_the_parameter(service, tables):
    taken = {name: set(operation["parameters"]) for name, operation in tables["operations"].items()}
    for operation, own in taken.items():
        for name in tables["parameters"].keys() - own:
            detail = service.request(f"/v1/{operation}?{name}=1", {"load": [1]}).json()["detail"]
            assert name in taken[detail.split()[-1].replace("recommendation", "recommend")], detail


@pytest.mark.parametrize("operation", QUERIES)
def test_a_summary_leads_with_the_answer_and_is_only_sent_when_asked_for(service, operation):
    path = f"{operation}?{QUERIES[operation]}"
    assert re.match(r"The best|Run live|Next week|Keep|This mix", text_of(service, path))
    assert service.request(f"/v1/{path}", WEEK, Accept="text/plain").json()


def test_lazy_and_unused_types_are_left_out_unless_asked_for(service):
    assert "lazy" not in text_of(service, f"backtest?{MONEY}&max_unserved=0.01")
    lazy = service.request(f"/v1/backtest?{MONEY}", WEEK).json()["policies"]["lazy"]
    for target in ("", "&max_unserved=0.01"):
        headline = text_of(service, f"backtest?{MONEY}&policy=lazy{target}").splitlines()[0]
        assert f"lazy would have cost {lazy['cost_per_month']:,.0f} a month" in headline
    mix = text_of(service, f"mix?{QUERIES['mix']}")
    assert "dear" not in mix and "1 other type is not used" in mix


def test_messages_have_no_exponents_and_equal_costs_save_nothing(service):
    cut = warnings_of(service, "schedule?power_up_cost=1&max_servers=4&on_overload=saturate")
    assert re.match(r"cut \d,\d{3},\d{3} load", cut["saturated"])
    reply = service.request(f"/v1/schedule?{MONEY}&committed_price=0.17", WEEK).json()
    assert reply["commitment"]["saving"] == 0


def test_a_parameter_set_as_a_variable_is_not_ignored_in_silence():
    command = [BINARY, "solve", "-", "--power-up-cost=1"]
    env = os.environ | {"RIGHTSIZE_SERVER_CAPACITY": "250", "RIGHTSIZE_PORT": "1"}
    result = subprocess.run(command, input=b"[500]", env=env, capture_output=True, check=True)
    assert json.loads(result.stdout)["servers"] == [500]
    assert (
        result.stderr
        == b"rightsize: warning: RIGHTSIZE_SERVER_CAPACITY is ignored: give --server-capacity\n"
    )


def test_an_hpa_that_holds_the_load_steady_is_no_ceiling(service):
    load = [(6 + 3 * math.sin(step / 46)) * (1 + step * 7919 % 23 / 200) for step in range(2016)]
    body = {"load": load, "observed_servers": [int(x / 0.4) + 1 for x in load], "step_seconds": 300}
    path = "backtest?load_type=served&server_capacity=1&boot_seconds=5m"
    assert "unless an autoscaler" in warnings_of(service, path, body)["capacity_overstated"]
    assert "capacity_overstated" not in warnings_of(service, f"{path}&hpa_utilization=0.4", body)


@pytest.mark.parametrize("count, are_all_listed", [(80, True), (1500, False)])
def test_many_series_are_all_offered_or_counted(service, count, are_all_listed):
    labels = ({"namespace": "production", "deployment": f"svc-{n}"} for n in range(count))
    result = [
        {"metric": x, "values": [[1778752800, "1"], [1778752860, f"{n}"]]}
        for n, x in enumerate(labels)
    ]
    export = {"status": "success", "data": {"result": result}}
    problem = service.request("/v1/schedule?power_up_cost=1", export).json()
    assert len(problem["choices"]) + problem.get("choices_left_out", 0) == count
    assert ("choices_left_out" not in problem) == are_all_listed
    chosen = service.request("/v1/schedule?power_up_cost=0&series=deployment=svc-1", export)
    assert chosen.json()["servers"] == [1, 1]


@pytest.mark.parametrize("flags", [[], ["--no-such-flag=1"], ["--server-price"]])
def test_a_pipe_that_asks_for_text_gets_its_errors_as_text_too(flags):
    def error_of(*more):
        command = [BINARY, "backtest", ROOT / "examples/week.csv", *flags, *more]
        return subprocess.run(command, capture_output=True, text=True, check=False).stderr

    assert re.match(r"rightsize: .*(--server-price|no_such_flag)", error_of("--format", "text"))
    assert json.loads(error_of())["status"] == 422
