"""Reaching Prometheus and its kin: credentials, tenants, proxies and their own errors."""
import re
import ssl
import threading

import pytest
from botocore.auth import SigV4Auth
from botocore.awsrequest import AWSRequest
from botocore.credentials import Credentials
from fake_prometheus import FakePrometheus
from pools import recommendation, write_pools
from service import ControlledService

WEB = {"load_query": "up", "history_seconds": 600}


def queries_sent(folder, *flags, pool=WEB, env=None):
    """Every query that one successful poll causes."""
    sent = []
    with FakePrometheus(up=lambda _: 55) as source:
        source.answer = lambda query: sent.append(query) or source.evaluate(query)
        flags = [write_pools(folder, web=pool), f"--prometheus-url={source.url}", *flags]
        with ControlledService(*flags, env=env or {}) as service:
            assert recommendation(service).json()["servers"] == 6
    assert sent
    return sent


def test_headers_and_parameters_go_with_every_query_and_ranges_are_aligned(tmp_path):
    extra = {"headers": {"X-Scope-OrgID": "shop"}, "query_parameters": {"dedup": "a&b c"}}
    for query in queries_sent(tmp_path, pool=WEB | extra):
        form = query.form
        assert (query.headers["X-Scope-OrgID"], form["dedup"]) == ("shop", "a&b c")
        assert (form["partial_response"], form["deny_partial_response"]) == ("false", "1")
        if "step" in form:
            assert int(form["start"]) % int(form["step"]) == int(form["end"]) % 15 == 0


@pytest.mark.parametrize("from_file", [False, True])
def test_the_signature_is_the_one_that_botocore_makes(tmp_path, from_file):
    key = {"AWS_ACCESS_KEY_ID": "ID", "AWS_SECRET_ACCESS_KEY": "a/b+c", "AWS_SESSION_TOKEN": "t=="}
    lines = "".join(f"{name.lower()} = {value}\r\n" for name, value in key.items())
    (tmp_path / "aws").write_text(f"[work]\r\n{lines}[default]\r\naws_access_key_id=OTHER\r\n")
    flags = ["--prometheus-aws-region=eu-west-1"]
    flags += ["--prometheus-aws-credentials-file", tmp_path / "aws"] if from_file else []
    signer = SigV4Auth(Credentials(*key.values()), "aps", "eu-west-1")

    for query in queries_sent(tmp_path, *flags, env={"AWS_PROFILE": "work"} if from_file else key):
        header = query.headers["Authorization"]
        names = re.search(r"SignedHeaders=([^,]+)", header)[1].split(";")
        signed = {name: query.headers[name] for name in names}
        request = AWSRequest("POST", f"http://{signed['host']}{query.path}", signed, query.body)
        request.context["timestamp"] = signed["x-amz-date"]
        text = signer.string_to_sign(request, signer.canonical_request(request))
        assert header.endswith(f"Signature={signer.signature(text, request)}")
        assert "Credential=ID/" in header and signed["x-amz-security-token"] == "t=="


def test_the_proxy_variables_are_obeyed(tmp_path):
    paths = set()
    with FakePrometheus(up=lambda _: 55) as proxy, FakePrometheus(up=lambda _: 95) as direct:
        proxy.answer = lambda query: paths.add(query.path) or proxy.evaluate(query)
        flags = [write_pools(tmp_path, web=WEB), f"--prometheus-url={direct.url}"]
        for no_proxy, servers in (("other", 6), ("127.0.0.1", 10)):
            env = {"http_proxy": proxy.url, "no_proxy": no_proxy}
            with ControlledService(*flags, env=env) as service:
                assert recommendation(service).json()["servers"] == servers
    assert f"{direct.url}/api/v1/query" in paths


@pytest.mark.parametrize(
    "status, reply, said",
    [
        (503, {"status": "error", "error": "query timed out"}, "'query timed out': make the query"),
        (429, {"status": "error", "error": "too many requests"}, "429 and 'too many requests'"),
        (401, "no org id", "no org id"),
        (403, {"error": {"code": 403, "message": "No access"}}, "403 and 'No access'"),
    ],
)
def test_the_sources_own_error_is_passed_on(tmp_path, status, reply, said):
    with FakePrometheus() as source:
        source.answer = lambda _: (status, reply)
        flags = [write_pools(tmp_path, web=WEB), f"--prometheus-url={source.url}"]
        with ControlledService(*flags) as service:
            refusal = recommendation(service)
    assert refusal.status == 503 and said in refusal.json()["detail"]


def test_a_token_and_a_private_authority(tmp_path, certificate):
    pools = write_pools(tmp_path, web={"load_query": "up", "history_seconds": 60})
    token = tmp_path / "token"
    token.write_text("expired\n")
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*certificate)
    with FakePrometheus(tls, up=lambda _: 55) as guarded:

        def answer(query):
            admitted = query.headers["Authorization"] == "Bearer rotated"
            return guarded.evaluate(query) if admitted else (401, "no")

        guarded.answer = answer
        flags = [pools, f"--prometheus-url={guarded.url}/"]
        flags += ["--prometheus-token-file", token]
        with ControlledService(*flags) as untrusting:
            assert "certificate" in recommendation(untrusting, "web").json()["detail"]
        with ControlledService(*flags, "--prometheus-ca", certificate[0]) as service:
            assert "status 401" in recommendation(service, "web").json()["detail"]
            token.write_text("rotated\n")
            assert recommendation(service, "web").json()["servers"] == 6
    assert "expired" not in service.log() and "rotated" not in service.log()


def test_a_source_that_refuses_unknown_fields_works_with_no_setting(tmp_path):
    refusals = []

    def answer(query):
        for name in query.form.keys() - {"query", "time", "start", "end", "step"}:
            refusals.append(name)
            return 400, {"error": {"code": 400, "message": f'Unknown name "{name}"'}}
        return source.evaluate(query)

    with FakePrometheus(load=lambda _: 100) as source:
        source.answer = answer
        pools = write_pools(tmp_path, web={"load_query": "load", "history_seconds": "1h"})
        with ControlledService(pools, "--prometheus-url", source.url) as service:
            assert recommendation(service).json()["servers"] == 10
            first = len(refusals)
            assert recommendation(service).status == 200 and 0 < first == len(refusals)


def test_a_range_before_the_retention_of_thanos_does_not_stop_the_history(tmp_path):
    retention = ControlledService.START_TIME - 86400

    def answer(query):
        status, reply = source.evaluate(query)
        if int(query.form.get("end", retention)) < retention:
            reply["warnings"] = ["No StoreAPIs matched for this query"]
        return status, reply

    with FakePrometheus(load=lambda time: 100 if time >= retention else None) as source:
        source.answer = answer
        pools = write_pools(tmp_path, web={"load_query": "load", "history_seconds": "5d"})
        with ControlledService(pools, "--prometheus-url", source.url) as service:
            assert recommendation(service).json()["servers"] == 10


def test_a_polls_queries_run_at_once_so_that_slow_ones_do_not_add_up(tmp_path):
    together = threading.Barrier(4, timeout=60)

    def answer(query):
        together.wait()
        return source.evaluate(query)

    with FakePrometheus(load=lambda _: 100, count=lambda _: 20) as source:
        pool = {"load_query": "load", "current_servers_query": "count", "history_seconds": "1h"}
        with ControlledService(
            write_pools(tmp_path, web=pool), "--prometheus-url", source.url
        ) as service:
            assert recommendation(service).status == 200
            source.answer = answer
            assert recommendation(service).status == 200
