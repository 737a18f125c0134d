"""A release's calls keep working. Fields, warnings and choices may be added, and prose reworded."""
import json
import os
import subprocess

import calls
import pytest
from service import BINARY, BUILD, ROOT, ControlledService

RELEASES = sorted(file.parent for file in ROOT.glob("tests/released/*/replies.json"))
PROSE = {"detail", "reason"}


def differences(recorded, now, path=""):
    if path.endswith(".warnings"):
        recorded, now = ({warning["code"]: warning for warning in ws} for ws in (recorded, now))
    if path.endswith(".choices"):
        now = [choice for choice in now if choice in recorded]
    if isinstance(recorded, dict) and isinstance(now, dict):
        for name, value in recorded.items():
            if name not in now:
                yield f"{path}.{name} is gone"
            elif name not in PROSE or not isinstance(now[name], str):
                yield from differences(value, now[name], f"{path}.{name}")
    elif isinstance(recorded, list) and isinstance(now, list) and len(recorded) == len(now):
        for index, pair in enumerate(zip(recorded, now)):
            yield from differences(*pair, f"{path}[{index}]")
    elif recorded != now:
        yield f"{path} was {recorded!r} and is {now!r}"


@pytest.fixture(scope="module")
def replies():
    return calls.make_calls(ControlledService, BINARY, ControlledService.START_TIME)


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_recorded_calls_get_their_recorded_replies(release, replies):
    assert list(differences(json.loads((release / "replies.json").read_text()), replies)) == []


def test_the_comparison_can_fail():
    recorded = {"a": [1, {"b": 2}], "detail": "x", "warnings": [{"code": "w"}]}
    now = {"a": [1, {"b": 3}], "detail": "y", "warnings": [], "new": 1}
    assert list(differences(recorded, now)) == [".a[1].b was 2 and is 3", ".warnings.w is gone"]


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_program_built_with_released_headers_runs_with_this_library(release, tmp_path):
    library, program = BUILD / "src/solver", tmp_path / "program"
    build = ["cc", "-D_GNU_SOURCE", f"-I{release}/include", release / "program.c", f"-L{library}"]
    subprocess.run([*build, "-lrightsize", "-o", program], check=True)
    output = subprocess.check_output(program, env=os.environ | {"LD_LIBRARY_PATH": str(library)})
    assert output == (release / "program.txt").read_bytes()
    assert "librightsize.so.0" in subprocess.check_output(["objdump", "-p", program], text=True)


def test_the_shipped_binary_has_no_test_controls():
    assert b"RIGHTSIZE_TEST_CONTROLS" in ControlledService.binary.read_bytes()
    assert b"RIGHTSIZE_TEST_CONTROLS" not in BINARY.read_bytes()
