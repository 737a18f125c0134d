"""A real fleet that obeys rightsize, all on loopback. Run it with scripts/demo [offered].

Workers of limited capacity run behind HAProxy. Prometheus scrapes their own counters, a pool reads
those, and deploy/autoscale-loop.sh passes its count on. The demand triples, and later falls.
"""
from __future__ import annotations

import http.client
import json
import math
import os
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from queue import Queue
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

CAPACITY = 20  # requests a second that one worker really carries
STATED_CAPACITY = 22  # what the pool is told, which is a little hopeful, as such figures are
BOOT_SECONDS = 2
MAX_WORKERS = 20
DEMANDS = [50, 150, 30]

# A demand is followed once the fleet has fitted it for this many polls in a row.
SETTLED_POLLS = 4
PATIENCE_POLLS = 90


def fits(workers: int, demand: int) -> bool:
    return demand <= workers * CAPACITY <= 1.5 * demand + 2 * CAPACITY


@contextmanager
def running(*command: Any, **options: Any) -> Iterator[None]:
    """Runs a command in a process group of its own, and ends that group afterwards."""
    options |= {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(
        [str(word) for word in command], start_new_session=True, **options
    ) as child:
        try:
            yield
        finally:
            os.killpg(child.pid, signal.SIGKILL)


def reserve_port(stack: ExitStack) -> int:
    """A server can still bind it, because both sockets set SO_REUSEADDR."""
    holder = stack.enter_context(socket.socket())
    holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
    holder.bind(("127.0.0.1", 0))
    return int(holder.getsockname()[1])


class Fleet:
    """Starts and stops workers. Over HTTP, /metrics gives their count and /scale sets it."""

    def __init__(self, stack: ExitStack) -> None:
        self.ports = [reserve_port(stack) for _ in range(MAX_WORKERS)]
        self.workers: list[ExitStack] = []
        self.orders: Queue[int] = Queue()
        self.lock = threading.Lock()
        self.is_closed = False
        fleet = self

        class Handler(BaseHTTPRequestHandler):
            def do_GET(self) -> None:
                self.send_response(200)
                self.send_header("Content-Type", "text/plain; version=0.0.4")
                self.end_headers()
                self.wfile.write(b"workers %d\n" % len(fleet.workers))

            def do_POST(self) -> None:
                count = int(self.rfile.read(int(self.headers["Content-Length"])))
                fleet.scale_to(count)
                fleet.orders.put(count)
                self.do_GET()

            def log_message(self, *_: Any, **__: Any) -> None:
                pass

        server = stack.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), Handler))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        stack.callback(self.scale_to, 0, for_good=True)
        stack.callback(server.shutdown)
        self.port = server.server_port

    def scale_to(self, count: int, for_good: bool = False) -> None:
        with self.lock:
            self.is_closed |= for_good
            while len(self.workers) > count:
                self.workers.pop().close()
            while len(self.workers) < count and not self.is_closed:
                program, port = Path(__file__).with_name("worker.py"), self.ports[len(self.workers)]
                self.workers.append(ExitStack())
                self.workers[-1].enter_context(
                    running(sys.executable, program, port, CAPACITY, BOOT_SECONDS)
                )


class Users:
    """Sends `demand` requests a second, whether or not they are served."""

    def __init__(self, stack: ExitStack, port: int) -> None:
        self.port, self.demand = port, 0
        self.sent = self.served = 0
        self.stopped = threading.Event()
        threading.Thread(target=self.send, daemon=True).start()
        stack.callback(self.stopped.set)

    def send(self) -> None:
        due = time.monotonic()
        while not self.stopped.wait(max(due - time.monotonic(), 0)):
            due = max(due + 1 / max(self.demand, 1), time.monotonic() - 1)
            connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=1)
            with suppress(OSError, http.client.HTTPException):
                connection.request("GET", "/work")
                self.served += connection.getresponse().status == 200
            connection.close()
            self.sent += 1


def write_settings(folder: Path, fleet: Fleet, front_port: int, load_type: str | None) -> None:
    (folder / "haproxy.cfg").write_text(
        "defaults\n mode http\n timeout connect 1s\n timeout client 5s\n timeout server 5s\n"
        " retries 3\n option redispatch 1\n"
        f"listen web\n bind 127.0.0.1:{front_port}\n balance roundrobin\n"
        " default-server check inter 200ms fall 1 rise 1\n"
        + "".join(f" server worker{port} 127.0.0.1:{port}\n" for port in fleet.ports)
    )
    targets = [{"targets": [f"127.0.0.1:{port}" for port in [fleet.port, *fleet.ports]]}]
    job = {"job_name": "web", "scrape_interval": "1s", "static_configs": targets}
    (folder / "prometheus.yml").write_text(json.dumps({"scrape_configs": [job]}))
    parameters = {
        "step_seconds": 2,
        "server_capacity": STATED_CAPACITY,
        "boot_seconds": BOOT_SECONDS,
        "min_servers": 1,
        "max_servers": MAX_WORKERS,
    } | ({"load_type": load_type} if load_type else {})
    pool = {
        "load_query": "sum(rate(requests_served_total[4s]))",
        "current_servers_query": "workers",
        "history_seconds": "10m",
        "sample_seconds": 1,
        "parameters": parameters,
    }
    (folder / "pools.json").write_text(json.dumps({"pools": {"web": pool}}))


def follow(fleet: Fleet, users: Users, demand: int, say: Callable[[str], None]) -> bool:
    """Sets the demand, and returns whether the fleet comes to fit it."""
    users.demand, fitted = demand, 0
    for _ in range(PATIENCE_POLLS):
        sent, served = users.sent, users.served
        workers = fleet.orders.get(timeout=120)
        share = (users.served - served) / max(users.sent - sent, 1)
        say(
            f"demand {demand:3}/s  served {min(share, 1):4.0%}  workers {workers:2} {'#' * workers}"
        )
        fitted = fitted + 1 if fits(workers, demand) else 0
        if fitted == SETTLED_POLLS:
            return True
    return False


def run(
    binary: Path, load_type: str | None = None, say: Callable[[str], None] = print
) -> list[int]:
    """Returns the demands that the fleet followed, up to the first that it did not."""
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        front, prometheus, rightsize = (reserve_port(stack) for _ in range(3))
        fleet = Fleet(stack)
        write_settings(folder, fleet, front, load_type)
        fleet.scale_to(math.ceil(DEMANDS[0] / CAPACITY))
        commands: list[list[Any]] = [
            ["haproxy", "-f", "haproxy.cfg"],
            ["prometheus", "--config.file=prometheus.yml", "--storage.tsdb.path=data"]
            + [f"--web.listen-address=127.0.0.1:{prometheus}"],
            [binary.resolve(), "serve", f"--port={rightsize}", "--pools=pools.json"]
            + [f"--prometheus-url=http://127.0.0.1:{prometheus}"],
            [ROOT / "deploy/autoscale-loop.sh"]
            + [f"http://127.0.0.1:{rightsize}/v1/pools/web/recommendation"]
            + ["curl", "-sS", f"http://127.0.0.1:{fleet.port}/scale", "--data"],
        ]
        path = f"{os.environ['PATH']}:/usr/sbin"
        environment = {"PATH": path, "POLL_SECONDS": "1"}
        for command in commands:
            stack.enter_context(running(*command, cwd=folder, env=environment))

        users = Users(stack, front)
        for index, demand in enumerate(DEMANDS):
            if not follow(fleet, users, demand, say):
                return DEMANDS[:index]
    return DEMANDS


if __name__ == "__main__":
    print("Starting the workers, HAProxy, Prometheus and rightsize. This takes about a minute.")
    followed = run(ROOT / "build/rightsize", sys.argv[1] if sys.argv[1:] else None)
    print("The fleet followed the demand." if followed == DEMANDS else "The fleet did not follow.")
    sys.exit(followed != DEMANDS)
