"""The tables for commitments and for mixes."""
from collections.abc import Iterator
from typing import Any

import highs
from service import Service
from timing import ms, over_http, times
from workloads import Load, Trace, body, server_types

WEEK, MONTH, YEAR = 2016, 8760, 525_600  # the first two in 5-minute steps
DOUBLING, UNEVEN = (2, 4, 8, 16), (10, 13, 21, 40)
Rows = Iterator[list[Any]]


def commitments(service: Service, trace: Trace) -> Rows:
    yield ["Year, 1,000 servers, whole request", "Time", "Over the first"]
    load, first = trace.scaled(YEAR, 900), 0.0
    fleet: dict[str, Any] = {"step_seconds": 60, "server_price": 1, "power_up_cost": 1}
    cases = {"linear": fleet, "with committed_price": fleet | {"committed_price": 0.6}}
    for name, parameters in cases.items():
        seconds = over_http(service, body(load, **parameters)).seconds
        first = first or seconds
        yield [name, ms(seconds), times(seconds, first)]


def timed_mix(service: Service, load: Load, types: list[dict[str, Any]]) -> tuple[Any, float]:
    request = body(load, step_seconds=300, server_types=types)
    return (
        service.request("/v1/mix", request).json(),
        over_http(service, request, "/v1/mix").seconds,
    )


def mixes(service: Service, trace: Trace, integer_seconds: float) -> Rows:
    """A fleet's size is its peak in servers of the mean size."""
    yield [
        "Steps",
        "Types",
        "Servers",
        "Prices",
        "Time",
        "Gap",
        "HiGHS's relaxation over ours",
        "Its integer cost over ours",
    ]
    for steps, sizes, servers in (
        (WEEK, DOUBLING, 40),
        (WEEK, DOUBLING, 400),
        (WEEK, UNEVEN, 40),
        (WEEK, UNEVEN, 400),
        (10 * WEEK, DOUBLING, 400),
        (MONTH, 4 * DOUBLING, 400),
    ):
        for varying in (False, True):
            load = trace.scaled(steps, servers * sum(sizes) / len(sizes))
            types = server_types(sizes, steps, varying)
            reply, seconds = timed_mix(service, load, types)
            row = [
                f"{steps:,}",
                f"{len(sizes)}, {'uneven' if sizes == UNEVEN else 'doubling'}",
                servers,
                "varying" if varying else "fixed",
                ms(seconds),
                f"{reply['gap']:.3%}",
            ]
            if steps > WEEK:
                yield row + ["", ""]
                continue
            bound, rival_seconds = highs.solve_mix(load, types, 1 / 12)
            # Ours may be the higher, because for a wide gap it also counts whole servers.
            if reply["lower_bound"] < bound * (1 - 1e-4):
                raise RuntimeError(f"our bound is {reply['lower_bound']}, and HiGHS's {bound}")
            whole = (
                highs.solve_mix(load, types, 1 / 12, integer_seconds)[0] if integer_seconds else 0
            )
            yield row + [
                times(rival_seconds, seconds),
                f"{whole / reply['cost']['total']:.4f}" if whole else "",
            ]
