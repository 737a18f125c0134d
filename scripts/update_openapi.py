#!/usr/bin/env python3
"""Fill the generated blocks of openapi.yaml from the code's tables: update_openapi.py DESCRIBE

DESCRIBE is the program that prints those tables. The new document goes to standard output.
"""
import json
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

import yaml

Node = dict[str, Any]
DOCUMENT = Path(__file__).resolve().parents[1] / "openapi.yaml"
BLOCK = re.compile(r"^( *)(# generated: (\w+) ?(\w*)\n).*?^( *# end\n)", re.M | re.S)
RECORDS: dict[str, Node] = {
    "server_types": {"maxItems": 16, "items": {"$ref": "#/components/schemas/ServerType"}},
    "events": {"maxItems": 200, "items": {"$ref": "#/components/schemas/Event"}},
}


def number_schema(row: Node) -> Node:
    bounds = ("minimum", "exclusiveMinimum", "maximum")
    kind = {"type": "integer" if row["whole"] else "number"}
    return kind | {name: row[name] for name in bounds if row.get(name) is not None}


def body_schema(name: str, row: Node) -> Node:
    number, array = number_schema(row), {"type": "array", "items": number_schema(row)}
    by_kind: dict[str, Node] = {
        "number": number,
        "duration": {"oneOf": [number, {"type": "string", "examples": ["90s", "5m"]}]},
        "share": {"oneOf": [number, {"type": "string", "examples": ["70%"]}]},
        "quantity": {"oneOf": [number, {"type": "string", "examples": ["500m"]}]},
        "list": array,
        "per_step": {"oneOf": [number, array]},
        "choice": {"type": "string", "enum": row["choices"]},
        "records": {"type": "array"} | RECORDS.get(name, {}),
        "switch": {"type": "boolean"},
        "text": {"type": "string"},
        "time": {"type": "string", "format": "date-time"},
    }
    default = {"default": yaml.safe_load(row["default"])} if row["default"] else {}
    return {"description": row["help"] + "."} | by_kind[row["kind"]] | default


def reference(section: str, name: str) -> Node:
    return {"$ref": f"#/components/{section}/{name}"}


def query_parameter(name: str, row: Node) -> Node:
    """A list is typed as text, because many clients would repeat the name for each element."""
    listed = {"type": "string", "description": "Numbers separated by commas."}
    schema = reference("schemas", name)
    if row["kind"] == "list":
        schema = listed
    elif row["kind"] == "records":
        schema = {"type": "string", "description": "The text of a JSON or CSV file."}
    elif row["kind"] == "per_step":
        schema = {"oneOf": [number_schema(row), listed]}
    return {"name": name, "in": "query", "description": row["help"] + ".", "schema": schema}


def block(tables: Node, kind: str, name: str) -> Any:
    """`format` is left out of the shared blocks, because each operation has its own choices."""
    shared = {key: row for key, row in tables["parameters"].items() if key != "format"}
    if kind == "parameters":
        return {key: query_parameter(key, row) for key, row in shared.items()}
    if kind == "schemas":
        return {key: body_schema(key, row) for key, row in shared.items()}

    operation = tables["operations"][name]
    formats = {"type": "string", "enum": operation["formats"]}
    if kind in ("query", "pool_query"):
        own = {"name": "format", "in": "query", "schema": formats}
        names = operation["parameters" if kind == "query" else "pool_parameters"]
        return [reference("parameters", key) if key in shared else own for key in names]
    required = ", ".join(f"`{key}`" for key in ["load", *operation["required"]])
    required = required.replace("`power_up_cost`", "`power_up_cost` or `boot_seconds`")
    return {
        "description": f"Required, here or in the query: {required}.",
        "type": "object",
        "additionalProperties": False,
        "properties": {
            key: reference("schemas", key) if key in shared else formats
            for key in operation["parameters"]
        },
    }


def to_yaml(node: Any) -> str:
    """Block style, except that a short value goes on one line."""
    lines = []
    for key, value in node.items() if isinstance(node, dict) else (("", item) for item in node):
        lead = f"{key}:" if key else "-"
        short = yaml.safe_dump([value], default_flow_style=True, sort_keys=False, width=999)[1:-2]
        if len(short) < 70 or not isinstance(value, (dict, list)):
            wrapped = textwrap.fill(
                f"{lead} {short}", 96, subsequent_indent="  ", break_on_hyphens=False
            )
            lines.append(wrapped + "\n")
        else:
            lines.append(f"{lead}\n" + textwrap.indent(to_yaml(value), "  "))
    return "".join(lines)


def main() -> None:
    tables = json.loads(subprocess.check_output(sys.argv[1]))

    def fill(match: re.Match[str]) -> str:
        indent, first, kind, name, last = match.groups()
        return indent + first + textwrap.indent(to_yaml(block(tables, kind, name)), indent) + last

    sys.stdout.write(BLOCK.sub(fill, DOCUMENT.read_text()))


if __name__ == "__main__":
    main()
