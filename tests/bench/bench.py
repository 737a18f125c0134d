"""Print the tables of docs/performance.md and docs/autoscaling.md, from one run."""
import argparse
import io
import math
import statistics
import timeit
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import highs
import numpy as np
import obey
import pandas
import purchases
import timetables
import workloads
from pool_polls import many_pools, pool_polls
from scans import scans
from service import Service, controlled_build_of
from timing import Timing, http_timer, in_process, in_turns, ms, over_http, times, under_wrk
from waits import waits
from workloads import Trace, body

MONTH, YEAR = 43_200, 525_600
LINEAR: dict[str, Any] = {"power_up_cost": 60}
QUADRATIC: dict[str, Any] = {"power_up_cost": 60, "peak_cost": 3, "cost_exponent": 2}
Rows = Iterator[list[Any]]


@dataclass
class Bench:
    service: Service
    trace: Trace
    real_traces: list[Trace]
    curves: dict[str, list[float]]
    integer_seconds: float
    baseline: Path | None

    def request(self, steps: int, fleet: int, **parameters: Any) -> bytes:
        return body(self.trace.scaled(steps, 0.9 * fleet), max_servers=fleet, **parameters)

    def http(self, steps: int, fleet: int, **parameters: Any) -> Timing:
        return over_http(self.service, self.request(steps, fleet, **parameters))


def measured(what: str, request: bytes) -> Timing:
    timing = in_process(what, request)
    assert timing
    return timing


def solver_timer(build: str, request: bytes) -> Callable[[], float]:
    return lambda: measured(build, request).seconds


def versus(task: str, ours: Timing, name: str, rival: Timing, same_cost: bool = True) -> list[str]:
    if same_cost and not math.isclose(ours.cost, rival.cost, rel_tol=1e-9):
        raise RuntimeError(f"{task}: we found {ours.cost}, and {name} {rival.cost}")
    return [task, ms(ours.seconds), name, ms(rival.seconds), times(rival.seconds, ours.seconds)]


def rivals(bench: Bench) -> Rows:
    yield ["Task, 1,000 servers", "rightsize", "Beside", "Its time", "Its time over ours"]
    cost, seconds = highs.solve_flat(bench.trace.scaled(MONTH, 900), 1000, 60)
    ours = bench.http(MONTH, 1000, **LINEAR)
    yield versus("month, linear, whole request", ours, "HiGHS, solve alone", Timing(seconds, cost))
    for name, curve in (("linear", LINEAR), ("quadratic", QUADRATIC)):
        request, task = bench.request(YEAR, 1000, **curve), f"year, {name}, whole request"
        ours = over_http(bench.service, request)
        yield versus(task, ours, "jansson, read and write", measured("jansson", request), False)
    one_pass = measured("one_pass", request)
    yield [task, ms(ours.seconds), "one pass over the bytes", ms(one_pass.seconds)] + [
        f"1/{ours.seconds / one_pass.seconds:.0f}"
    ]
    ours, task = measured("best", request), "year, quadratic, solver alone"
    yield versus(task, ours, "five-count method", measured("five_counts", request))
    yield versus(task, ours, "our scalar build", measured("scalar", request))
    request = bench.request(288, 1000, **QUADRATIC)
    ours, rival = measured("best", request), measured("shortest_path", request)
    yield versus("288 steps, quadratic, solver alone", ours, "O(T m^2) shortest path", rival)


def files(bench: Bench) -> Rows:
    yield ["Year, linear, whole request", "Body", "Time", "Over the array"]
    written = workloads.as_files(bench.trace.scaled(YEAR, 900))
    array, table, export = written.values()
    path = "/v1/schedule?power_up_cost=60"
    cases = {
        "JSON array": (array, path),
        "CSV with RFC 3339 times": (table, path),
        "the same, with milliseconds and offsets": (table.replace(b"Z,", b".000+00:00,"), path),
        "Prometheus export": (export, path),
        "JSON array, CSV reply": (array, f"{path}&format=csv"),
    }
    best = in_turns([http_timer(bench.service, *case) for case in cases.values()])
    first = best[0]
    for (name, (request, _)), seconds in zip(cases.items(), best):
        yield [name, f"{len(request) / 1e6:.1f} MB", ms(seconds), times(seconds, first)]
    for name, dated in (("times left as text", False), ("times parsed", ["time"])):
        reads = timeit.repeat(
            lambda: pandas.read_csv(io.BytesIO(table), parse_dates=dated), number=1, repeat=3
        )
        yield [f"pandas' read_csv alone, {name}", "", ms(min(reads)), times(min(reads), first)]


def kernels(bench: Bench) -> Rows:
    builds = ["scalar", "portable", "avx2", "avx512"]
    tariff = tariff_for(YEAR)
    yield ["Year, 1,000 servers, solver alone", *builds, "scalar over best"]
    models = {
        "linear": LINEAR,
        "linear, varying price": LINEAR | tariff,
        "quadratic": QUADRATIC,
        "quadratic, varying price": QUADRATIC | tariff,
        "exponent 1.4": QUADRATIC | {"cost_exponent": 1.4},
        "delay term": LINEAR | {"delay_cost": 0.1},
        "convex table": LINEAR | {"cost_curve": [1, 1.1, 1.4, 2, 3]},
    }
    requests = {name: bench.request(YEAR, 1000, **model) for name, model in models.items()}
    present = [build for build in builds if in_process(build, requests["linear"])]
    timers = [solver_timer(build, request) for request in requests.values() for build in present]
    for name, seconds in zip(requests, np.reshape(in_turns(timers), (len(requests), -1))):
        absent = ["-"] * (len(builds) - len(present))
        yield [name, *map(ms, seconds), *absent, times(seconds[0], min(seconds))]


def curves(bench: Bench) -> Rows:
    yield ["Month, 10,000 servers, whole request", "Time", "Over quadratic"]
    quadratic = bench.http(MONTH, 10_000, **QUADRATIC).seconds
    yield ["quadratic", ms(quadratic), "1.0x"]
    for name, points in bench.curves.items():
        run = bench.http(MONTH, 10_000, cost_curve=points, power_up_cost=60 * points[0])
        yield [name, ms(run.seconds), times(run.seconds, quadratic)]


def steps(bench: Bench) -> Rows:
    yield ["Curve", "Steps", "Whole request", "Over a tenth", "Peak memory", "Extra bytes a step"]
    for name, curve in (("linear", LINEAR), ("quadratic", QUADRATIC)):
        before = 0.0
        for count in (YEAR // 10, YEAR, 10 * YEAR):
            request = bench.request(count, 1000, **curve)
            with Service("--workers=1") as fresh:
                over_http(fresh, bench.request(10, 1000, **curve))
                idle = fresh.memory("VmHWM")
                run = over_http(fresh, request)
                peak = fresh.memory("VmHWM") - idle
            growth = times(run.seconds, before) if before else ""
            extra = (peak - len(request) - run.reply_bytes) / count
            yield [
                name,
                f"{count:,}",
                ms(run.seconds),
                growth,
                f"{peak / 1e6:.1f} MB",
                round(extra),
            ]
            before = run.seconds


def fleets(bench: Bench) -> Rows:
    yield [
        "100,000 steps, fleet",
        "Curve",
        "exact",
        "Peak memory",
        "approx",
        "approx cost over exact",
    ]
    points = list(bench.curves.values())[-1]
    table = {"cost_curve": points, "power_up_cost": 60 * points[0]}
    for name, curve in (("linear", LINEAR), ("quadratic", QUADRATIC), ("measured", table)):
        for power in (1, 3, 6, 9):
            with Service("--workers=1") as fresh:
                idle = fresh.memory("VmHWM")
                exact = over_http(fresh, bench.request(100_000, 10**power, **curve))
                peak = f"{(fresh.memory('VmHWM') - idle) / 1e6:.1f} MB"
            approx = bench.http(100_000, 10**power, algorithm="approx", **curve)
            loss = f"{approx.cost / exact.cost:.3f}"
            yield [f"10^{power}", name, ms(exact.seconds), peak, ms(approx.seconds), loss]


def tariff_for(count: int) -> dict[str, Any]:
    return {"price": np.round(1.5 + np.sin(np.arange(count) * 2 * np.pi / 1440), 2).tolist()}


def rules(bench: Bench) -> Rows:
    yield [
        "Month, 1,000 servers",
        "Limit",
        "Time",
        "Over no rules",
        "Ten months over one",
        "HiGHS over ours",
    ]
    for name, varies in (("linear", False), ("quadratic, varying price", True)):
        models = {n: QUADRATIC | tariff_for(n) if varies else LINEAR for n in (MONTH, 10 * MONTH)}
        plain = bench.http(MONTH, 1000, **models[MONTH]).seconds
        for limit in (1, 10):
            limits = {"max_scale_up": limit, "max_scale_down": limit}
            month, longer = (bench.http(n, 1000, **model, **limits) for n, model in models.items())
            row = [
                name,
                limit,
                ms(month.seconds),
                times(month.seconds, plain),
                times(longer.seconds, month.seconds),
            ]
            if varies:
                yield row + [""]
                continue
            cost, seconds = highs.solve_flat(bench.trace.scaled(MONTH, 900), 1000, 60, limit)
            yield row + versus(name, month, "HiGHS", Timing(seconds, cost))[-1:]


def small(bench: Bench) -> Rows:
    yield ["Under wrk", "Requests a second", "p50", "p99", "Share of /healthz"]
    health = under_wrk(bench.service, "/healthz", None)
    yield ["/healthz", f"{health[0]:,.0f}", *health[1:], "100%"]
    for name, curve in (("linear", LINEAR), ("quadratic", QUADRATIC)):
        rate, p50, p99 = under_wrk(bench.service, "/v1/schedule", bench.request(288, 1000, **curve))
        yield [f"288 steps, {name}", f"{rate:,.0f}", p50, p99, f"{rate / health[0]:.1%}"]


def online(bench: Bench) -> Rows:
    yield [
        "1,000 servers, whole request",
        "14 days of minutes",
        "Over the first",
        "140 days over 14",
    ]
    boot = {"boot_seconds": 300}
    risk = boot | {"max_unserved": 0.01}
    groups: dict[str, dict[str, dict[str, Any]]] = {
        "/v1/recommend": {
            "recommendation, quadratic": QUADRATIC,
            "with boot_seconds": QUADRATIC | boot,
            "with max_unserved": QUADRATIC | risk,
            "with max_unserved, in money": {"server_price": 0.1} | risk,
        },
        "/v1/backtest": {
            "backtest, linear": LINEAR,
            "with max_unserved": LINEAR | risk,
            "with the frontier": LINEAR | risk | {"frontier": True},
        },
    }
    for path, cases in groups.items():
        timers = [
            http_timer(bench.service, bench.request(count, 1000, step_seconds=60, **case), path)
            for case in cases.values()
            for count in (20_160, 201_600)
        ]
        best = in_turns(timers)
        for name, short, long in zip(cases, best[::2], best[1::2]):
            yield [name, ms(short), times(short, best[0]), times(long, short)]


def plans(bench: Bench) -> Rows:
    yield ["8 weeks of minutes, 1,000 servers, whole request", "Time", "Over a quadratic schedule"]
    dated = {"step_seconds": 60, "start": "2026-01-05T00:00:00Z", "timezone": "Europe/Berlin"}
    schedule = bench.http(80_640, 1000, **QUADRATIC).seconds
    yield ["schedule, quadratic", ms(schedule), "1.0x"]
    for name, model in (("in money", {"server_price": 0.1}), ("quadratic", QUADRATIC)):
        request = bench.request(80_640, 1000, boot_seconds=300, **dated, **model)
        seconds = over_http(bench.service, request, "/v1/plan").seconds
        yield [f"plan, {name}", ms(seconds), times(seconds, schedule)]


def unseen_weeks(bench: Bench) -> Rows:
    return timetables.unseen_weeks(bench.service, plannable(bench))


def plans_with_events(bench: Bench) -> Rows:
    return timetables.with_events(bench.service, plannable(bench))


def plannable(bench: Bench) -> list[Trace]:
    return bench.real_traces or [Trace("generated", bench.trace.load[:80_640], 60)]


def waiting(bench: Bench) -> Rows:
    return waits(bench.trace, bench.baseline)


def polls(bench: Bench) -> Rows:
    return pool_polls(bench.baseline)


def commitments(bench: Bench) -> Rows:
    return purchases.commitments(bench.service, bench.trace)


def mixes(bench: Bench) -> Rows:
    return purchases.mixes(bench.service, bench.trace, bench.integer_seconds)


def backtests(bench: Bench, parameters: Callable[[Trace], dict[str, Any]]) -> dict[str, Any]:
    """Each trace at a peak of 200 servers' worth."""
    replies = {}
    for trace in bench.real_traces or [Trace("generated", bench.trace.load[:MONTH], 60)]:
        load = trace.load * (200 / trace.load.max())
        request = body(load, step_seconds=trace.step_seconds, **parameters(trace))
        replies[trace.name] = bench.service.request("/v1/backtest", request).json()["policies"]
    return replies


def with_means(table: dict[str, list[float]]) -> dict[str, list[float]]:
    columns = zip(*table.values())
    return table | {"geometric mean": [statistics.geometric_mean(column) for column in columns]}


def holding(bench: Bench) -> Rows:
    """No boot, and a start that costs an hour of idling."""
    yield ["Cost over the optimum", "adaptive", "lazy", "HPA, 5 min window", "HPA, 1 h window"]
    usual, patient = (
        backtests(
            bench, lambda t: {"power_up_cost": 3600 / t.step_seconds, "hpa_window_seconds": window}
        )
        for window in (300, 3600)
    )
    table = {
        trace: [policies[name]["ratio"] for name in ("adaptive", "lazy", "hpa")]
        + [patient[trace]["hpa"]["ratio"]]
        for trace, policies in usual.items()
    }
    for trace, ratios in with_means(table).items():
        yield [trace, *(f"{ratio:.3f}" for ratio in ratios)]


def at_equal_risk(
    bench: Bench, target: float, load_type: str
) -> tuple[dict[str, float], dict[str, list[float]]]:
    """What adaptive dropped, and its cost over each rival that is tuned to drop no more."""
    fleet = {"server_price": 1, "boot_seconds": 300, "load_type": load_type}
    ours = {
        name: p["adaptive"]
        for name, p in backtests(bench, lambda _: fleet | {"max_unserved": target}).items()
    }
    rivals = backtests(bench, lambda t: fleet | {"max_unserved": ours[t.name]["unserved_load"]})
    ratios = {
        name: [
            outcome["cost"] / rivals[name][rival]["cost"] for rival in ("hpa_tuned", "static_tuned")
        ]
        for name, outcome in ours.items()
    }
    return {name: outcome["unserved_load"] for name, outcome in ours.items()}, with_means(ratios)


def risk(bench: Bench, load_type: str = "offered") -> Rows:
    """A boot of 5 minutes, which is all that a start costs."""
    targets = (0.01, 0.001)
    yield ["Trace"] + [
        heading
        for target in targets
        for heading in (
            f"Unserved, at {target:.1%}",
            "Over the best HPA",
            "Over the best fixed fleet",
        )
    ]
    results = [at_equal_risk(bench, target, load_type) for target in targets]
    for trace in results[0][1]:
        row = [trace]
        for unserved, ratios in results:
            row += [f"{unserved[trace]:.3%}" if trace in unserved else ""]
            row += [f"{ratio:.2f}" for ratio in ratios[trace]]
        yield row


def closed_loop(bench: Bench) -> Rows:
    """The same, where every policy sees only the load that its own ready servers carry."""
    return risk(bench, "served")


def advice(bench: Bench) -> Rows:
    """Advice for 0.1% from two thirds of each trace, obeyed by an independent HPA on the rest."""
    yield ["Trace", "Advice", "Unserved later", "Over the best HPA for those days"]
    fleet = {"boot_seconds": 60, "min_servers": 2, "max_unserved": 0.001, "load_type": "served"}
    for trace in bench.real_traces or [Trace("generated", bench.trace.load[:MONTH], 60)]:
        load, step = trace.load * (20 / trace.load.max()), int(trace.step_seconds)
        past, future = np.split(load, [len(load) * 2 // 3])
        earlier, later = (
            bench.service.request("/v1/backtest", body(part, step_seconds=step, **fleet)).json()
            for part in (past, future)
        )
        settings = earlier["advice"]["hpa"]["settings"]
        obeyed = obey.run_hpa(obey.Fleet(60), list(future), step, settings, is_capped=True)
        ratio = obeyed.server_hours / later["policies"]["hpa_tuned"]["server_hours"]
        words = "{hpa_utilization:.0%}, {hpa_window_seconds} s, at least {hpa_min_servers}"
        yield [trace.name, words.format(**settings), f"{obeyed.unserved:.3%}", f"{ratio:.2f}"]


SPEED: list[Callable[[Bench], Rows]] = [rivals, files, kernels, curves, steps, fleets, rules, small]
SPEED += [online, plans, polls, many_pools, waiting, commitments, mixes, scans]
QUALITY: list[Callable[[Bench], Rows]] = [
    holding,
    risk,
    closed_loop,
    advice,
    unseen_weeks,
    plans_with_events,
]
TABLES: dict[str, Callable[[Bench], Rows]] = {t.__name__: t for t in SPEED + QUALITY}


def print_table(rows: Iterable[list[Any]]) -> None:
    for number, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if number == 0:
            print("|---" * len(row) + "|")
    print()


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, help="real traces, to use for every table")
    parser.add_argument("--traces", nargs="+", help="only these of the folder's, without .csv")
    parser.add_argument(
        "--column", action="append", default=[], help="load columns; * is a wildcard"
    )
    parser.add_argument("--step-seconds", type=float, default=300, help="for traces with no times")
    parser.add_argument("--curves", type=Path, help=f"like {workloads.CURVES_FILE} in the folder")
    parser.add_argument("--only", nargs="+", choices=TABLES, default=list(TABLES))
    parser.add_argument("--integer-seconds", type=float, default=15, help="for HiGHS on a mix")
    parser.add_argument("--baseline", type=Path, help="another build's program, to compare with")
    given = parser.parse_args()
    if given.baseline and "polls" in given.only:
        if not (program := controlled_build_of(given.baseline)).exists():
            parser.error(f"polls needs {program}: run scripts/build-tests in the baseline's tree")

    real, curves_file = [], given.curves
    if given.folder:
        real = workloads.read_traces(given.folder, given.traces, given.column, given.step_seconds)
        curves_file = curves_file or next(given.folder.glob(workloads.CURVES_FILE), None)
    points = workloads.read_curves(curves_file) if curves_file else workloads.GENERATED_CURVES
    trace = workloads.generated_trace(YEAR)
    if real:
        trace = Trace("joined", np.concatenate([t.load / t.load.max() for t in real]), 60)
    with Service() as service:
        for name in given.only:
            print_table(
                TABLES[name](
                    Bench(service, trace, real, points, given.integer_seconds, given.baseline)
                )
            )


if __name__ == "__main__":
    main()
