"""Runs a real Prometheus or VictoriaMetrics on loopback, with the history that it is given."""
import subprocess
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from service import request, reserved_port, wait_until


@contextmanager
def real_prometheus(
    folder: Path, samples: Iterable[str], config: str = "global: {}"
) -> Iterator[tuple[subprocess.Popen[bytes], str]]:
    """Each sample is a line of OpenMetrics with a time. It yields the process and its URL."""
    with open(folder / "history", "w") as history:
        history.writelines(samples)
        history.write("# EOF\n")
    (folder / "prometheus.yml").write_text(config)
    backfill = "promtool tsdb create-blocks-from openmetrics --max-block-duration=720h history data"
    subprocess.run(backfill.split(), cwd=folder, check=True, capture_output=True)
    with reserved_port() as port:
        command = ["prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data"]
        command += ["--storage.tsdb.retention.time=1y", f"--web.listen-address=127.0.0.1:{port}"]
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
            try:
                wait_until(lambda: request(port, "/-/ready").status == 200)
                yield process, f"http://127.0.0.1:{port}"
            finally:
                process.kill()


@contextmanager
def real_victoria_metrics(
    folder: Path, samples: Iterable[str]
) -> Iterator[tuple[subprocess.Popen[bytes], str]]:
    """The same for VictoriaMetrics, whose times are in milliseconds."""
    lines = [f"{sample.rstrip()}000\n" for sample in samples]
    lines.append("all_stored 1 1700000000000\n")
    probe = "/api/v1/query?query=all_stored&time=1700000001&nocache=1"
    with reserved_port() as port:
        command = ["victoria-metrics", "-storageDataPath=data", "-retentionPeriod=100y"]
        command.append(f"-httpListenAddr=127.0.0.1:{port}")
        with subprocess.Popen(command, cwd=folder, stderr=subprocess.DEVNULL) as process:
            try:
                wait_until(lambda: request(port, "/health").status == 200)
                request(port, "/api/v1/import/prometheus", "".join(lines).encode())
                wait_until(
                    lambda: request(port, "/internal/force_flush").status == 200
                    and request(port, probe).json()["data"]["result"]
                )
                yield process, f"http://127.0.0.1:{port}"
            finally:
                process.kill()


REAL_SOURCES = [real_prometheus, real_victoria_metrics]
