"""Runs the real binary on loopback, for the system tests and the benchmark."""
from __future__ import annotations

import http.client
import json
import os
import signal
import socket
import subprocess
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("RIGHTSIZE_BUILD", ROOT / "build"))
BINARY = BUILD / "rightsize"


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


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Service:
    def __init__(
        self,
        *flags: Any,
        port: int = 0,
        env: dict[str, str] | None = None,
        wrapper: Sequence[str] = (),
    ) -> None:
        self._log = tempfile.NamedTemporaryFile()
        command = [*wrapper, str(BINARY), "serve", f"--port={port}", *map(str, flags)]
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
        lines = self.request("/metrics").body.decode().splitlines()
        return next(float(x.split()[-1]) for x in lines if x.startswith(f"rightsize_{name} "))

    def memory(self, field: str) -> int:
        """Bytes, for a field of /proc/PID/status such as VmRSS."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return 1024 * int(status.split(f"{field}:")[1].split()[0])

    def descriptors(self) -> int:
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def stop(self) -> None:
        self.process.send_signal(signal.SIGTERM)
        try:
            assert self.process.wait(60) == 0, self.log()[-3000:]
        finally:
            self.process.kill()
