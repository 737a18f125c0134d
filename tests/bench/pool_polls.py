"""Times a pool's polls against a real Prometheus with 14 days of 400 series."""
import http.client
import json
import math
import os
import statistics
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from typing import Any

from pools import listed, recommendation, write_pools
from real_prometheus import real_prometheus
from service import (
    ControlledService,
    Service,
    controlled_build_of,
    cpu_seconds,
    request,
    wait_until,
)
from timing import ms, times

SERIES, STEPS, POLLS = 400, 14 * 1440, 1000
POOLS, POLL_SECONDS, ROUNDS = 1000, 10, 12
NOW = ControlledService.START_TIME
FLEET = {
    "server_capacity": 200,
    "max_servers": 1000,
    "server_price": 1,
    "boot_seconds": 300,
    "max_unserved": 0.01,
}


def samples() -> Iterator[str]:
    def load_at(age: int) -> int:
        return 100 + round(50 * math.sin(age * 2 * math.pi / 1440)) + age * 7919 % 23

    ages = range(STEPS, -POLLS * POLL_SECONDS // 60 - 1, -1)
    ends = [f" {load_at(age)} {NOW - 60 * age}\n" for age in ages]
    for pod in range(SERIES):
        name = f'load{{pod="{pod}"}}'
        yield name + name.join(ends)


def samples_read(url: str, start: int, end: int, step: int) -> int:
    """Asks for a range of the pool's query, and returns how many samples Prometheus counted."""
    query = (
        f"{url}/api/v1/query_range?query=sum(load)&start={start}&end={end}&step={step}&stats=all"
    )
    with urllib.request.urlopen(query) as reply:
        return int(json.load(reply)["data"]["stats"]["samples"]["totalQueryableSamples"])


def warm_polls(program: Path, folder: Path, url: str) -> tuple[float, float, float]:
    """Returns the seconds to load, those of one poll, and the service's CPU seconds for it."""
    pool = {"load_query": "sum(load)", "parameters": FLEET}
    flags = [write_pools(folder, web=pool), "--prometheus-url", url]
    with ControlledService(*flags, binary=program) as web:
        started = time.perf_counter()
        wait_until(lambda: listed(web)["state"] == "ready", 600)
        loading, cpu, seconds = time.perf_counter() - started, web.cpu_seconds(), []
        # Like KEDA, it keeps its connection open.
        with closing(http.client.HTTPConnection("127.0.0.1", web.port)) as connection:
            for _ in range(POLLS):
                web.pass_time(POLL_SECONDS)
                started = time.perf_counter()
                connection.request("GET", "/v1/pools/web/recommendation")
                if "servers" not in (reply := json.load(connection.getresponse())):
                    raise RuntimeError(reply)
                seconds.append(time.perf_counter() - started)
        return loading, statistics.median(seconds), (web.cpu_seconds() - cpu) / POLLS


def pool_polls(baseline: Path | None) -> Iterator[list[Any]]:
    yield ["14 days of 400 series, in minutes", "Time", "Samples read", "Ratio"]
    with tempfile.TemporaryDirectory() as name, real_prometheus(Path(name), samples()) as (_, url):
        started, middle = time.perf_counter(), NOW - 30 * STEPS
        whole = samples_read(url, NOW - 60 * STEPS, middle, 60) + samples_read(url, middle, NOW, 60)
        whole_seconds = time.perf_counter() - started
        yield ["reading the whole history", ms(whole_seconds), f"{whole:,}", ""]

        loading, poll, cpu = warm_polls(ControlledService.binary, Path(name), url)
        # A poll's longest range is 11 minutes, and the present has a query of its own.
        tail = samples_read(url, NOW - 675, NOW, 15) + SERIES
        shares = f"1/{whole_seconds / poll:.0f} of the time, {tail / whole:.2%} of the samples"
        yield ["loading, once", ms(loading), "", ""]
        yield ["a warm poll", ms(poll), f"{tail:,}", shares]
        yield ["our own CPU time for it", ms(cpu), "", ""]
        if baseline:
            *_, old = warm_polls(controlled_build_of(baseline), Path(name), url)
            yield ["the baseline's", ms(old), "", f"{times(old, cpu)} ours"]


def small_pool(number: int) -> dict[str, Any]:
    load = f'load{{pod="{number % SERIES}"}} * {20 + number // SERIES}'
    return {"load_query": load, "current_servers_query": f"ceil({load} / 150)", "parameters": FLEET}


def queries_answered(url: str) -> float:
    lines = request(int(url.rsplit(":", 1)[1]), "/metrics").body.decode().splitlines()
    counts = (x for x in lines if x.startswith("prometheus_http_requests_total") and "query" in x)
    return sum(float(line.split()[-1]) for line in counts)


def poll_in_real_time(service: Service) -> list[tuple[int, float]]:
    """Each poll starts when it is due, whether or not the last has ended."""

    def poll(number: int, due: float) -> tuple[int, float]:
        return recommendation(service, f"p{number}").status, time.perf_counter() - due

    with ThreadPoolExecutor(64) as pollers:
        started, polls = time.perf_counter(), []
        for turn in range(POOLS * ROUNDS):
            due = started + turn * POLL_SECONDS / POOLS
            time.sleep(max(due - time.perf_counter(), 0))
            service.pass_time(POLL_SECONDS / POOLS)
            polls.append(pollers.submit(poll, turn % POOLS, due))
        return [ended.result() for ended in polls]


def many_pools(_bench: object) -> Iterator[list[Any]]:
    yield [f"{POOLS:,} pools on one core, each polled every {POLL_SECONDS} s", "Measured"]
    pools = {f"p{number}": small_pool(number) for number in range(POOLS)}
    one_core = ["taskset", "--cpu-list", str(min(os.sched_getaffinity(0)))]
    with tempfile.TemporaryDirectory() as name, real_prometheus(Path(name), samples()) as source:
        prometheus, url = source
        flags = [write_pools(Path(name), **pools), "--prometheus-url", url]
        with ControlledService(*flags, wrapper=one_core) as service:

            def is_ready() -> bool:
                time.sleep(1)
                return all(
                    x["state"] == "ready" for x in service.request("/v1/pools").json()["pools"]
                )

            def totals() -> list[float]:
                return [service.cpu_seconds(), cpu_seconds(prometheus.pid), queries_answered(url)]

            started = time.perf_counter()
            wait_until(is_ready, 1800)
            yield ["loading every history, once", f"{time.perf_counter() - started:.0f} s"]

            before, polls = totals(), poll_in_real_time(service)
            ours, theirs, queries = (
                (end - start) / (ROUNDS * POLL_SECONDS) for start, end in zip(before, totals())
            )
            waits = sorted(seconds for _, seconds in polls)
            yield ["polls that failed", f"{sum(x != 200 for x, _ in polls)} of {len(polls):,}"]
            yield ["the median wait", ms(waits[len(waits) // 2])]
            yield ["the longest wait", ms(waits[-1])]
            yield ["our CPU", f"{ours:.0%} of a core"]
            yield ["our memory", f"{service.memory('VmHWM') / 1e6:,.0f} MB"]
            yield ["queries to Prometheus", f"{queries:.0f} a second"]
            yield ["its CPU", f"{theirs:.0%} of a core"]
