"""The layout that docs/development.md describes."""
import json
import re
import subprocess
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

from service import BUILD, ROOT

SOURCES = ROOT / "src"
BELOW_API = {"base", "events", "json", "mix", "online", "plan", "trace"}
MAY_INCLUDE = {
    "base": set(),
    "json": {"base"},
    "solver": {"base/minmax.h"},
    "online": {"solver/solver.h"},
    "mix": {"solver/solver.h"},
    "events": {"base"},
    "plan": {"base", "events", "online"},
    "trace": {"base", "json"},
    "api": BELOW_API,
    "prometheus": {"base", "json", "trace/encoding.h"},
    "pools": BELOW_API | {"api", "prometheus"},
    "scan": BELOW_API | {"api", "prometheus"},
    "server": BELOW_API | {"api", "pools", "scan"},
    "cli": BELOW_API | {"api", "server", "scan"},
}


def test_includes_point_one_way():
    wrong = []
    for file in SOURCES.glob("**/*.[ch]"):
        layer = file.relative_to(SOURCES).parts[0]
        for header in re.findall(r'#include "(.+)"', file.read_text()):
            if not {header, header.split("/")[0]} & (MAY_INCLUDE[layer] | {layer}):
                wrong.append(f"{file.name} includes {header}")
    assert wrong == []


def test_code_that_solves_writes_no_reply():
    files = [
        file for part in ["request", "operations"] for file in (SOURCES / "api" / part).iterdir()
    ]
    assert [file.name for file in files if '#include "api/formats/' in file.read_text()] == []


def module_of(path):
    """A header and the source file of the same name are one module."""
    return str(Path(path).with_suffix(""))


def included_modules():
    for file in SOURCES.glob("**/*.[ch]"):
        for header in re.findall(r'#include "(.+\.h)"', file.read_text()):
            yield module_of(file.relative_to(SOURCES)), module_of(header)


def called_modules():
    """One header may declare the functions of several files, so the objects are read too."""
    owners, uses = {}, []
    for command in json.loads((BUILD / "compile_commands.json").read_text()):
        source = (BUILD / command["file"]).resolve()
        if source.is_relative_to(SOURCES):
            module = module_of(source.relative_to(SOURCES))
            symbols = subprocess.check_output(["nm", "-g", BUILD / command["output"]], text=True)
            for *_, kind, name in map(str.split, symbols.splitlines()):
                if kind == "U":
                    uses.append((module, name))
                else:
                    owners[name] = module
    return [(module, owners[name]) for module, name in uses if name in owners]


def find_circle(dependencies):
    sorter = TopologicalSorter()
    for user, used in dependencies:
        if user != used:
            sorter.add(user, used)
    try:
        return sorter.prepare()
    except CycleError as error:
        return error.args[1]


def test_no_module_depends_on_itself_through_others():
    includes, calls = list(included_modules()), called_modules()
    assert ("solver/ruled", "solver/path") in calls and ("api/api", "api/request/read") in includes
    assert find_circle(includes + calls) is None
    assert find_circle([*includes, *calls, ("solver/path", "solver/ruled")])
