"""Files as other tools write them, and the hints that lead on from a refusal."""
import json
import re
from datetime import datetime, timedelta, timezone
from random import Random
from urllib.parse import urlencode

import pytest

TEN = datetime(2026, 5, 14, 10, tzinfo=timezone.utc)
LOAD = [120, 340, 280, 510]
TIMES = [TEN + timedelta(minutes=n) for n in range(len(LOAD))]


def send(service, query, load, route="schedule", **files):
    head = '--edge\r\nContent-Disposition: form-data; name="{}"; filename="f"\r\n\r\n'
    parts = (head.format(name) + text + "\r\n" for name, text in ({"load": load} | files).items())
    fleet = {"include_load": "true"} | ({} if route == "mix" else {"power_up_cost": 0})
    path = f"/v1/{route}?{urlencode(fleet | query)}"
    return service.request(path, ("".join(parts) + "--edge--\r\n").encode()).json()


def rows(pattern, head="", foot=""):
    lines = (
        pattern.format(
            t=time, next=time + timedelta(minutes=1), epoch=int(time.timestamp()), x=x, half=x // 2
        )
        for time, x in zip(TIMES, LOAD)
    )
    return head + "".join(line + "\n" for line in lines) + foot


def codes(reply):
    return {warning["code"] for warning in reply["warnings"]}


def otlp(kind, value, **more):
    def export(time, load):
        points = [
            {
                "startTimeUnixNano": "1778000000000000000",
                "timeUnixNano": f"{time.timestamp():.0f}000000000",
                value: str(load // 2),
                "attributes": [{"key": "zone", "value": {"stringValue": zone}}],
            }
            for zone in "ab"
        ]
        metrics = [{"name": "http.requests", kind: {"dataPoints": points} | more}]
        return json.dumps({"resourceMetrics": [{"scopeMetrics": [{"metrics": metrics}]}]})

    return "\n".join(map(export, TIMES, LOAD))


SUM = {"combine": "sum"}
SHAPES = {
    "pipes": ({}, rows("{t:%F %T}|{x},0", "when|requests\n")),
    "psql": (
        {},
        rows(
            " {t:%F %T}+00 | {x}",
            " minute | n\n--------+---\n",
            "(4 rows)\n\nTime: 1.2 ms\nshop=#\n",
        ),
    ),
    "mysql": (
        {},
        rows(
            "| {t:%F %T} | {x} |",
            "mysql> SELECT t, n FROM x;\n+---+---+\n| t | n |\n+---+---+\n",
            "+---+---+\n4 rows in set (0.00 sec)\n\nmysql>\n",
        ),
    ),
    "markdown": ({}, rows("| {t:%FT%TZ} | {x} |", "| time | n |\n|:---|---:|\n")),
    "sqlcmd": ({}, rows("{t:%F %T}.000    {x}", "t    n\n------- ----\n", "\n(4 rows affected)\n")),
    "duckdb": (
        {},
        rows(
            "│ {t:%F %T} │ {x} │",
            "┌───┬───┐\n│ t │ n │\n│ timestamp │ int64 │\n├───┼───┤\n",
            "├───┴───┤\n│ 4 rows   2 columns │\n└───────┘\n",
        ),
    ),
    "clickhouse": ({}, rows("│ {t:%F %T} │ {x} │", "┌───t─┬─n─┐\n", "└───┴───┘\n")),
    "currency": ({}, rows('{epoch},"€ {x}.00"', "time,spend\n")),
    "interval": ({}, rows("{t:%d.%m.%Y %H:%M} - {next:%d.%m.%Y %H:%M};{x}", "MTU;MW\n")),
    "interval of clocks": ({}, rows("{t:%F %H:%M}-{next:%H:%M},{x}", "period,n\n")),
    "interval in a zone": (
        {"timezone": "Asia/Tokyo"},
        rows("{t:%F %H:%M} to {next:%H:%M} UTC,{x}", "period,n\n"),
    ),
    "ISO interval": ({}, rows("{t:%FT%TZ}/{next:%FT%TZ},{x}", "period,n\n")),
    "unit column": (
        {"series": "Hours"},
        rows("{epoch},Hours,{x}\n{epoch},GB,9000", "time,unit,quantity\n"),
    ),
    "step by name": (SUM, rows("{epoch},{half},1,{half}", "time,a,interval_min,b\n")),
    "step by value": (SUM, rows("{epoch},{half},60,{half}", "time,a,secs,b\n")),
    "named ID": (SUM, rows("{epoch},17,{half}\n{epoch},4000,{half}", "time,host_id,cpu\n")),
    "unnamed ID": (SUM, rows("{epoch},0,{half}\n{epoch},1,{half}", "time,core,busy\n")),
    "one sample each": (SUM, rows("{epoch},build-{x},{x}", "time,job,cpus\n")),
    "empty ends": (
        {"column": "actual"},
        rows(
            "{epoch},{x},1",
            "time,actual,plan\n1778752680,,1\n1778752740,,1\n",
            "1778753040,,1\n1778753100,,1\n",
        ),
    ),
    "dated lines": (
        SUM | {"column": "CPU"},
        rows("{t:%a %b %d %T UTC %Y}\nNAME CPU MEM\na-1 {half} 6Mi\nb-2 {half} 6Mi\n"),
    ),
    "ruled dates": ({}, rows("=== {t:%F %T} ===\n{x}")),
    "epoch lines": (SUM, rows("{epoch}\nweb {half}\napi {half}")),
    "OpenMetrics": (
        SUM,
        rows(
            'rps{{path="/a b}}"}} {half} {epoch}.0\nrps{{path="/"}} {half} {epoch} # {{id="1"}} 1',
            "# TYPE rps gauge\n",
            "# EOF\n",
        ),
    ),
    "Prometheus text": ({}, rows("rps {x} {epoch}000")),
    "OTLP gauge": (SUM, otlp("gauge", "asInt")),
    "OTLP histogram": (SUM, otlp("histogram", "count", aggregationTemporality=1)),
    "start before time": (
        {},
        rows('{{"windowStartTime": 1778000000, "sampleTime": {epoch}, "value": {x}}}'),
    ),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_its_load_and_its_times(service, shape):
    reply = send(service, *SHAPES[shape])
    read = (reply.get("load"), reply.get("start"), reply.get("step_seconds"))
    assert read == (LOAD, "2026-05-14T10:00:00Z", 60), reply
    assert "times_unused" not in codes(reply)


@pytest.mark.parametrize(
    "query, text",
    [
        ({}, rows("# sampled at {t:%T}, by cron\n{x}")),
        ({}, rows("rps {x}\n# scraped {t:%FT%TZ}", "# TYPE rps gauge\n")),
        ({"column": "n"}, rows('{{"time": 1778000000, "at": "{t:%FT%TZ}", "n": {x}}}')),
    ],
)
def test_times_that_a_reader_misses_get_a_warning(service, query, text):
    assert "times_unused" in codes(send(service, query, text))


def test_a_declared_counter_is_pointed_out_and_its_birth_is_no_load(service):
    text = rows("hits_total {x} {epoch}\nhits_created 1778000000 {epoch}", "# TYPE hits counter\n")
    assert "looks_like_counter" in codes(send(service, {}, text))
    cumulative = otlp("sum", "asInt", isMonotonic=True, aggregationTemporality=2)
    assert "looks_like_counter" in codes(send(service, SUM, cumulative))
    assert send(service, {"series": "zone=b"}, cumulative)["source"] == {
        "series": ['http.requests{zone="b"}']
    }


def test_the_reply_says_what_it_read_and_what_filling_added(service):
    table = "time,host,cpu,secs\n" + "".join(
        f"2026-05-14 {hour}:00,{host},1,3600\n" for hour in (10, 11, 15, 16) for host in "ab"
    )
    reply = send(service, SUM | {"column": "cpu"}, table)
    assert reply["source"] == {"time_column": "time", "columns": ["cpu"], "series": ["a", "b"]}
    assert (
        "adds 75% to the load: if a gap means no load, set fill=zero"
        in reply["warnings"][0]["detail"]
    )
    as_csv = service.request(
        "/v1/schedule?power_up_cost=0&format=csv&combine=sum&column=cpu", table.encode()
    )
    assert "column 'cpu', series 'a' and 'b'" in as_csv.headers["Rightsize-Warnings"]


def test_a_label_s_exact_value_is_preferred_to_longer_ones(service):
    text = "".join(rows(f'rps{{{{deployment="svc-{n}"}}}} {n} {{epoch}}') for n in range(1, 20))
    assert send(service, {"series": "deployment=svc-1"}, text)["load"] == [1] * 4


def test_the_messages_in_an_access_log_are_left_out(service):
    request = (
        "May 14 {t:%T} lb haproxy[7]: ::1:5 [{t:%d/%b/%Y:%T}.100] front back/s1 0/0/9 512 -- 1/1"
    )
    reply = send(
        service,
        {"step_seconds": 120},
        rows(request, "May 14 09:59:58 lb haproxy[1]: Proxy front started.\n"),
    )
    assert (reply["load"], codes(reply)) == ([2, 2], {"other_lines"})


@pytest.mark.parametrize("seed", range(40))
def test_jobs_give_the_most_that_runs_at_once(service, seed):
    random = Random(seed)
    starts = [30 * random.randrange(40) for _ in range(random.randint(1, 25))]
    jobs = [
        (
            start,
            random.choice([None, *(start + 30 * n for n in (0, 1, 2, 4, 19))]),
            random.choice([0, 0.1, 4]),
        )
        for start in starts
    ]
    counts, spell = seed % 3 == 0, random.choice(
        [lambda t: f"{t:%F %T}", lambda t: int(t.timestamp())]
    )
    records = [
        {
            "job_id": 7000 + n,
            "start": spell(TEN + timedelta(seconds=start)),
            "end": "Unknown" if end is None else spell(TEN + timedelta(seconds=end)),
            "cpus": cpus,
        }
        for n, (start, end, cpus) in enumerate([(0, 60, 1), *jobs])
    ]
    text = "job_id|start|end|cpus\n" + "".join(
        "|".join(map(str, record.values())) + "\n" for record in records
    )
    query = {"end_column": "end", "step_seconds": 120} | ({"aggregate": "count"} if counts else {})
    reply = send(
        service, query, json.dumps(records) if seed % 4 == 0 else text + "7|Unknown|Unknown|9\n"
    )

    def running(time):
        return sum(
            1 if counts else cpus
            for start, end, cpus in [(0, 60, 1), *jobs]
            if start <= time and (end is None or time < end)
        )

    last = max(0, *(max(start, (end or 0) - 1) for start, end, _ in jobs))
    expected = [
        max(map(running, range(first, first + 120, 30))) for first in range(0, last + 1, 120)
    ]
    assert reply.get("load") == pytest.approx(expected, abs=1e-12), reply
    assert ("jobs_left_out" in codes(reply)) == (seed % 4 != 0)


JOBS = """job,start,end,cpus
a,2026-05-14 10:00,2026-05-14 14:00,4
b,2026-05-14 11:00,2026-05-14 13:00,8
"""


def test_jobs_are_suggested_and_wrong_ones_refused(service):
    assert "end_column" in send(service, {}, JOBS)["detail"]
    assert "looks_like_jobs" in codes(send(service, {"time_column": "start"} | SUM, JOBS))
    assert (
        "before the job's start"
        in send(service, {"time_column": "end", "end_column": "start"}, JOBS)["detail"]
    )
    assert send(service, {"end_column": "end", "counter": "true"}, JOBS)["field"] == "counter"
    assert send(service, {"end_column": "end"}, "[[1778752800, 1]]")["field"] == "end_column"
    long = JOBS.replace("2026-05-14 14", "2036-05-14 14")
    assert send(service, {"end_column": "end", "step_seconds": 1}, long)["field"] == "step_seconds"


HOURS = "time,load\n2026-05-14 10:00,3\n2026-05-14 11:00,1\n2026-05-14 12:00,3\n"
AMBIGUOUS = "UTC;Local;Zone;Low;High\n" + "".join(
    f"05/06/2026 {hour}:00;05/06/2026 {hour + 2}:00;{zone};1.000;2.000\n"
    for hour in (10, 11, 12)
    for zone in "ab"
)
JUNE = HOURS.replace("05-14", "06-05")
PRICE_LIST = "type;vcpu;GiB;on demand;min\nsmall;2;8;$0,125;0\nlarge;16;64;$0,750;0\n"


@pytest.mark.parametrize(
    "route, load, files",
    [
        ("schedule", AMBIGUOUS, {}),
        ("schedule", JOBS, {}),
        ("schedule", SHAPES["unit column"][1], {}),
        ("schedule", SHAPES["OpenMetrics"][1], {}),
        ("schedule", SHAPES["OTLP gauge"][1], {}),
        ("schedule", SHAPES["dated lines"][1], {}),
        ("schedule", "when,n\n4 mai 10:00,1\n4 mai 11:00,2\n", {}),
        *(
            ("backtest", JUNE, {name: AMBIGUOUS})
            for name in ["price", "observed_servers", "min_servers"]
        ),
        ("backtest", HOURS, {"observed_servers": SHAPES["OTLP gauge"][1]}),
        ("backtest", HOURS, {"price": SHAPES["OpenMetrics"][1]}),
        ("backtest", HOURS, {"events": "start;load_factor;max\n05/06/2026;1.500;9\n"}),
        ("mix", HOURS, {"server_types": PRICE_LIST}),
    ],
)
def test_following_each_hint_gets_further_and_ends_in_an_answer(service, route, load, files):
    query = {}
    while "detail" in (reply := send(service, query, load, route, **files)):
        field, named = reply.get("field"), re.findall(r"\bset ([a-z_.]+) to", reply["detail"])
        assert field in named and field not in query, reply
        for name in set(named) - {field}:
            value = re.search(rf"set {name} to (\w+)", reply["detail"])[1]
            assert (
                send(service, query | {name: value}, load, route, **files).get("detail")
                != reply["detail"]
            )
        query[field] = reply["choices"][0]
    assert query


def test_a_second_file_has_options_of_its_own(service):
    counts = "time,app,n\n" + "".join(
        f"2026-05-14 {hour}:00,{app},3\n" for hour in (19, 20, 21) for app in "ab"
    )
    query = {"observed_servers.combine": "sum", "observed_servers.timezone": "Asia/Tokyo"}
    reply = send(service, query, HOURS, "backtest", observed_servers=counts)
    assert reply["policies"]["observed"]["servers"] == [6, 6, 6], reply
    assert "no file" in send(service, query, HOURS, "backtest")["detail"]
    assert "not an option" in send(service, {"price.colour": "a"}, HOURS, price=HOURS)["detail"]


def test_a_price_list_needs_only_its_columns_named(service):
    named = {
        "name": "type",
        "server_capacity": "vcpu",
        "server_price": "On Demand",
        "min_servers": "none",
    }
    query = {f"server_types.{field}": column for field, column in named.items()}
    clean = "Name,Server Capacity,server-price,boot_seconds\nsmall,2,0.125,3m\nlarge,16,0.75,180\n"
    assert "boot_assumed" in codes(send(service, query, HOURS, "mix", server_types=PRICE_LIST))
    listed = send(
        service, query | {"server_types.boot_seconds": "3m"}, HOURS, "mix", server_types=PRICE_LIST
    )
    assert listed | {"warnings": []} == send(service, {}, HOURS, "mix", server_types=clean)
