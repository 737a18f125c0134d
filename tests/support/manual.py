"""Finds the commands in a page of the manual, and runs them as a reader would."""
import os
import pty
import re
import subprocess
from dataclasses import dataclass
from pathlib import Path

# These need a cluster, an account or root, or they start the tests themselves.
CANNOT_RUN_HERE = re.compile(
    r"^(?:[^#'\"\n]*[|&] *| *)(?:kubectl|aws|docker|sudo|helm install|scripts/)", re.M
)
BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(\n(?=```))?", re.M | re.S)
SEPARATOR = "=== the next command ==="


@dataclass
class Example:
    command: str
    shown: str | None  # the block right after it, if that is no command


def examples_in(page: Path) -> list[Example]:
    blocks = list(BLOCK.finditer(page.read_text()))
    return [
        Example(block[2], after[2] if block[3] and after and after[1] != "sh" else None)
        for block, after in zip(blocks, [*blocks[1:], None])
        if block[1] == "sh" and not CANNOT_RUN_HERE.search(block[2])
    ]


def run_in_terminal(commands: list[str], folder: Path, env: dict[str, str]) -> list[str]:
    """Runs them in one shell, which stops at a failure. Returns what each has printed."""
    script = "set -eo pipefail\n" + "".join(
        f"{command}echo '{SEPARATOR}'\n" for command in commands
    )
    ours, theirs = pty.openpty()
    printed = b""
    with subprocess.Popen(
        ["bash", "-c", script], cwd=folder, env=env, stdout=theirs, stderr=theirs
    ) as shell:
        os.close(theirs)
        try:
            while chunk := os.read(ours, 65536):
                printed += chunk
        except OSError:
            pass  # a terminal reports its end as an error
    os.close(ours)

    # A terminal shows only what follows the last erasing of a line, as in a progress report.
    text = re.sub(r"[^\n]*\r\x1b\[K", "", printed.decode().replace("\r\n", "\n"))
    assert shell.returncode == 0, text[-2000:]
    return text.split(f"{SEPARATOR}\n")[:-1]


def matches(shown: str, printed: str) -> bool:
    """A line of ... stands for any lines, and JSON may be shown with extra line breaks."""
    if shown.startswith("{"):
        return re.sub(r"\n\s*", "", shown) == printed.strip()
    lines = (r"(?:.*\n)*" if x == "..." else re.escape(x) + r"\n" for x in shown.splitlines())
    return re.fullmatch("".join(lines), printed) is not None
