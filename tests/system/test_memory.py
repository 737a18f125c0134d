"""Each operation fits the memory that docs/operations.md states, and is refused early if not."""
import math
import re

import pytest
from service import ROOT, Service

STEPS, FIXED_BYTES = 200_000, 2 << 20
FLEET = {"max_servers": 1000, "server_price": 1, "boot_seconds": 120, "start": "2026-01-05"}


def mix_of(count, boot_seconds):
    sizes = [2 << number % 4 for number in range(count)]
    types = [
        {"name": f"t{n}", "server_capacity": size, "server_price": size * (1 - n / 200)}
        for n, size in enumerate(sizes)
    ]
    return {"server_types": [kind | {"boot_seconds": boot_seconds} for kind in types]}


def trace(steps):
    load = [round(450 + 350 * math.sin(step / 229) + step * 7919 % 60) for step in range(steps)]
    return {"load": load, "step_seconds": 60}


def stated_bytes(row):
    text = (ROOT / "docs/operations.md").read_text()
    return int(re.search(rf"^\| {row} \| ([\d,]+)", text, re.M)[1].replace(",", ""))


def allowing(bytes_for_one_request):
    """A large request may use seven eighths of the limit."""
    return Service(f"--max-memory={bytes_for_one_request * 8 // 7}")


@pytest.mark.parametrize(
    "row, path, parameters",
    [
        ("A schedule", "schedule", FLEET),
        ("A recommendation", "recommend", FLEET | {"max_unserved": 0.01}),
        ("A backtest", "backtest", FLEET),
        ("A backtest with `max_unserved`", "backtest", FLEET | {"max_unserved": 0.01}),
        ("A plan", "plan", FLEET),
    ],
)
def test_the_stated_memory_is_enough(row, path, parameters):
    steps = 5 * STEPS
    with allowing(steps * (stated_bytes(row) + 4) + FIXED_BYTES) as service:  # 4 are the body's
        assert service.request(f"/v1/{path}", trace(steps) | parameters).status == 200


def test_a_long_mix_fits_its_stated_memory_and_keeps_a_small_gap():
    steps, types = 20_000, 16
    with allowing(steps * types * stated_bytes("A mix, for each type") + (40 << 20)) as service:
        assert service.request("/v1/mix", trace(steps) | mix_of(types, 120)).json()["gap"] < 0.003


@pytest.mark.parametrize("path, parameters", [("backtest", FLEET), ("mix", mix_of(16, 120))])
def test_what_cannot_fit_is_refused_with_what_it_needs(path, parameters):
    with allowing(20 << 20) as service:
        reply = service.request(f"/v1/{path}", trace(4 * STEPS) | parameters)
    needed = re.search(r"needs at least (\d+) MiB.*--max-memory", reply.json()["detail"])
    assert reply.status == 413 and int(needed[1]) > 20
