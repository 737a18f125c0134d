"""The manual's commands give the output that it shows, and its links lead somewhere."""
import os
import re
import shutil
import sys

import pytest
from manual import examples_in, matches, run_in_terminal
from real_prometheus import real_prometheus
from service import BUILD, ROOT, ControlledService

sys.path.append(str(ROOT / "examples/cluster"))
from cluster import WORKLOADS, Past, as_lines  # noqa: E402

NOW, DAYS = ControlledService.START_TIME, 7
WITH_COMMANDS = [ROOT / "README.md", ROOT / "docs/tutorial.md", *ROOT.glob("docs/guides/*.md")]
PAGES = [ROOT / "README.md", *ROOT.glob("docs/**/*.md")]
STARTS_SERVICE = re.compile(r"rightsize serve (.*) &\n")


@pytest.fixture(scope="module")
def prometheus(tmp_path_factory):
    """The invented cluster of scripts/try-scan."""
    series = (each for workload in WORKLOADS for each in Past(workload, NOW, DAYS).series())
    with real_prometheus(tmp_path_factory.mktemp("cluster"), as_lines(series)) as (_, url):
        yield url


def set_up_as_reader(folder):
    """Returns the environment, in which it is always the end of the invented cluster's history."""
    for name in ("examples", "deploy"):
        (folder / name).symlink_to(ROOT / name)
    programs = folder / "build"
    programs.mkdir()
    (programs / "rightsize").symlink_to(BUILD / "rightsize")
    date = shutil.which("date")
    (programs / "date").write_text(
        f'#!/bin/sh\n[ "$1" = -d ] && ago=$2\nexec {date} -u -d "2026-05-29 $ago" +%s\n'
    )
    (programs / "date").chmod(0o755)
    return os.environ | {
        "PATH": f"{programs}:{os.environ['PATH']}:{ROOT}/build-helm/bin",
        "RIGHTSIZE_END": "2026-05-29T00:00:00Z",
        "RIGHTSIZE_HISTORY_SECONDS": f"{DAYS}d",
    }


def outputs_of(examples, prometheus, folder):
    """A page that starts the service gets one with its flags, whose clock is the cluster's."""
    env, flags = set_up_as_reader(folder), []
    commands = [x.command.replace("http://localhost:9090", prometheus) for x in examples]
    for command in commands:
        if started := STARTS_SERVICE.search(command):
            run_in_terminal([STARTS_SERVICE.sub("", command)], folder, env)
            flags = started[1].replace("pools.json", str(folder / "pools.json")).split()
    with ControlledService(*flags) as service:
        service.wait_until(lambda: b'"loading"' not in service.request("/v1/pools").body)
        commands = [
            STARTS_SERVICE.sub("", x).replace("localhost:8080", service.url) for x in commands
        ]
        fails_on_refusal = 'curl() { command curl --fail-with-body "$@"; }\n'
        return run_in_terminal([fails_on_refusal + command for command in commands], folder, env)


@pytest.mark.parametrize("page", sorted(WITH_COMMANDS), ids=lambda page: page.stem)
def test_the_commands_give_the_output_shown(page, prometheus, tmp_path):
    examples = examples_in(page)
    assert any(example.shown for example in examples)
    for example, printed in zip(examples, outputs_of(examples, prometheus, tmp_path), strict=True):
        assert not example.shown or matches(example.shown, printed), example.command + printed


def test_the_comparison_can_fail():
    assert matches("a\n...\nd\n", "a\nb\nc\nd\n") and matches(
        '{"a":1,\n "b":2}\n', '{"a":1,"b":2}\n'
    )
    assert not matches("a\n...\nd\n", "a\nb\n") and not matches("a\n", "a\nb\n")


def anchors_in(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", sorted(PAGES), ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / path if path else page
        assert target.exists() and (not anchor or anchor in anchors_in(target)), (path, anchor)


def test_the_readme_lists_every_page():
    readme = (ROOT / "README.md").read_text()
    assert [page for page in PAGES[1:] if f"({page.relative_to(ROOT)})" not in readme] == []
