"""Ways to time things: over HTTP, in-process, and under wrk."""
import re
import socket
import statistics
import subprocess
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from service import BUILD, Service


@dataclass
class Timing:
    seconds: float
    cost: float = 0
    reply_bytes: int = 0


def _round_trip(connection: socket.socket, message: bytes, room: bytearray) -> Timing:
    """On a bare socket, so that the client adds next to nothing."""
    started = time.perf_counter()
    connection.sendall(message)
    received = connection.recv_into(room)
    head = bytes(room[: room.index(b"\r\n\r\n") + 4])
    size = int(head.split(b"Content-Length: ")[1].split()[0])
    while received < len(head) + size:
        received += connection.recv_into(memoryview(room)[received:])
    seconds = time.perf_counter() - started

    tail = bytes(room[max(received - 1000, 0) : received])
    if not head.startswith(b"HTTP/1.1 200"):
        raise RuntimeError(tail.decode())
    total = re.search(rb'"total":([^,]+)', tail)
    return Timing(seconds, float(total[1]) if total else 0, size)


def over_http(service: Service, body: bytes, path: str = "/v1/schedule") -> Timing:
    """From the first byte sent to the last received: the median of 3 to 41 requests."""
    head = f"POST {path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {len(body)}\r\n\r\n"
    message, room = head.encode() + body, bytearray(10 * len(body) + 65536)
    runs: list[Timing] = []
    with socket.create_connection(("127.0.0.1", service.port)) as connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        _round_trip(connection, message, room)
        while len(runs) < 3 or (len(runs) < 41 and sum(run.seconds for run in runs) < 0.6):
            runs.append(_round_trip(connection, message, room))
    median = statistics.median_low(run.seconds for run in runs)
    return next(run for run in runs if run.seconds == median)


def in_turns(timers: list[Callable[[], float]]) -> list[float]:
    """Each timer's best of 3 to 7 rounds. Taking turns keeps a busy spell from skewing a ratio."""
    rounds: list[list[float]] = []
    started = time.perf_counter()
    while len(rounds) < 3 or (len(rounds) < 7 and time.perf_counter() - started < 20):
        rounds.append([timer() for timer in timers])
    return [min(seconds) for seconds in zip(*rounds)]


def http_timer(service: Service, body: bytes, path: str) -> Callable[[], float]:
    return lambda: over_http(service, body, path).seconds


def in_process(what: str, body: bytes) -> Timing | None:
    """None if this processor lacks the instruction set."""
    with tempfile.NamedTemporaryFile() as file:
        Path(file.name).write_bytes(body)
        output = subprocess.check_output([BUILD / "tests/measure", what, file.name]).split()
    return Timing(float(output[0]), float(output[1])) if output else None


def under_wrk(service: Service, path: str, body: bytes | None) -> tuple[float, str, str]:
    """Requests a second, p50 and p99, for 5 s on 32 connections that are kept alive."""
    with tempfile.NamedTemporaryFile("w", suffix=".lua") as script:
        if body:
            script.write(f'wrk.method = "POST"\nwrk.body = [==[{body.decode()}]==]\n')
            script.flush()
        command = ["wrk", "-t1", "-c32", "-d5s", "--latency", "-s", script.name, service.url + path]
        report = subprocess.check_output(command, text=True)
    if "Non-2xx" in report or "Socket errors" in report:
        raise RuntimeError(report)
    rate, p50, p99 = (report.split(mark)[1].split()[0] for mark in ("/sec:", " 50%", " 99%"))
    return float(rate), p50, p99


def ms(seconds: float) -> str:
    return f"{seconds * 1000:,.{2 if seconds < 0.1 else 0}f} ms"


def times(slow: float, fast: float) -> str:
    return f"{slow / fast:,.{1 if slow < 100 * fast else 0}f}x"
