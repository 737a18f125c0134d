"""Runs the real binary on loopback, for the system tests and the benchmark."""
from __future__ import annotations

import http.client
import json
import math
import mmap
import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RIGHTSIZE_BUILD", ROOT / "build"))
BINARY = BUILD / "rightsize"

# A request with this power_up_cost waits at a ControlledService's gate; see controls.h.
HELD_POWER_UP_COST = 777
# And with this one, its schedule is corrupted.
CORRUPTED_POWER_UP_COST = 778


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    body: bytes

    def json(self) -> Any:
        return json.loads(self.body)


def request(port: int, path: str, body: Any = None, **headers: str) -> Reply:
    """GET, or POST if there is a body. One that is not bytes goes as JSON."""
    if body is not None and not isinstance(body, bytes):
        body = json.dumps(body).encode()
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    try:
        named = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, named)
        reply = connection.getresponse()
        return Reply(reply.status, reply.headers, reply.read())
    finally:
        connection.close()


def cpu_seconds(process: int) -> float:
    fields = Path(f"/proc/{process}/stat").read_text().rsplit(")", 1)[1].split()
    return (int(fields[11]) + int(fields[12])) / os.sysconf("SC_CLK_TCK")


def wait_until(condition: Callable[[], Any], seconds: float = 60) -> Any:
    """Return the condition's first true value. A refused connection counts as not yet."""
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if value := condition():
                return value
        except ConnectionError:
            pass
        time.sleep(0.02)
    raise TimeoutError(f"not within {seconds} s")


@contextmanager
def reserved_port() -> Iterator[int]:
    """A port that nothing listens on, and that the kernel gives to nobody else meanwhile.

    A server that is told its number can still bind it, because both set SO_REUSEADDR.
    """
    with socket.socket() as holder:
        holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        holder.bind(("127.0.0.1", 0))
        yield int(holder.getsockname()[1])


class Service:
    binary = BINARY

    def __init__(
        self,
        *flags: Any,
        port: int = 0,
        env: dict[str, str] | None = None,
        wrapper: Sequence[str] = (),
        binary: Path | None = None,
    ) -> None:
        self._log = tempfile.NamedTemporaryFile()
        command = [
            *wrapper,
            str(binary or self.binary),
            "serve",
            f"--port={port}",
            *map(str, flags),
        ]
        self.process = subprocess.Popen(command, stderr=self._log, env=os.environ | (env or {}))
        wait_until(lambda: "\n" in self.log() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()
        self.url: str = json.loads(self.log().splitlines()[0])["url"]
        self.port = int(self.url.rsplit(":", 1)[1])

    def __enter__(self) -> Service:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def request(self, path: str, body: Any = None, **headers: str) -> Reply:
        return request(self.port, path, body, **headers)

    def log(self) -> str:
        return Path(self._log.name).read_text()

    def metric(self, name: str) -> float:
        """The value of rightsize_NAME, or NaN. The name includes any labels."""
        lines = self.request("/metrics").body.decode().splitlines()
        values = (float(x.split()[-1]) for x in lines if x.startswith(f"rightsize_{name} "))
        return next(values, math.nan)

    def memory(self, field: str) -> int:
        """Bytes, for a field of /proc/PID/status such as VmRSS."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(status.split(f"{field}:")[1].split()[0])

    def cpu_seconds(self) -> float:
        return cpu_seconds(self.process.pid)

    def descriptors(self) -> int:
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def pass_time(self, seconds: float) -> None:
        """Nothing to do here, because this service's clock runs by itself."""

    def wait_until(self, condition: Callable[[], Any]) -> Any:
        """Like the function, while the service's time passes."""

        def after_a_moment() -> Any:
            self.pass_time(0.2)
            return condition()

        return wait_until(after_a_moment)

    def stop(self) -> None:
        self.process.send_signal(signal.SIGTERM)
        try:
            self.wait_until(lambda: self.process.poll() is not None)
            assert self.process.returncode == 0, self.log()[-3000:]
        finally:
            self.process.kill()


def controlled_build_of(program: Path) -> Path:
    return program.parent / "tests/rightsize_controlled"


class ControlledService(Service):
    """The same program, linked with a clock that only the test moves and a gate for workers."""

    binary = controlled_build_of(BINARY)
    START_TIME = 1_780_012_800  # 2026-05-29T00:00:00Z

    # The members of struct controls.
    _ELAPSED_US, _START_TIME, _GATE_OPEN, _HELD = range(4)

    def __init__(self, *flags: Any, now: int = START_TIME, **options: Any) -> None:
        self._file = tempfile.NamedTemporaryFile()
        self._file.truncate(32)
        self._controls = memoryview(mmap.mmap(self._file.fileno(), 32)).cast("q")
        self._controls[self._START_TIME] = now
        options["env"] = options.get("env", {}) | {"RIGHTSIZE_TEST_CONTROLS": self._file.name}
        super().__init__(*flags, **options)

    def pass_time(self, seconds: float) -> None:
        self._controls[self._ELAPSED_US] += round(seconds * 1e6)

    def open_gate(self) -> None:
        self._controls[self._GATE_OPEN] = 1

    def held(self) -> int:
        """How many workers are waiting at the gate."""
        return int(self._controls[self._HELD])
