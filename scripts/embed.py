#!/usr/bin/env python3
"""Write a C file that holds the given files, for the server to serve: embed.py OUTPUT FILE..."""
import sys
from pathlib import Path

CONTENT_TYPES = {
    ".css": "text/css; charset=utf-8",
    ".csv": "text/csv; charset=utf-8",
    ".html": "text/html; charset=utf-8",
    ".js": "text/javascript; charset=utf-8",
    ".svg": "image/svg+xml",
    ".yaml": "application/yaml",
}


def c_source(files: list[Path]) -> str:
    arrays, rows = [], []
    for number, file in enumerate(files):
        path = "/" if file.name == "index.html" else f"/{file.name}"
        name = f"file{number}"
        numbers = ",".join(map(str, file.read_bytes()))
        arrays.append(f"static const unsigned char {name}[] = {{{numbers}}};")
        rows.append(f'{{"{path}", "{CONTENT_TYPES[file.suffix]}", {name}, sizeof {name}}},')
    table = ["const struct asset assets[] = {", *rows, "{0}};"]
    return "\n".join(['#include "server/assets.h"', *arrays, *table, ""])


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(c_source([Path(name) for name in sys.argv[2:]]))
