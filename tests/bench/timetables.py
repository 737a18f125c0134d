"""How plans do in weeks that they have not seen. Each trace has a peak of 200 servers."""
from __future__ import annotations

import statistics
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray
from service import Service
from workloads import Trace

Loads = NDArray[np.float64]
START = datetime(2026, 1, 5)


@dataclass
class Planner:
    service: Service
    trace: Trace

    def __post_init__(self) -> None:
        self.load: Loads = self.trace.load * (200 / self.trace.load.max())
        self.week = round(7 * 86400 / self.trace.step_seconds)

    def plan(self, load: Loads, **parameters: Any) -> Any:
        request = {"load": load.tolist(), "start": START.isoformat(), "server_price": 1}
        request |= {"step_seconds": self.trace.step_seconds, "boot_seconds": 300}
        return self.service.request("/v1/plan", request | parameters).json()

    def servers(self, load: Loads, **parameters: Any) -> Loads:
        return np.array(self.plan(load, **parameters)["servers"], dtype=float)

    def period(self, first: int, end: int) -> dict[str, str]:
        times = (START + timedelta(seconds=step * self.trace.step_seconds) for step in (first, end))
        return dict(zip(["start", "end"], map(datetime.isoformat, times)))


def dropped(load: Loads, servers: Loads | float) -> float:
    return float(np.maximum(load - servers, 0).sum() / load.sum())


def by_file(service: Service, traces: list[Trace]) -> Iterator[tuple[str, list[Planner]]]:
    """The columns of one file share a row."""
    for name in dict.fromkeys(trace.name.split(":")[0] for trace in traces):
        planners = [Planner(service, t) for t in traces if t.name.split(":")[0] == name]
        yield name + (f" ({len(planners)})" if len(planners) > 1 else ""), planners


def unseen_weeks(service: Service, traces: list[Trace]) -> Iterator[list[Any]]:
    """Planned at 1% from all but the last week, and likewise for each earlier week."""
    yield ["Trace", "Weeks", "Over 2%", "Worst", "Cost over a fixed fleet"] + [
        "Dropped: alone",
        "Under an HPA",
        "HPA alone",
        "Cost under it, over the HPA alone",
    ]
    for name, planners in by_file(service, traces):
        shares, ratios, checks = [], [], []
        for planner in planners:
            load, week = planner.load, planner.week
            for end in range(len(load) - week, min(2 * week, len(load) - week) - 2, -week):
                servers, came = planner.servers(load[:end]), load[end : end + week]
                shares.append(dropped(came, servers))
                sizes = np.linspace(came.max(), 0, 4000)
                ratios.append(
                    servers.mean() / min(n for n in sizes if dropped(came, n) <= shares[-1])
                )
            checks.append(planner.plan(load, hpa_utilization=0.8)["check"])
        both, alone = ([check[key] for check in checks] for key in ["with_hpa", "hpa_alone"])
        extra = [a["cost_per_month"] / b["cost_per_month"] for a, b in zip(both, alone)]
        yield [
            name,
            len(shares),
            sum(share > 0.02 for share in shares),
            f"{max(shares):.1%}",
            f"{statistics.geometric_mean(ratios):.2f}",
            *(
                f"{statistics.mean(one['unserved_load'] for one in some):.2%}"
                for some in (checks, both, alone)
            ),
            f"{statistics.geometric_mean(extra):.2f}",
        ]


def with_events(service: Service, traces: list[Trace]) -> Iterator[list[Any]]:
    """The last week is planned with each of its days tripled, and after each of 3 shutdowns."""
    yield ["Trace", "Tripled day: worst", "Other days' cost"] + [
        "Shutdown ignored: cost",
        "Undeclared: worst",
        "Clean history",
    ]
    for name, planners in by_file(service, traces):
        tripled, others, ignored, undeclared, clean = [], [], [], [], []
        for planner in planners:
            week, end = planner.week, len(planner.load) - planner.week
            history, came = planner.load[:end], planner.load[end:]
            plain = planner.servers(history)
            clean.append(dropped(came, plain))
            for first in range(0, week, week // 7):
                day = slice(first, first + week // 7)
                sale = planner.period(end + day.start, end + day.stop) | {"load_factor": 3}
                servers = planner.servers(history, events=[sale])
                tripled.append(dropped(3 * came[day], servers[day]))
                others.append(np.delete(servers, day).sum() / np.delete(plain, day).sum() - 1)
            for first in range(end - week, max(end - 4 * week, -1), -week):
                shut = history.copy()
                shut[first : first + week] *= 0.05
                event = planner.period(first, first + week) | {"ignore": True}
                ignored.append(planner.servers(shut, events=[event]).sum() / plain.sum() - 1)
                undeclared.append(dropped(came, planner.servers(shut)))
        yield [
            name,
            f"{max(tripled):.1%}",
            f"{max(others, key=abs):+.1%}",
            f"{min(ignored):+.1%} to {max(ignored):+.1%}",
            f"{max(undeclared):.1%}",
            f"{max(clean):.1%}",
        ]
