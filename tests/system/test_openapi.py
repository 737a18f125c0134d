"""openapi.yaml is valid, true of real replies, and in step with the code's tables."""
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
import yaml
from jsonschema import Draft202012Validator
from service import BUILD, ROOT

SPEC = yaml.safe_load((ROOT / "openapi.yaml").read_text())
SCHEMAS = SPEC["components"]["schemas"]
OPERATIONS = [
    path[4:]
    for path in SPEC["paths"]
    if re.fullmatch(r"/v1/\w+", path) and "post" in SPEC["paths"][path]
]


def resolved(node):
    if "$ref" not in node:
        return node
    _, _, section, name = node["$ref"].split("/")
    return resolved(SPEC["components"][section][name]) | {k: node[k] for k in node if k != "$ref"}


def validate(value, schema):
    Draft202012Validator(schema | {"components": SPEC["components"]}).validate(value)


def described_names(schema, found):
    """Every property name that a schema mentions, at any depth."""
    schema = resolved(schema)
    for name, inner in schema.get("properties", {}).items():
        found.add(name)
        described_names(inner, found)
    for inner in [*schema.get("allOf", []), *filter(None, [schema.get("items")])]:
        described_names(inner, found)
    return found


def names_in(value):
    if isinstance(value, dict):
        return set(value).union(*map(names_in, value.values()))
    return set().union(*map(names_in, value)) if isinstance(value, list) else set()


def content_of(operation, status):
    return resolved(operation["responses"][str(status)])["content"]


def test_a_real_validator_accepts_it():
    validator = ROOT / "tests/node_modules/.bin/validate-api"
    assert '"valid": true' in subprocess.check_output([validator, ROOT / "openapi.yaml"], text=True)


def test_it_is_served_and_has_the_release_number(service):
    assert service.request("/openapi.yaml").body == (ROOT / "openapi.yaml").read_bytes()
    assert f'"version":"{SPEC["info"]["version"]}"' in service.log()


def test_the_generated_blocks_are_up_to_date():
    script = [sys.executable, ROOT / "scripts/update_openapi.py", BUILD / "tests/describe"]
    assert subprocess.check_output(script) == (ROOT / "openapi.yaml").read_bytes()


def test_each_operation_lists_each_of_its_parameters(tables):
    for name, operation in tables["operations"].items():
        in_query = SPEC["paths"][f"/v1/{name}"]["post"]["parameters"]
        assert [resolved(parameter)["name"] for parameter in in_query] == operation["parameters"]
        assert list(SCHEMAS[f"{name.title()}Request"]["properties"]) == operation["parameters"]


def test_a_generated_client_compiles_and_is_answered(service, tmp_path):
    tools = ROOT / "tests/node_modules"
    (tmp_path / "node_modules").symlink_to(tools)
    shutil.copy(ROOT / "tests/system/helpers/client.mts", tmp_path)
    for command in (
        [tools / ".bin/openapi-typescript", ROOT / "openapi.yaml", "--output", "api.d.ts"],
        [tools / ".bin/tsc", "--strict", "--skipLibCheck", "--module", "nodenext", "client.mts"],
    ):
        subprocess.run(command, cwd=tmp_path, check=True)
    env = os.environ | {"RIGHTSIZE_URL": service.url}
    assert json.loads(subprocess.check_output(["node", tmp_path / "client.mjs"], env=env)) == {
        "readme": [1, 3, 3, 3, 3, 0],
        "query": [1, 3, 1, 0, 3, 0],
        "csv": "time,load,servers,utilization\n0,2,2,1\n",
        "recommended": 9,
        "hpa": 12,
        "choices": ["a", "b"],
    }


def test_routes_match_the_table(tables):
    described = {path: list(set(item) - {"parameters"}) for path, item in SPEC["paths"].items()}
    routes = {path: [allow.split(",")[0].lower()] for path, allow in tables["routes"].items()}
    assert described == routes | {"/": ["get"], "/openapi.yaml": ["get"]}


def test_problem_codes_match_the_table(tables):
    described = {}
    for response in SPEC["components"]["responses"].values():
        if problem := response["content"].get("application/problem+json"):
            validate(problem["example"], problem["schema"])
            codes = problem["schema"]["properties"]["code"]["enum"]
            described |= dict.fromkeys(codes, problem["example"]["status"])
    assert described == tables["faults"]


def test_warning_codes_match_the_source():
    source = "".join(file.read_text() for file in ROOT.glob("src/**/*.c"))
    codes = re.findall(r'(?:task|finding)_warn\([^,]+,\s*"(\w+)"', source)
    codes += re.findall(r'\.code = "(\w+)"', source)
    raised = set(codes)
    assert set(SCHEMAS["Warnings"]["items"]["properties"]["code"]["examples"]) == raised


@pytest.mark.parametrize("route", OPERATIONS)
def test_each_example_request_gets_its_example_reply(service, route):
    operation = SPEC["paths"][f"/v1/{route}"]["post"]
    request = operation["requestBody"]["content"]["application/json"]
    validate(request["example"], request["schema"])
    reply = service.request(f"/v1/{route}", request["example"])
    assert reply.json() == content_of(operation, 200)["application/json"]["example"]


@pytest.mark.parametrize(
    "route, query, status",
    [
        ("schedule", "include_load=true&max_servers=20&on_overload=saturate", 200),
        ("schedule", "format=changes&boot_seconds=60&max_servers=40", 200),
        ("schedule", "algorithm=approx&price=-1&max_servers=40", 200),
        ("recommend", "max_servers=2&step_seconds=600", 200),
        ("backtest", "max_servers=40&boot_seconds=300&include_load=true", 200),
        ("backtest", "max_servers=40&price=-1", 200),
        ("backtest", "max_unserved=0.01&frontier=1&observed_servers=9&include_unserved=1", 200),
        ("recommend", "max_servers=40&boot_seconds=5m&max_unserved=0.01", 200),
        ("plan", "include_load=true&timezone=Asia/Tokyo", 200),
        ("backtest", "max_scale_down=1&spare_servers=2", 200),
        ("schedule", "server_price=1&committed_price=0.6", 200),
        ("backtest", "server_price=1&committed_price=0.6", 200),
        ("schedule", "max_servers=2", 422),
        ("schedule", "max_servers=40&column=%00", 400),
        ("schedule", "max_servers=40&step_seconds=0.001", 413),
    ],
)
def test_real_replies_fit_their_schemas(service, route, query, status):
    path = f"/v1/{route}?server_capacity=250&power_up_cost=6&{query}"
    reply = service.request(path, (ROOT / "examples/week.csv").read_bytes())
    assert reply.status == status
    content = content_of(SPEC["paths"][f"/v1/{route}"]["post"], status)
    schema = content[reply.headers["Content-Type"]]["schema"]
    validate(reply.json(), schema)
    base = {"$ref": schema["$ref"]}
    assert names_in(reply.json()) <= described_names(base, set())
