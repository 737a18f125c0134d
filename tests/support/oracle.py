"""What a request's right answer is, by brute force, from the docs alone.

A request is a dictionary of parameters with plain numbers. Nothing here is shared with the product.
"""
from __future__ import annotations

import itertools
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

Request = dict[str, Any]
LARGEST_FLEET = 48  # where there is no max_servers; the drawn loads need far fewer


def at(request: Request, name: str, step: int, default: float = 0) -> Any:
    value = request.get(name, default)
    return value[step] if isinstance(value, list) else value


def round_up(servers: float) -> int:
    return math.ceil(servers * (1 - 1e-12))


def work(request: Request, step: int) -> float:
    return float(request["load"][step] / request.get("server_capacity", 1))


def need(request: Request, step: int) -> int:
    servers = round_up(work(request, step) / request.get("max_utilization", 1))
    is_full = request.get("delay_cost", 0) > 0 and 0 < servers <= work(request, step)
    return servers + is_full


def need_with_rules(request: Request, step: int) -> int:
    def own(when: int) -> int:
        spare = request.get("spare_servers", 0)
        return max(need(request, when), round_up(work(request, when)) + int(spare) if spare else 0)

    delay = int(request.get("scale_down_delay_seconds", 0) // request.get("step_seconds", 1))
    held = max(own(when) for when in range(max(step - delay, 0), step + 1))
    return int(max(own(step), min(held, at(request, "max_servers", step, math.inf))))


def may_run(request: Request, step: int) -> list[int]:
    """The counts within a step's bounds, whatever its load."""
    fewest, most = at(request, "min_servers", step), at(request, "max_servers", step, LARGEST_FLEET)
    counts = request.get("allowed_servers", range(most + 1))
    multiple = request.get("server_multiple", 1)
    return sorted(x for x in set(counts) if fewest <= x <= most and x % multiple == 0)


def may_follow(request: Request, before: int | None, count: int) -> bool:
    down, up = (request.get(name, math.inf) for name in ["max_scale_down", "max_scale_up"])
    return before is None or bool(-down <= count - before <= up)


def saturates(request: Request) -> bool:
    default = "saturate" if "max_unserved" in request else "error"
    return bool(request.get("on_overload", default) == "saturate")


def cost_scale(request: Request) -> float:
    hourly = "server_price" in request or request.get("cost_per") == "hour"
    return float(request["step_seconds"] / 3600 if hourly else 1)


def curve(request: Request, utilization: float) -> float:
    if "cost_curve" in request:
        points = request["cost_curve"]
        return float(np.interp(utilization, np.linspace(0, 1, len(points)), points))
    idle = request.get("server_price", request.get("idle_cost", 1))
    rise = request.get("peak_cost", idle) - idle
    return float(idle + rise * utilization ** request.get("cost_exponent", 1))


def running_cost(
    request: Request, step: int, count: int, carried: float, reserved: int = 0
) -> float:
    if count == 0:
        return 0
    utilization, delay = min(carried / count, 1), request.get("delay_cost", 0)
    paid = max(count - reserved, 0) * at(request, "price", step, 1) * curve(request, utilization)
    queueing = count * delay * utilization / (1 - utilization) if delay else 0
    return float(cost_scale(request) * (paid + queueing))


def start_cost(request: Request) -> float:
    if "power_up_cost" in request:
        return float(request["power_up_cost"])
    price = np.mean([at(request, "price", step, 1) for step in range(len(request["load"]))])
    boot_steps = request["boot_seconds"] / request["step_seconds"]
    return max(float(curve(request, 0) * price * cost_scale(request) * boot_steps), 0)


def possible_counts(request: Request) -> list[list[int]]:
    """For each step, the counts that some schedule within the bounds and rates passes through."""
    layers = [may_run(request, step) for step in range(len(request["load"]))]
    before: Sequence[int | None] = [request.get("initial_servers") or None]
    for step, layer in enumerate(layers):
        before = layers[step] = [x for x in layer if any(may_follow(request, y, x) for y in before)]
    for step in reversed(range(len(layers) - 1)):
        after = layers[step + 1]
        layers[step] = [x for x in layers[step] if any(may_follow(request, x, y) for y in after)]
    return layers


def cheapest_schedule(request: Request, reserved: int = 0) -> float:
    """The least cost of any schedule, without the price of the reserved servers; or infinity."""
    initial, start = request.get("initial_servers", 0), start_cost(request)
    reach = {initial: 0.0}
    for step, counts in enumerate(possible_counts(request)):
        required, carried = need_with_rules(request, step), work(request, step)
        if counts and saturates(request):
            if need(request, step) > counts[-1]:
                fullest = 0.99 if request.get("delay_cost") else 1
                headroom = request.get("max_utilization", 1)
                carried = counts[-1] * (headroom if headroom < 1 else fullest)
            required = min(required, counts[-1])
        is_free = step == 0 and initial == 0
        reach = {
            count: running_cost(request, step, count, carried, reserved)
            + min(
                (
                    cost + start * max(count - before, 0)
                    for before, cost in reach.items()
                    if is_free or may_follow(request, before, count)
                ),
                default=math.inf,
            )
            for count in counts
            if count >= required
        }
    return min(reach.values(), default=math.inf)


def optimum(request: Request) -> float:
    if "committed_price" not in request:
        return cheapest_schedule(request)
    each = request["committed_price"] * len(request["load"]) * cost_scale(request)
    most = max(at(request, "max_servers", step) for step in range(len(request["load"])))
    choices = [request["committed_servers"]] if "committed_servers" in request else range(most + 1)
    return float(min(cheapest_schedule(request, count) + count * each for count in choices))


def cheapest_mix(request: Request) -> float:
    """Each type needs a max_servers."""
    types, hours = request["server_types"], request["step_seconds"] / 3600
    reach = {tuple(kind.get("initial_servers", 0) for kind in types): 0.0}
    for step, load in enumerate(request["load"]):
        ranges = [
            range(at(kind, "min_servers", step), at(kind, "max_servers", step) + 1)
            for kind in types
        ]
        wanted = load / request.get("max_utilization", 1) * (1 - 1e-12)
        reach = {
            counts: sum(
                x * at(kind, "server_price", step) * hours for x, kind in zip(counts, types)
            )
            + min(
                (
                    cost
                    + sum(
                        kind["power_up_cost"] * max(x - y, 0)
                        for x, y, kind in zip(counts, before, types)
                    )
                    for before, cost in reach.items()
                ),
                default=math.inf,
            )
            for counts in itertools.product(*ranges)
            if sum(x * kind["server_capacity"] for x, kind in zip(counts, types)) >= wanted
        }
    return min(reach.values(), default=math.inf)
