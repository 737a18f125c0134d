"""The help, the manual page and shell completion, which all come from the parameter table."""
import re
import shlex
import subprocess

import pytest
from service import BINARY, BUILD, ROOT

OPERATIONS = {name: name for name in ("backtest", "plan", "recommend", "mix")} | {
    "solve": "schedule"
}
COMMANDS = [*OPERATIONS, "scan", "serve", "health"]


def printed(*words):
    return subprocess.check_output([BINARY, *words], text=True)


def flags_in(text):
    return {flag.replace("-", "_") for flag in re.findall(r"^ +--([a-z-]+)", text, re.M)}


def examples_in(text):
    return [
        shlex.split(line)
        for line in re.findall(r"^ +(rightsize .*)", text.replace("\\\n", ""), re.M)
    ]


@pytest.mark.parametrize("command", COMMANDS)
def test_each_command_has_short_help_of_its_own(command, tables):
    text = printed(command, "--help")
    own = (
        tables["operations"][OPERATIONS[command]]["parameters"]
        if command in OPERATIONS
        else tables["options"]
    )
    assert len(text.splitlines()) <= 45 and max(map(len, text.splitlines())) <= 100
    assert text == printed("help", command) and examples_in(text)[0][1] == command
    assert len(flags_in(text)) >= 3 and flags_in(text) <= set(own)


@pytest.mark.parametrize("command", OPERATIONS)
def test_the_example_in_the_help_works(command, tmp_path):
    (tmp_path / "load.csv").symlink_to(ROOT / "examples/week.csv")
    (tmp_path / "types.csv").symlink_to(ROOT / "examples/server-types.csv")
    words = examples_in(printed(command, "--help"))[0]
    assert subprocess.check_output([BINARY, *words[1:]], cwd=tmp_path)


def test_the_overview_names_every_command_and_help_all_every_flag(tables):
    assert set(re.findall(r"^  ([a-z]+)  +[A-Z]", printed("--help"), re.M)) == set(COMMANDS)
    assert flags_in(printed("--help-all")) == tables["parameters"].keys() | tables["options"].keys()
    assert re.fullmatch(r"rightsize \d+\.\d+\.\d+\n", printed("--version"))


def test_the_manual_page_has_every_flag_and_an_example_a_line(tables):
    command = ["man", "--warnings", "--local-file", BUILD / "rightsize.1"]
    env = {"MANWIDTH": "200", "PATH": "/usr/bin", "LC_ALL": "C"}
    page = subprocess.run(command, env=env, capture_output=True, text=True, check=True)
    assert page.stderr == ""
    assert flags_in(page.stdout) == tables["parameters"].keys() | tables["options"].keys()
    examples = examples_in(page.stdout.split("EXAMPLES")[1])
    assert sorted(words[1] for words in examples) == sorted(COMMANDS)
    assert all(words.count("rightsize") == 1 for words in examples)


@pytest.mark.parametrize(
    "words, offered",
    [
        (["s"], "scan solve serve"),
        (["solve", "--server-"], "--server-capacity --server-multiple --server-price"),
        (["mix", "load.csv", "--server-"], "--server-types"),
        (["plan", "--format", ""], "json csv aws keda text"),
        (["backtest", "--load-type", "=", "s"], "served"),
        (["backtest", "--load-type", "="], "offered served"),
        (["scan", "--format", "p"], "patches pools"),
        (["scan", "--po"], ""),
        (["solve", "we"], ""),
    ],
)
def test_completion_offers_what_the_command_takes(words, offered):
    script = (
        'source "$0"; COMP_WORDS=(rightsize "$@"); COMP_CWORD=$#; _rightsize; echo ${COMPREPLY[*]}'
    )
    found = subprocess.check_output(
        ["bash", "-c", script, BUILD / "rightsize.bash", *words], text=True
    )
    assert found.split() == offered.split()
