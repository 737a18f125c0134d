"""Fleets that obey what rightsize hands out, tick by tick. Nothing here is shared with the product.

Steps and boots must be whole ticks.
"""
from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

TICK_SECONDS = 15


@dataclass
class Fleet:
    """Each server carries a demand of 1. A fleet that starts empty has its first servers ready."""

    boot_seconds: int
    initial_servers: int = 0
    counts: list[int] = field(default_factory=list)  # running or booting, in each tick
    demand: float = 0
    dropped: float = 0

    @property
    def count(self) -> int:
        return self.counts[-1] if self.counts else self.initial_servers

    @property
    def ready(self) -> int:
        """In the last tick. The newest servers are stopped first, so it is a recent minimum."""
        ticks = self.boot_seconds // TICK_SECONDS + 1
        is_young = len(self.counts) < ticks and self.initial_servers > 0
        return min(self.counts[-ticks:] + [self.initial_servers] * is_young, default=0)

    def tick(self, count: int, demand: float) -> float:
        """Returns the demand that was served."""
        self.counts.append(count)
        served = min(demand, self.ready)
        self.demand += demand
        self.dropped += demand - served
        return served

    @property
    def unserved(self) -> float:
        return self.dropped / self.demand if self.demand else 0

    @property
    def server_hours(self) -> float:
        return sum(self.counts) * TICK_SECONDS / 3600

    @property
    def power_ups(self) -> int:
        before = [self.initial_servers, *self.counts]
        return sum(max(now - then, 0) for now, then in zip(self.counts, before))


def follow(
    fleet: Fleet, demand: Sequence[float], step_seconds: int, counts: Sequence[int]
) -> Fleet:
    for now, count in zip(demand, counts, strict=True):
        for _ in range(step_seconds // TICK_SECONDS):
            fleet.tick(count, now)
    return fleet


def run_hpa(
    fleet: Fleet,
    demand: Sequence[float],
    step_seconds: int,
    settings: dict[str, Any],
    is_capped: bool,
    triggered: Sequence[int] = (),
) -> Fleet:
    """A Kubernetes HPA with these settings and no others. A limit on the rate is for one step.

    A capped metric shows only what the servers that were ready in the last tick can carry.
    `triggered` is what KEDA's cron triggers ask for in each tick, which is a second metric.
    """
    target, fewest = settings["hpa_utilization"], settings["hpa_min_servers"]
    most = settings.get("max_servers", math.inf)
    window = max(math.ceil(settings["hpa_window_seconds"] / TICK_SECONDS), 1)
    period = step_seconds // TICK_SECONDS

    def replicas_for(load: float) -> int:
        return int(math.ceil(load / target * (1 - 1e-12)))

    first = count = fleet.count or min(max(replicas_for(demand[0]), fewest, *triggered[:1]), most)
    wishes = [count]
    for now in demand:
        for _ in range(period):
            ready = fleet.ready if fleet.counts else fleet.initial_servers or math.inf
            seen = min(now, ready) if is_capped else now
            is_near = abs(seen / target - count) <= 0.1 * count
            wishes.append(count if is_near else replicas_for(seen))
            if triggered:
                cron = triggered[len(fleet.counts)]
                wishes[-1] = max(wishes[-1], count if abs(cron - count) <= 0.1 * count else cron)
            earlier = fleet.counts[-period] if len(fleet.counts) >= period else first
            if wishes[-1] < count:
                lowest = earlier - settings.get("max_scale_down", math.inf)
                count = min(max(*wishes[-window:], lowest), count)
            elif "max_scale_up" in settings:
                count = min(wishes[-1], max(earlier + settings["max_scale_up"], count))
            else:
                count = min(wishes[-1], max(2 * count, count + 4))
            count = min(max(count, fewest), most)
            fleet.tick(count, now)
    return fleet


def settings_in(manifest: dict[str, Any]) -> dict[str, Any]:
    """The settings for run_hpa that a HorizontalPodAutoscaler holds."""
    spec = manifest["spec"]
    (metric,) = spec["metrics"]
    settings = {
        "hpa_utilization": metric["resource"]["target"]["averageUtilization"] / 100,
        "hpa_window_seconds": spec["behavior"]["scaleDown"]["stabilizationWindowSeconds"],
        "hpa_min_servers": spec["minReplicas"],
        "max_servers": spec["maxReplicas"],
    }
    for name, side in [("max_scale_up", "scaleUp"), ("max_scale_down", "scaleDown")]:
        rules = spec["behavior"][side]
        if rules.get("selectPolicy") == "Disabled":
            settings[name] = 0
        for policy in rules.get("policies", []):
            settings[name] = policy["value"]
    return settings
