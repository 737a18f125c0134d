"""The slower kinds of work, beside another build of the program."""
from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import workloads
from service import BINARY, Service
from timing import http_timer, in_turns, ms, times
from workloads import Trace, body

FORTNIGHT, YEAR = 20_160, 525_600


@dataclass
class Case:
    name: str
    path: str
    request: bytes


def cases(trace: Trace) -> Iterator[Case]:
    days = trace.scaled(FORTNIGHT, 900)
    fleet: dict[str, Any] = {"max_servers": 1000, "power_up_cost": 60, "step_seconds": 60}
    risk = fleet | {"boot_seconds": 300, "max_unserved": 0.01}
    yield Case("backtest, 14 days of minutes", "/v1/backtest", body(days, **fleet))
    yield Case("the same with max_unserved", "/v1/backtest", body(days, **risk))
    yield Case("the same with the frontier", "/v1/backtest", body(days, **risk, frontier=True))

    year = trace.scaled(YEAR, 900)
    for name, request in workloads.as_files(year).items():
        yield Case(f"a year as {name}", "/v1/schedule?power_up_cost=60", request)

    types = workloads.server_types(4 * (2, 4, 8, 16), 100_000, varying=False)
    request = body(trace.scaled(100_000, 3000), step_seconds=300, server_types=types)
    yield Case("mix, 16 types, 100,000 steps", "/v1/mix", request)

    terms: dict[str, Any] = {"server_price": 1, "committed_price": 0.6, "delay_cost": 0.01}
    request = body(
        trace.scaled(2016, 16_000), max_servers=18_000, step_seconds=300, boot_seconds=300, **terms
    )
    yield Case("commitment with delay_cost, 18,000 servers", "/v1/schedule", request)


def waits(trace: Trace, baseline: Path | None) -> Iterator[list[Any]]:
    """Each case gets fresh services, so that their memory is its own."""
    yield ["Whole request", "Time", "Memory", "Baseline", "Its memory", "Its time over ours"]
    for case in cases(trace):
        with ExitStack() as running:
            programs = filter(None, [BINARY, baseline])
            services = [running.enter_context(Service("--workers=1", binary=x)) for x in programs]
            idle = [service.memory("VmHWM") for service in services]
            seconds = in_turns([http_timer(x, case.request, case.path) for x in services])
            row = [case.name]
            for service, before, best in zip(services, idle, seconds):
                row += [ms(best), f"{(service.memory('VmHWM') - before) / 1e6:.0f} MB"]
        yield row + ([times(seconds[1], seconds[0])] if baseline else ["", "", ""])
