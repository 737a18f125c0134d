import json
import os
import pty
import re
import subprocess

import highs
import numpy as np
import pytest
from service import BINARY, ROOT, Service, reserved_port

WEEK = ROOT / "examples/week.csv"
FLEET = ["--server-capacity", "250", "--max-servers=40", "--power-up-cost", "6"]


def run(*words, **options):
    return subprocess.run([BINARY, *map(str, words)], capture_output=True, timeout=60, **options)


@pytest.mark.parametrize("command", ["solve", "recommend", "backtest"])
def test_it_gives_the_bytes_that_the_service_does(service, command):
    route = command.replace("solve", "schedule")
    path = f"/v1/{route}?server_capacity=250&max_servers=40&power_up_cost=6"
    expected = service.request(path, WEEK.read_bytes()).body
    assert run(command, WEEK, *FLEET).stdout == expected
    assert run(command, *FLEET, "-", input=WEEK.read_bytes()).stdout == expected


def test_a_terminal_gets_a_summary():
    saving = json.loads(run("solve", WEEK, *FLEET).stdout)["baselines"]["static"]["saving"]
    ours, theirs = pty.openpty()
    subprocess.run([BINARY, "solve", WEEK, *FLEET], stdout=theirs, check=True)
    assert re.search(rf"a fleet for the peak .* {100 * saving:.1f}%", os.read(ours, 4096).decode())


def test_a_backtest_leads_with_the_advice_in_money():
    flags = "--server-capacity 250 --server-price 0.17 --boot-seconds 5m --max-unserved 1%".split()
    policies = json.loads(run("backtest", WEEK, *flags).stdout)["policies"]
    ours, theirs = pty.openpty()
    subprocess.run([BINARY, "backtest", WEEK, *flags], stdout=theirs, check=True)
    lines = os.read(ours, 4096).decode().splitlines()
    assert lines[0] == "As you asked, dropping at most 1%:" and "A retuned HPA costs" in lines[1]
    assert f"adaptive, costs {policies['adaptive']['cost_per_month']:,.0f} a month" in lines[4]
    assert any(line.startswith("  hindsight limit") for line in lines)


def test_csv_warnings_go_to_standard_error():
    result = run("solve", "-", *FLEET, "--format=csv", input=b"load\n500\nnull\n")
    assert result.stdout == b"time,load,servers,utilization\n0,500,2,1\n1,500,2,1\n"
    assert b"filled 1 missing step" in result.stderr


@pytest.mark.parametrize(
    "words, code, message",
    [
        ([], 2, "Usage"),
        (["slove"], 2, "no command named slove"),
        (["solve", *FLEET], 2, "name a file"),
        (["solve", WEEK, WEEK, *FLEET], 2, "give one file"),
        (["solve", WEEK, "--max-server", "4"], 2, "did you mean max_servers?"),
        (["solve", WEEK, "--max-servers"], 2, "needs a value"),
        (["solve", "missing.csv", *FLEET], 3, "cannot read missing.csv"),
        (["solve", BINARY, *FLEET], 3, "not text"),
        (["solve", WEEK, *FLEET, "--max-utilization", "0.1"], 4, "but max_servers is 40"),
        (["serve", "--port", "99999"], 2, "from 0 to 65535"),
        (["serve", "--tls-key", "key.pem"], 2, "both of --tls-cert and --tls-key"),
    ],
)
def test_exit_codes_tell_failures_apart(words, code, message):
    result = run(*words)
    assert (result.returncode, result.stdout) == (code, b"")
    assert message in result.stderr.decode()


def test_a_full_disk_is_a_failure():
    with open("/dev/full", "wb") as full:
        assert subprocess.run([BINARY, "solve", WEEK, *FLEET], stdout=full).returncode == 1


def test_health_and_a_taken_port():
    with Service() as service:
        assert run("health", "--port", service.port).returncode == 0
        taken = run("serve", "--port", service.port)
        assert taken.returncode == 1 and b"choose another" in taken.stderr
    with reserved_port() as port:
        assert run("health", "--port", port).returncode == 1


@pytest.mark.parametrize("power_up_cost", [0.5, 6, 100])
def test_a_flat_curve_costs_what_highs_finds(power_up_cost):
    load = np.loadtxt(WEEK, delimiter=",", skiprows=1, usecols=1) / 25
    request = {"load": load.tolist(), "max_servers": 400, "power_up_cost": power_up_cost}
    reply = json.loads(run("solve", "-", input=json.dumps(request).encode()).stdout)
    assert reply["cost"]["total"] == pytest.approx(highs.solve_flat(load, 400, power_up_cost)[0])
