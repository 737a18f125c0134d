"""Seeded random requests, in which any parameter may meet any other."""
from __future__ import annotations

import math
from collections.abc import Callable
from datetime import datetime, timedelta
from random import Random
from typing import Any

Request = dict[str, Any]
Draw = Callable[[], Any]

MONDAY = "2026-05-04T00:00:00Z"


def some(random: Random, chance: float, **draws: Draw) -> Request:
    return {name: draw() for name, draw in draws.items() if random.random() < chance}


def pick(random: Random, *choices: Any) -> Draw:
    return lambda: random.choice(choices)


def per_step(random: Random, steps: int, *choices: float) -> Draw:
    """One of the choices for all steps, or one for each. Zero steps means that it may not vary."""

    def draw() -> Any:
        if steps == 0 or random.random() < 0.6:
            return random.choice(choices)
        values = [random.choice(choices)]
        while len(values) < steps:
            values.append(random.choice(choices) if random.random() < 0.4 else values[-1])
        return values

    return draw


def rules(random: Random, step_seconds: int) -> Request:
    return some(
        random,
        random.choice([0, 0.15, 0.4]),
        max_scale_up=pick(random, 0, 1, 2, 3, 5),
        max_scale_down=pick(random, 0, 1, 2, 3, 5),
        scale_down_delay_seconds=pick(random, step_seconds, 2.5 * step_seconds, 9 * step_seconds),
        spare_servers=pick(random, 1, 2, 3),
        server_multiple=pick(random, 2, 3, 4),
        allowed_servers=lambda: random.sample(range(17), random.randint(2, 9)),
    )


def costs(random: Random, steps: int, may_reserve: bool) -> Request:
    request = some(random, 0.3, price=per_step(random, steps, 0, 0.5, 1, 2, 3))
    request |= some(random, 0.25, delay_cost=pick(random, 0.05, 0.5, 1))
    request |= some(random, 0.7, power_up_cost=pick(random, 0, 0.02, 0.5, 2, 7))
    if "power_up_cost" not in request or random.random() < 0.4:
        request["boot_seconds"] = random.choice([0, 60, 300, 450])
    kind = random.randrange(4)
    if kind <= 1:
        request["server_price"] = random.choice([0.17, 1, 3])
        if may_reserve and random.random() < 0.5:
            request["committed_price"] = random.choice([0, 0.1, 0.6])
            request |= some(random, 0.5, committed_servers=pick(random, 0, 2, 3, 7))
        return request
    request |= some(random, 0.3, cost_per=pick(random, "step", "hour"))
    request |= some(random, 0.1, price=per_step(random, steps, -1, 0.5, 1, 2))
    if kind == 2:
        return request | {"cost_curve": [random.randint(0, 6) for _ in range(random.randint(2, 5))]}
    idle, peak, exponent = pick(random, 0.5, 2), pick(random, 0, 3, 6), pick(random, 0.5, 1.4, 2)
    return request | some(random, 0.6, idle_cost=idle, peak_cost=peak, cost_exponent=exponent)


def fleet(random: Random, steps: int, step_seconds: int, may_reserve: bool = True) -> Request:
    """Everything that describes one type of server. Zero steps keeps each bound to one number."""
    request = {"step_seconds": step_seconds} | rules(random, step_seconds)
    request |= costs(random, steps, may_reserve)
    request |= some(
        random,
        0.3,
        server_capacity=pick(random, 0.7, 2, 250),
        max_utilization=pick(random, 0.6, 0.8),
        min_servers=per_step(random, steps, 0, 1, 2, 6),
        initial_servers=pick(random, 0, 1, 5, 18),
        on_overload=pick(random, "error", "saturate", "saturate"),
    )
    # Without a cap, only these costs are sure to keep the best fleet small.
    needs_no_cap = request.keys().isdisjoint(
        ["price", "delay_cost", "committed_price", "cost_curve", "peak_cost"]
    )
    if not needs_no_cap or random.random() < 0.6:
        request["max_servers"] = per_step(random, steps, 7, 12, 14, 16, 16)()
    return request


def with_load(random: Random, request: Request, steps: int, period: float = 0) -> Request:
    """Adds a load of up to 8 servers: a noisy wave if there is a period, or else anything."""

    def work(step: int) -> float:
        if period:
            return 4 + 2.5 * math.sin(2 * math.pi * step / period) + random.uniform(-1, 1)
        return random.choice([0, random.randint(0, 6), random.uniform(0, 8)])

    capacity = request.get("server_capacity", 1)
    return request | {"load": [round(work(step) * 64) / 64 * capacity for step in range(steps)]}


def events(random: Random, seconds: int) -> Request:
    """A few that begin within this many seconds of the first step."""

    def event() -> Request:
        start = random.uniform(-0.1, 1.2) * seconds // 60 * 60
        times = [
            datetime(2026, 5, 4) + timedelta(seconds=start + length)
            for length in (0, 60 + random.uniform(0, 0.3) * seconds // 60 * 60)
        ]
        when: Request = {"start": times[0].isoformat(), "end": times[1].isoformat()}
        if random.random() < 0.3:
            when = {
                "days": random.choice(["daily", ["mon", "thu"]]),
                "start": f"{times[0]:%H:%M}",
                "end": f"{times[1]:%H:%M}",
            }
        effects: list[Request] = [
            {"load_factor": random.choice([0, 0.5, 2])},
            {"min_servers": random.choice([1, 6])},
            {"max_servers": random.choice([3, 8])},
            {"ignore": True},
        ]
        return when | random.choice(effects) | random.choice(effects)

    return {"start": MONDAY, "events": [event() for _ in range(random.randint(1, 3))]}


def with_events(random: Random, operation: str) -> Request:
    request = OPERATIONS[operation](random)
    seconds = len(request["load"]) * request["step_seconds"]
    if operation == "plan" and random.random() < 0.3:
        request |= {"hpa_utilization": 0.7} | some(random, 0.5, hpa_min_servers=pick(random, 3))
    return request | events(random, seconds + (5 * 86400 if operation == "plan" else 0))


def schedule(random: Random) -> Request:
    steps = random.randint(1, 6)
    request = with_load(random, fleet(random, steps, random.choice([60, 300, 3600])), steps)
    request |= some(random, 0.2, start=pick(random, MONDAY), include_load=pick(random, True))
    if "max_servers" in request:
        request |= some(random, 0.1, algorithm=pick(random, "approx"))
    return request


def backtest(random: Random) -> Request:
    steps = random.randint(1, 40)
    request = fleet(random, steps, random.choice([15, 60, 300, 300, 3600]))
    request = with_load(random, request, steps, random.choice([0, 12]))
    request |= some(random, 0.7, max_unserved=pick(random, 0, 0.001, 0.01, 0.2))
    if "committed_price" not in request:
        request |= some(random, 0.15, frontier=pick(random, True))
    return request | some(
        random,
        0.25,
        hpa_utilization=pick(random, 0.5, 0.7, 1),
        hpa_window_seconds=pick(random, 0, 100, 900),
        hpa_min_servers=pick(random, 1, 3),
        observed_servers=per_step(random, steps, 0, 4, 9, 20),
        include_unserved=pick(random, True),
        load_type=pick(random, "offered", "served", "served", "served"),
        name=pick(random, "web"),
    )


def recommend(random: Random) -> Request:
    steps = random.randint(1, 30)
    request = fleet(random, steps, random.choice([60, 300]), may_reserve=False)
    request = with_load(random, {"max_servers": 16} | request, steps, random.choice([0, 12]))
    request |= random.choice([{}, {"policy": "lazy"}, {"max_unserved": 0.01}])
    if random.random() < 0.4:
        request["observed_servers"] = per_step(random, steps, 0, 2, 4, 9)()
        request |= some(random, 0.8, load_type=pick(random, "served"))
    return request | some(
        random,
        0.4,
        current_servers=pick(random, 0, 3, 9, 30),
        forecast=lambda: with_load(random, request, random.randint(1, 9))["load"],
    )


def plan(random: Random) -> Request:
    step_seconds = random.choice([900, 3600, 7200])
    steps = random.choice([4, 8, 15, 22]) * 86400 // step_seconds
    request = fleet(random, 0, step_seconds, may_reserve=False)
    request.pop("initial_servers", None)
    period = random.choice([0, 1, 1, 7]) * 86400 / step_seconds
    request = with_load(random, request, steps, period) | {"start": MONDAY}
    return request | some(
        random,
        0.4,
        max_unserved=pick(random, 0.001, 0.05),
        repeat=pick(random, "day", "week"),
        max_changes=pick(random, 1, 2, 4, 30),
        name=pick(random, "web"),
    )


def mix(random: Random) -> Request:
    steps = random.randint(1, 4)
    types = [
        {
            "name": f"type {index}",
            "server_capacity": random.choice([1, 2, 0.7, random.uniform(0.5, 4)]),
            "server_price": per_step(random, steps, 0, 0.3, 1, 2.5)(),
            "power_up_cost": random.choice([0, 0.1, 2]),
            "max_servers": per_step(random, steps, 2, 4, 5)(),
        }
        | some(random, 0.3, min_servers=pick(random, 1, 2), initial_servers=pick(random, 1, 7))
        for index in range(random.randint(1, 3))
    ]
    request = with_load(random, {"step_seconds": 1800, "server_types": types}, steps)
    if random.random() < 0.3:  # at the very edge of what rounding forgives
        edge = types[0]["server_capacity"] * random.randint(1, 4) / (1 - 1e-12)
        request["load"][0] = edge * (1 + random.randint(-2, 2) * 2**-52)
    return request | some(random, 0.3, max_utilization=pick(random, 0.8))


OPERATIONS = {draw.__name__: draw for draw in [schedule, backtest, recommend, plan, mix]}
