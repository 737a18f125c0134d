"""Calls to every route, command and format, and ways to cause every error code.

To record a release, build it and run this in tests/:
    PYTHONPATH=support python3 released/calls.py BINARY > released/VERSION/replies.json
A new release adds calls here. A call that has been recorded is never changed. Where a later release
corrects a wrong result, that member is taken out of the recording.
"""
from __future__ import annotations

import gzip
import http.client
import json
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from fake_prometheus import FakePrometheus
from service import HELD_POWER_UP_COST, Reply, Service, wait_until

Record = dict[str, Any]
Start = Callable[..., Service]

EXAMPLE = b'{"load":[1,3,0.5,0,2.5,0],"max_servers":4,"power_up_cost":2.5}'
HISTORY = b'{"load":[4,9,5],"max_servers":20,"power_up_cost":6}'
FLEET = "max_servers=90&power_up_cost=2&include_load=true"
DATED = "start=2026-05-04T10:00:00Z&step_seconds=60"
WIDE = b"time,web,api\n2026-05-04 10:00,1,20\n2026-05-04 10:05,3,2\n2026-05-04 10:15,2,7\n"
EXPORTS = {
    "prometheus": '{"status":"success","data":{"resultType":"matrix","result":[{"metric":{},'
    '"values":[[1778752800,"4"],[1778752860,"NaN"],[1778752920,"6"]]}]}}',
    "cloudwatch data": '{"MetricDataResults":[{"Id":"m","Timestamps":[1778752860,1778752800],'
    '"Values":[2,1],"StatusCode":"Complete"}]}',
    "cloudwatch statistics": '{"Datapoints":[{"Timestamp":"2026-05-14T10:00:00Z","Maximum":5},'
    '{"Timestamp":"2026-05-14T10:01:00Z","Maximum":9}]}',
    "datadog": '{"series":[{"metric":"cpu","pointlist":[[1778752800000,1.5],[1778752860000,3]]}]}',
    "graphite": '[{"target":"a.b","datapoints":[[7,1778752800],[8,1778752860]]}]',
    "array": "[3, 1, 2]",
    "column": "3\n1.5\n2\n",
}
# Slow for any release, and held at the gate of a controlled one.
ENDLESS = json.dumps(
    {"load": [5000] * 40_000, "max_servers": 10**6, "power_up_cost": HELD_POWER_UP_COST}
    | {"cost_curve": [1, 9, 1, 9, 1, 9], "delay_cost": 0.1}
).encode()

REQUESTS: list[Any] = [  # each a path, a body or None, and headers
    *(
        (f"/v1/schedule?{query}", EXAMPLE, {})
        for query in [
            "",
            "algorithm=approx",
            "algorithm=approx&initial_servers=1",
            "server_capacity=2&max_utilization=0.5&min_servers=1",
            "max_servers=1,3,2,2,3,3&min_servers=0,0,0,1,0,0&price=1,2,1,2,1,2",
            "max_servers=2&on_overload=saturate",
            "idle_cost=2&peak_cost=5&cost_exponent=2",
            "cost_curve=1,5,2,9&delay_cost=0.1",
            "cost_per=hour&step_seconds=1800",
            "format=json&include_load=true",
            "format=csv",
            f"format=csv&{DATED}",
            "format=changes",
            f"format=changes&boot_seconds=90&{DATED}",
            "max_server=4",
            "forecast=1",
            "price=1&price=2",
            "max_utilization=80",
            "format=xml",
            "cost_curve=1,2&peak_cost=3",
            "max_servers=2",
            "price=1e308",
            "column=a%00b",
            "load=500000,9&max_servers=1000000000&cost_exponent=0.5&peak_cost=9&price=-1,1",
        ]
    ),
    *((f"/v1/schedule?{FLEET}", export.encode(), {}) for export in EXPORTS.values()),
    *(
        (f"/v1/schedule?{FLEET}&{query}", WIDE, {})
        for query in ["", "column=api", "series=web", "combine=max", "column=2&time_column=none"]
    ),
    (f"/v1/schedule?{FLEET}&column=api&step_seconds=600", WIDE, {}),
    (f"/v1/schedule?{FLEET}&counter=true", b"t,v\n0,100\n10,150\n20,20\n", {}),
    (f"/v1/schedule?{FLEET}&decimal_mark=comma", b"12,5\n13,5\n", {}),
    (f"/v1/schedule?{FLEET}&date_order=month_first", b"t,v\n04/05/2026,1\n04/06/2026,2\n", {}),
    (f"/v1/schedule?{FLEET}&column=web", WIDE, {"Accept": "text/csv"}),
    ("/v1/schedule", EXAMPLE, {"Accept": "text/csv, */*"}),
    ("/v1/schedule", EXAMPLE, {"Accept": "text/*"}),
    ("/v1/recommend?policy=lazy", HISTORY, {"Accept": "text/csv"}),
    ("/v1/schedule", gzip.compress(EXAMPLE, mtime=0), {"Content-Encoding": "gzip"}),
    ("/v1/schedule", EXAMPLE, {"Content-Encoding": "br"}),
    ("/v1/schedule", b"{", {}),
    ("/v1/schedule", b"", {}),
    ("/v1/schedule", b'{"max_servers":4,"power_up_cost":1}', {}),
    (f"/v1/schedule?{FLEET}", b"load\n1\n-3\n", {}),
    (f"/v1/schedule?{FLEET}&step_seconds=0.001", b"t,v\n0,1\n86400,2\n", {}),
    (
        "/v1/schedule?max_servers=1e9&power_up_cost=6&cost_curve=1,9,1,9,1,9&delay_cost=0.1",
        b"[50000000,50000000,50000000]",
        {},
    ),
    *(
        (f"/v1/recommend?{query}", HISTORY, {})
        for query in [
            "",
            "policy=lazy&current_servers=15",
            "max_servers=3",
            "step_seconds=60&boot_seconds=120&forecast=6,14,19",
        ]
    ),
    ("/v1/backtest", HISTORY, {}),
    (f"/v1/backtest?policy=lazy&include_load=true&{DATED}", EXAMPLE, {}),
    *((path, None, {}) for path in ["/healthz", "/readyz", "/metrics", "/openapi.yaml", "/"]),
    *((path, None, {}) for path in ["/v1/schedule", "/v2", "/v1/pools/web/recommendation"]),
]

# From the second release on.
MONEY = "server_capacity=10&server_price=0.17&boot_seconds=5m"
# Three weeks of hours: busy by day, quiet at weekends, and with a ripple that never repeats.
WEEKS = [
    (40 + 90 * (8 <= hour % 24 < 19)) // (1 + (hour // 24 % 7 > 4)) + hour * hour % 11
    for hour in range(21 * 24)
]
HOURS = json.dumps({"load": WEEKS, "start": "2026-05-04T00:00:00Z", "step_seconds": 3600}).encode()
MINUTES = json.dumps({"load": WEEKS[:150], "step_seconds": 300}).encode()
TYPES = "name,server_capacity,server_price,boot_seconds\nsmall,2,0.1,60\nlarge,7,0.3,120\n"
PRICED = b"time,load,price,pods\n2026-05-04 10:00,4,1,5\n2026-05-04 11:00,9,3,9\n"
PRICED += b"2026-05-04 13:00,2,2,4\n"
ACCESS_LOG = b"".join(
    b'10.0.0.1 - - [04/May/2026:10:0%d:00 +0000] "GET / HTTP/1.1" 200 5\n' % minute
    for minute in [0, 0, 1, 3, 3, 3]
)


def form(**parts: bytes) -> bytes:
    opening = b'--edge\r\nContent-Disposition: form-data; name="%s"; filename="f"\r\n\r\n%s\r\n'
    return b"".join(opening % (name.encode(), part) for name, part in parts.items()) + b"--edge--"


REQUESTS += [
    *(
        (f"/v1/schedule?{query}", EXAMPLE, {})
        for query in [
            "max_scale_up=1&max_scale_down=1&power_up_cost=0.5",
            "spare_servers=1&scale_down_delay_seconds=1m&step_seconds=60&power_up_cost=0.5",
            "server_multiple=2",
            "allowed_servers=4,0,3",
            "spare_servers=2",
            "spare_servers=2&on_overload=saturate",
            "server_multiple=2&algorithm=approx",
            "step_seconds=1h&server_price=1&committed_price=0.6&power_up_cost=0.5",
            "step_seconds=1h&server_price=1&committed_price=0.6&committed_servers=1",
        ]
    ),
    *(
        (f"/v1/schedule?{FLEET}&{query}", PRICED, {})
        for query in [
            "column=load&price_column=price&timezone=Europe/Berlin",
            "column=load&servers_column=pods&load_per_server=true&fill=zero",
            "column=load&step_seconds=2h&aggregate=sum&per_second=true",
        ]
    ),
    (f"/v1/schedule?{FLEET}&step_seconds=1m", ACCESS_LOG, {}),
    (
        f"/v1/schedule?{FLEET}",
        form(load=b"3\n1\n2\n", price=b"1\n5\n2\n", min_servers=b"0\n2\n0"),
        {},
    ),
    *(
        (f"/v1/recommend?{MONEY}&max_servers=50&{query}", MINUTES, {})
        for query in [
            "max_unserved=1%25",
            "max_unserved=0.001&power_up_cost=0.1&current_servers=20",
            "max_utilization=80%25&min_servers=6&spare_servers=1",
            "max_scale_down=1&server_multiple=1&current_servers=30",
        ]
    ),
    *(
        (f"/v1/backtest?{MONEY}&{query}", MINUTES, {})
        for query in [
            "max_unserved=0.01&hpa_utilization=0.7&hpa_window_seconds=10m&hpa_min_servers=3",
            "observed_servers=12&include_unserved=true&committed_price=0.1",
            "frontier=true&power_up_cost=0.05",
        ]
    ),
    *(
        (f"/v1/plan?{MONEY}&{query}", HOURS, {})
        for query in [
            "",
            "repeat=day&max_changes=4&max_unserved=0.05&format=csv",
            "timezone=Asia/Tokyo&name=web&format=aws",
            "start=2026-05-04",
        ]
    ),
    ("/v1/mix?step_seconds=1h", form(load=b"3\n15\n8\n", server_types=TYPES.encode()), {}),
    ("/v1/mix?step_seconds=1h&format=csv", form(load=b"3\n15\n", server_types=TYPES.encode()), {}),
    ("/v1/pools", None, {}),
]

FLAGS = "--max-servers 90 --power-up-cost=2"
COMMANDS: list[tuple[str, bytes]] = [
    ("solve -", EXAMPLE),
    (f"solve - {FLAGS} --column web --include-load", WIDE),
    (f"solve - {FLAGS} --column web --format csv", WIDE),
    (f"solve --load 1,3,2 {FLAGS} --format=changes", b""),
    ("recommend - --policy lazy --current-servers 7", HISTORY),
    ("backtest - --step-seconds 60", HISTORY),
    ("solve - --max-server 4", EXAMPLE),
    ("solve -", b"{"),
    ("solve - --max-servers 2", EXAMPLE),
    ("serve --port 99999", b""),
    ("slove", b""),
    ("plan - --server-capacity 10 --server-price 0.17 --boot-seconds 5m --format csv", HOURS),
    ("mix - --step-seconds 1h", b"[1]"),
]

POOLS = {
    name: {"load_query": name, "history_seconds": 3600, "max_age_seconds": 120}
    | {"parameters": {"max_servers": 90, "power_up_cost": 6, "server_capacity": 10}}
    for name in ["steady", "empty", "ended", "broken"]
}
POOLS["counted"] = POOLS["steady"] | {"current_servers_query": "replicas"}

HEADERS = ["Content-Type", "Allow", "Retry-After", "WWW-Authenticate", "Content-Security-Policy"]
VARYING_HEADERS = ["X-Request-Id", "Server-Timing", "Rightsize-Warnings"]


def abridged(body: bytes | None) -> bytes | None:
    """A long body is only named by its start."""
    return body[:60] if body in (HOURS, MINUTES) else body


def parsed(output: bytes) -> Any:
    text = output.decode()
    return json.loads(text) if text.startswith("{") else text


def of_reply(reply: Reply) -> Record:
    headers = {name: reply.headers[name] for name in HEADERS if name in reply.headers}
    record: Record = {"status": reply.status, "headers": headers}
    record["has"] = dict.fromkeys((name for name in VARYING_HEADERS if name in reply.headers), True)
    if re.search("json|csv", headers["Content-Type"]):
        record["body"] = parsed(reply.body)
    elif reply.body.startswith(b"# HELP"):
        record["metrics"] = dict(re.findall(r"# TYPE (\S+) (\S+)", reply.body.decode()))
    return record


def plain_requests(start: Start) -> Iterator[tuple[str, Record]]:
    with start() as service:
        for path, body, headers in REQUESTS:
            reply = service.request(path, body, **headers)
            yield f"{path} {headers} {abridged(body)!r}", of_reply(reply)
        command = [str(service.binary), "health", f"--port={service.port}"]
        yield "health", {"exit": subprocess.run(command).returncode}


def commands(binary: Path) -> Iterator[tuple[str, Record]]:
    for words, given in COMMANDS:
        result = subprocess.run([str(binary), *words.split()], input=given, capture_output=True)
        record = {"exit": result.returncode, "output": parsed(result.stdout)}
        if result.stderr.startswith(b"{"):
            record["problem"] = parsed(result.stderr)
        yield f"{words} {abridged(given)!r}", record
    # Releases from before --help-all pass over it, and list every flag for -h.
    listing = subprocess.check_output([binary, "--help-all", "-h"], text=True)
    flags = re.findall(r"^  (--[a-z-]+)", listing, re.M)
    yield "flags", dict.fromkeys(flags, True)


@contextmanager
def posting(service: Service, body: bytes, length: int) -> Iterator[socket.socket]:
    """Send a request that claims this length, and leave its reply unread."""
    with closing(socket.create_connection(("127.0.0.1", service.port), 60)) as client:
        client.sendall(b"POST /v1/schedule HTTP/1.1\r\nContent-Length: %d\r\n\r\n" % length + body)
        yield client


def awaited(service: Service, client: socket.socket) -> Record:
    def has_reply() -> bool:
        try:
            return client.recv(1, socket.MSG_PEEK) != b""
        except BlockingIOError:
            return False

    client.setblocking(False)
    service.wait_until(has_reply)
    client.settimeout(60)
    reply = http.client.HTTPResponse(client)
    reply.begin()
    return of_reply(Reply(reply.status, reply.headers, reply.read()))


def refusals_of_a_running_service(start: Start) -> Iterator[tuple[str, Record]]:
    with start(env={"RIGHTSIZE_TOKEN": "t"}) as service:
        yield "no token", of_reply(service.request("/v1/schedule", EXAMPLE))
        yield "token", of_reply(service.request("/v1/schedule", EXAMPLE, Authorization="Bearer t"))
    with start("--max-connections=1") as service, posting(service, b"", 9):
        yield "busy", of_reply(service.request("/v1/schedule", EXAMPLE))
    with start("--upload-seconds=2") as service, posting(service, b"[1", 9) as client:
        wait_until(lambda: service.metric("request_memory_bytes") > 0)
        yield "slow upload", awaited(service, client)
    with start("--solve-seconds=0.1") as service, posting(service, ENDLESS, len(ENDLESS)) as client:
        yield "deadline", awaited(service, client)
    with start("--solve-seconds=9999") as service:
        with posting(service, ENDLESS, len(ENDLESS)) as client:
            client.shutdown(socket.SHUT_WR)
            yield "cancelled", awaited(service, client)
    with start("--max-memory=4MiB") as service, posting(service, b"1," * 1_400_000, 3_000_000):
        wait_until(lambda: service.metric("request_memory_bytes") > 3_000_000)
        yield "memory", of_reply(service.request(f"/v1/schedule?{FLEET}", [1] * 100_000))
    with start("--drain-seconds=3600") as service:
        service.process.send_signal(signal.SIGTERM)
        service.wait_until(lambda: service.request("/readyz").status != 200)
        yield "draining", of_reply(service.request("/readyz"))


def pools(start: Start, now: int) -> Iterator[tuple[str, Record]]:
    prometheus = FakePrometheus(
        steady=lambda _: 55,
        replicas=lambda _: 6,
        empty=lambda _: None,
        ended=lambda when: 55 if when < now - 1800 else None,
    )
    with prometheus, tempfile.NamedTemporaryFile("w") as file:
        Path(file.name).write_text(json.dumps({"pools": POOLS}))
        with start("--pools", file.name, "--prometheus-url", prometheus.url) as service:
            for name in [*POOLS, "steady?load=1"]:
                name, _, query = name.partition("?")
                reply = service.request(f"/v1/pools/{name}/recommendation?{query}")
                yield f"pool {name} {query}", of_reply(reply)
            counts = {"replicas": 9, "readyReplicas": 7, "allocatedReplicas": 2}
            review = {"request": {"uid": "u", "status": counts}}
            yield "agones", of_reply(service.request("/v1/pools/steady/agones", review))
            for name in [
                "steady/backtest?max_unserved=0.01",
                "steady/plan",
                "steady/backtest?load=1",
            ]:
                record = of_reply(service.request(f"/v1/pools/{name}"))
                # The history's length follows the clock, so only the members' names are recorded.
                members = dict.fromkeys(sorted(record["body"].keys() - {"warnings"}), True)
                yield f"pool {name}", record | {"body": members}


def make_calls(start: Start, binary: Path, now: int) -> dict[str, Record]:
    """`start` starts a service whose clock says `now`, and `binary` is the command."""
    return {
        **dict(plain_requests(start)),
        **dict(commands(binary)),
        **dict(refusals_of_a_running_service(start)),
        **dict(pools(start, now)),
    }


if __name__ == "__main__":
    Service.binary = Path(sys.argv[1])
    calls = make_calls(Service, Service.binary, int(time.time()))
    lines = [f"{json.dumps(name)}: {json.dumps(record)}" for name, record in calls.items()]
    print("{\n" + ",\n".join(lines) + "\n}")
