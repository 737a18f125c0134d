"""Overload, failed allocations and rolling restarts. Every run is bounded, and on loopback."""
import http.client
import json
import mmap
import os
import random
import socket
import subprocess
import threading
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress

import pytest
from service import BUILD, ROOT, Service, free_port, request, wait_until

SOAK_SECONDS = float(os.environ.get("SOAK_SECONDS", 20))
HEAD = b"POST /v1/schedule HTTP/1.1\r\nHost: x\r\n"
MIB = 1 << 20


def trace_request(steps, **parameters):
    load = [round(random.uniform(0, 900), 2) for _ in range(steps)]
    return json.dumps({"load": load, "max_servers": 1000, "power_up_cost": 6} | parameters).encode()


def in_parallel(clients, until):
    """Call each client over and over while `until` runs, and count what they return."""
    stop = threading.Event()

    def repeat(client):
        outcomes = Counter()
        while not stop.is_set():
            outcomes[client()] += 1
        return outcomes

    with ThreadPoolExecutor(len(clients)) as threads:
        running = [threads.submit(repeat, client) for client in clients]
        try:
            until()
        finally:
            stop.set()
    return sum((thread.result() for thread in running), Counter())


def nuisances(port):
    def nuisance(first_bytes, drips=0, pause=0.02):
        def client():
            with suppress(OSError), socket.create_connection(("127.0.0.1", port), 10) as connection:
                if random.random() < 0.5:  # end with a reset
                    connection.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, b"\1" + bytes(7))
                connection.sendall(first_bytes())
                for _ in range(drips):
                    time.sleep(0.1)
                    connection.sendall(b"1")
                time.sleep(pause)
            return "nuisance"

        return client

    hard = trace_request(100_000, cost_curve=[1, 9, 1, 9, 1], delay_cost=0.1)
    return [
        nuisance(lambda: HEAD + b"Content-Length: 8000000\r\n\r\n", drips=60),
        nuisance(lambda: HEAD + b"X-Slow: ", drips=60),
        nuisance(lambda: HEAD + b"Content-Length: 500000\r\n\r\n" + hard[:200_000]),
        nuisance(lambda: HEAD + b"Content-Length: %d\r\n\r\n" % len(hard) + hard, pause=0.3),
        nuisance(lambda: HEAD + b"Transfer-Encoding: chunked\r\n\r\nffffff\r\n" + bytes(9 * MIB)),
        nuisance(lambda: HEAD + b"Content-Length: 900\r\n\r\n" + random.randbytes(900)),
        nuisance(lambda: random.randbytes(random.randint(1, 3000))),
    ]


def test_a_soak_at_ten_times_capacity():
    capacity, budget = 2 + 2, 48 * MIB  # workers and queue
    flags = ["--workers=2", "--max-queue=2", f"--max-memory={budget}", "--max-body=8MiB"]
    requests = [
        ("/v1/schedule", trace_request(288)),
        ("/v1/recommend", trace_request(20_000, step_seconds=60)),
        ("/v1/schedule", trace_request(300_000, peak_cost=3, cost_exponent=1.4)),
        ("/v1/backtest", trace_request(150_000, step_seconds=60)),
    ]
    cap = ["prlimit", f"--data={256 * MIB}"]
    with Service(*flags, "--upload-seconds=4", "--access-log=false", wrapper=cap) as service:
        descriptors = service.descriptors()
        right = [service.request(*call).body for call in requests]
        resident = []

        def caller():
            which = random.randrange(len(requests))
            reply = service.request(*requests[which])
            if reply.status == 200:
                return "right" if reply.body == right[which] else "wrong"
            return "refused" if reply.status == 503 and reply.headers["Retry-After"] else reply.body

        def watch():
            for _ in range(int(SOAK_SECONDS * 10)):
                assert service.request("/healthz").status == 200
                assert service.descriptors() < descriptors + 200
                resident.append(service.memory("VmRSS"))
                time.sleep(0.1)

        outcomes = in_parallel([caller] * 10 * capacity + nuisances(service.port), watch)
        half = len(resident) // 2
        print(outcomes, [max(part) // MIB for part in (resident[:half], resident[half:])], "MiB")
        assert set(outcomes) == {"right", "refused", "nuisance"}
        assert max(resident) < budget + 96 * MIB
        assert max(resident[half:]) < max(resident[:half]) + 32 * MIB
        wait_until(lambda: service.descriptors() == descriptors)
        wait_until(lambda: service.metric("request_memory_bytes") == 0)


@pytest.mark.parametrize(
    "path, body",
    [
        ("/v1/schedule", trace_request(300_000, cost_curve=[1, 5, 6])),
        ("/v1/backtest?max_servers=9&power_up_cost=1", b'"t","v"\n0,1\n120,3\n60,null\n'),
        ("/v1/schedule", b'{"load":[1],"max_server":2}'),
        ("/metrics", None),
    ],
    ids=["json", "table", "refusal", "metrics"],
)
def test_each_allocation_fails_in_turn(tmp_path, path, body):
    shared = tmp_path / "counters"
    shared.write_bytes(bytes(16))
    env = {"LD_PRELOAD": str(BUILD / "tests/libfailing_malloc.so"), "FAILING_MALLOC": str(shared)}
    with open(shared, "r+b") as file, Service("--workers=1", env=env) as service:
        counters = memoryview(mmap.mmap(file.fileno(), 16)).cast("l")  # until a failure; live
        idle, right = service.descriptors(), service.request(path, body)

        def settled():
            wait_until(lambda: service.metric("request_memory_bytes") == 0)
            wait_until(lambda: service.descriptors() == idle)
            return counters[1]

        live, refused = settled(), 0
        for which in range(1, 1000):
            counters[0] = which
            with suppress(ConnectionError, http.client.HTTPException):
                reply = service.request(path, body)
                refused += reply.status == 503
                assert reply.status in (right.status, 503)
                assert reply.status != 200 or body is None or reply.body == right.body
            wait_until(lambda: service.descriptors() == idle)
            if counters[0] > 0:
                break
        counters[0] = 0
        assert 5 < which < 999 and refused > 0
        wait_until(lambda: settled() <= live, 10)


def test_replicas_restart_behind_haproxy_and_no_request_is_lost(tmp_path):
    front, ports = free_port(), [free_port(), free_port()]
    config = (ROOT / "deploy/haproxy.cfg").read_text()
    for usual, ours in zip((8080, 8081, 8082), (front, *ports)):
        config = config.replace(f"127.0.0.1:{usual}", f"127.0.0.1:{ours}")
    (tmp_path / "haproxy.cfg").write_text(config)
    body = trace_request(20_000, peak_cost=3, cost_exponent=2)

    with ExitStack() as running:

        def start(port):
            return running.enter_context(Service("--drain-seconds=2", port=port))

        def serving(replica):
            counted = b'rightsize_requests_total{route="/v1/schedule"'
            return counted in replica.request("/metrics").body

        def restart_in_turn():
            for turn in range(4):
                wait_until(lambda: all(map(serving, replicas)))
                replicas[turn % 2].stop()
                replicas[turn % 2] = start(ports[turn % 2])

        replicas = [start(port) for port in ports]
        right = replicas[0].request("/v1/schedule", body).body
        proxy = subprocess.Popen(["haproxy", "-db", "-f", tmp_path / "haproxy.cfg"])
        running.callback(proxy.wait)
        running.callback(proxy.kill)
        wait_until(lambda: request(front, "/readyz").status == 200)
        caller = [lambda: request(front, "/v1/schedule", body).body == right]
        outcomes = in_parallel(caller * 8, restart_in_turn)
    print(outcomes)
    assert outcomes[False] == 0 and outcomes[True] > 100
