"""Times a scan of an invented cluster against what Prometheus alone needs for the same queries."""
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any
from urllib.request import urlopen

from fake_prometheus import FakePrometheus, Query
from real_prometheus import real_prometheus
from service import BINARY, ROOT, ControlledService

sys.path.append(str(ROOT / "examples/cluster"))
from cluster import Past, Workload, as_lines  # noqa: E402

WORKLOADS, A_NAMESPACE, DAYS = 200, 10, 14


def run_scan(url: str, workloads: int) -> tuple[float, float, float]:
    """Its seconds, its CPU seconds and its peak memory in MB."""
    namespaces = ",".join(f"team-{n}" for n in range(workloads // A_NAMESPACE))
    flags = [f"--prometheus-url={url}", "--end=2026-05-29T00:00:00Z", f"--namespace={namespaces}"]
    started = time.perf_counter()
    with subprocess.Popen([BINARY, "scan", *flags], stdout=subprocess.PIPE) as process:
        peak_kb = 0
        # A child's own record of its peak would include this process, from which it was forked.
        with ThreadPoolExecutor() as reader:
            report = reader.submit(json.load, process.stdout)  # type: ignore[arg-type]
            while not report.done():
                status = Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")
                peak_kb = int(status[1].split()[0]) if status[1:] else peak_kb
                time.sleep(0.02)
        usage = os.wait4(process.pid, 0)[2]
    assert len(report.result()["workloads"]) == workloads
    return time.perf_counter() - started, usage.ru_utime + usage.ru_stime, peak_kb / 1000


def time_prometheus(url: str, workloads: int) -> float:
    """Records a scan's queries, and then sends them again, two at a time."""
    queries: list[Query] = []

    def send(query: Query) -> bytes:
        return bytes(urlopen(url + query.path, query.body.encode()).read())

    def record(query: Query) -> tuple[int, Any]:
        queries.append(query)
        return 200, json.loads(send(query))

    with FakePrometheus() as proxy:
        proxy.answer = record
        run_scan(proxy.url, workloads)
    started = time.perf_counter()
    with ThreadPoolExecutor(2) as threads:
        list(threads.map(send, queries))
    return time.perf_counter() - started


def scans(_: object) -> Iterator[list[Any]]:
    yield ["Workloads", "Scan", "Over Prometheus alone", "Our CPU time", "Our memory"]
    workloads = (
        Workload(f"team-{n // A_NAMESPACE}", f"app-{n}", 0.8 + n % 4 / 10, request=1, target=0.5)
        for n in range(WORKLOADS)
    )
    pasts = (Past(workload, ControlledService.START_TIME, DAYS) for workload in workloads)
    samples = as_lines(each for past in pasts for each in past.series())
    with tempfile.TemporaryDirectory() as folder, real_prometheus(Path(folder), samples) as (
        _,
        url,
    ):
        for count in WORKLOADS // 10, WORKLOADS:
            alone = time_prometheus(url, count)
            seconds, cpu, memory = run_scan(url, count)
            yield [
                count,
                f"{seconds:.1f} s",
                f"{seconds / alone:.2f}",
                f"{cpu:.1f} s",
                f"{memory:.0f} MB",
            ]
